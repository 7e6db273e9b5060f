package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/safe"
)

// packingsKept is the number of packing rows, the longest, that are remembered for each literal.
const packingsKept = 3

// Of the literals that a row shares with a packing row, only the heaviest counts
// towards its greatest activity. If that now meets the side, the row is redundant.
// If it passes the side by e, coefficient tightening applies with that smaller e,
// and to each such group as a whole: all its weights fall by as much as the
// heaviest does. The relaxation only shrinks, and nothing needs undoing.
func cliqueTighteningRule() rule {
	var t cliqueTightener
	return rule{
		name: "clique-tightening", summary: "removes and tightens rows, counting one literal of each packing row",
		sweep: t.sweep, class: exhaustive, needsIntegers: true,
	}
}

type cliqueTightener struct {
	*problem
	// packings has, for each literal, one more than the index of some of its packing rows, the longest first.
	packings [][packingsKept]int32
	groups   []packingGroup // at the same index
	terms    []groupedTerm
}

// packingGroup is what one packing row shares with the row under test.
type packingGroup struct {
	count    int32
	heaviest float64
}

type groupedTerm struct {
	entry
	group int32 // zero for none
}

func (t *cliqueTightener) sweep(p *problem) {
	t.problem = p
	defer func() { t.packings, t.groups = nil, nil }()
	isPacking := t.findPackings()
	if isPacking == nil {
		return
	}
	t.groups = make([]packingGroup, p.numRows()+1)
	for i := range p.numRows() {
		if h, ok := p.onlyHalf(i); ok && len(p.rows[i]) > 2 && !isPacking[i] && p.rowChanged(i) && !p.stopped() {
			p.because(i, none)
			t.tighten(h)
		}
	}
}

// findPackings fills packings, and marks those rows. It returns nil if there is none.
func (t *cliqueTightener) findPackings() (isPacking []bool) {
	for i := range t.numRows() {
		if t.endsAfter(len(t.rows[i])) {
			return nil
		}
		for _, h := range halves(i) {
			if len(t.rows[i]) < 2 || t.capacity(h) != 1 {
				continue
			}
			if isPacking == nil {
				isPacking, t.packings = make([]bool, t.numRows()), make([][packingsKept]int32, 2*t.numCols())
			}
			isPacking[i] = true
			for _, e := range t.rows[i] {
				t.remember(h.literal(e), i)
			}
			break
		}
	}
	return isPacking
}

func (t *cliqueTightener) remember(l clique.Literal, row int32) {
	kept := &t.packings[l]
	for k, group := 0, row+1; k < packingsKept && group != 0; k++ {
		if kept[k] == 0 || len(t.rows[kept[k]-1]) < len(t.rows[group-1]) {
			kept[k], group = group, kept[k]
		}
	}
}

func (t *cliqueTightener) tighten(h half) {
	greatest := t.activityRange(h.row).times(h.sign).upper
	if !(math.Abs(greatest) < hugeBound) {
		return
	}
	if saved := t.group(h); saved > 0 {
		excess := t.cleanExcess(h.row, t.excess(h)-saved)
		if excess <= t.tol.Zero {
			t.removeRow(h.row)
		} else if excess >= leastExcess {
			t.lowerWeights(h, excess)
		}
	}
	for _, term := range t.terms {
		for _, group := range t.packings[h.literal(term.entry)] {
			t.groups[group] = packingGroup{}
		}
	}
}

// group puts each term with the packing row that shares most with the row, and
// returns by how much that lowers the greatest activity.
func (t *cliqueTightener) group(h half) (saved float64) {
	row := t.rows[h.row]
	t.spend(2 * packingsKept * len(row))
	for _, e := range row {
		for _, group := range t.packings[h.literal(e)] {
			t.groups[group].count++
		}
	}
	t.groups[0].count, t.terms = 1, t.terms[:0]
	for _, e := range row {
		var best int32
		for _, group := range t.packings[h.literal(e)] {
			if t.groups[group].count > t.groups[best].count {
				best = group
			}
		}
		t.terms = append(t.terms, groupedTerm{e, best})
		if g, weight := &t.groups[best], math.Abs(e.value); best != 0 {
			saved += min(weight, g.heaviest)
			g.heaviest = max(weight, g.heaviest)
		}
	}
	return saved
}

func (t *cliqueTightener) lowerWeights(h half, excess float64) {
	side := safe.Of(t.side(h))
	changed := false
	for _, term := range t.terms {
		a, j := h.sign*term.value, term.index
		g, heaviest := &t.groups[term.group], math.Abs(a)
		if term.group != 0 {
			heaviest = g.heaviest
		}
		worst := t.colBounds(j).end(a > 0)
		if heaviest <= excess*(1+leastCut) || !t.isIntegral(j) || !t.hasIntegralBounds(j) || math.Abs(a*worst) > hugeBound {
			continue
		}
		tight := math.Copysign(max(cleanSum(math.Abs(a)-heaviest, excess), 0), a)
		// The side follows the term's least value, and the group's fall once.
		if term.group == 0 {
			side.AddProduct(tight-a, worst)
		} else {
			side.AddProduct(tight-a, 1-worst)
			if g.count > 0 {
				side.Add(excess - heaviest)
				g.count = 0
			}
		}
		t.setCoefficient(h.row, j, h.sign*tight)
		changed = true
	}
	if changed {
		t.setOnlySide(h, tightenedSide(side))
	}
}
