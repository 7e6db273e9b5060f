package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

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
	packings *packingIndex
	groups   []packingGroup
	terms    []groupedTerm
}

// packingGroup is what one packing row shares with the row under test.
type packingGroup struct {
	heaviest float64
	lowered  bool
}

type groupedTerm struct {
	entry
	group int32 // zero for none
}

func (t *cliqueTightener) sweep(p *problem) {
	t.problem = p
	defer func() { t.packings, t.groups = nil, nil }()
	if t.packings = p.indexPackings(); t.packings.rows == 0 {
		return
	}
	t.groups = make([]packingGroup, p.numRows()+1)
	for i := range p.numRows() {
		if h, ok := p.onlyHalf(i); ok && len(p.rows[i]) > 2 && !t.packings.isPacking(i) && p.rowChanged(i) && !p.stopped() {
			p.because(i, none)
			t.tighten(h)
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
		t.packings.count(h.literal(term.entry), -1)
		t.groups[term.group] = packingGroup{}
	}
}

// group puts each term with the packing row that shares most with the row, and
// returns by how much that lowers the greatest activity.
func (t *cliqueTightener) group(h half) (saved float64) {
	row := t.rows[h.row]
	t.spend(2 * packingsKept * len(row))
	for _, e := range row {
		t.packings.count(h.literal(e), 1)
	}
	t.terms = t.terms[:0]
	for _, e := range row {
		best, _ := t.packings.best(h.literal(e))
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
			if !g.lowered {
				side.Add(excess - heaviest)
				g.lowered = true
			}
		}
		t.setCoefficient(h.row, j, h.sign*tight)
		changed = true
	}
	if changed {
		t.setOnlySide(h, tightenedSide(side))
	}
}
