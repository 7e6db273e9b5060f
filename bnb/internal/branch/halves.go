package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

const (
	// A column in more than maxRows rows would give too many pairs.
	maxRows = 40
	// Each half must hold leastWeight of the LP's solution.
	leastWeight = 0.1
	// A node tries up to triedPairs new pairs by strong branching, from the keptPairs that are most even.
	triedPairs, keptPairs = 4, 30
	// Halves are always tried in the first trialNodes comparisons with a column. Later they are tried as often as they have won.
	trialNodes = 4
	// They take over if they win leadingShare of the comparisons, while a node has shavingPasses on average.
	leadingShare, shavingPasses = 0.3, 10
	// A comparison's weight fades by this factor with each later one.
	fading = 0.95
	// pairTicks is the work of counting one column for one pair.
	pairTicks = 30
)

// pair splits a clique row into the columns that another row has too, and the rest.
type pair struct{ clique, other int32 }

// weighedPair has the LP's weight in each half, and the gain that is expected from fixing it at 0.
type weighedPair struct {
	pair
	weights, gains [2]float64
	merit          float64
}

// Halves branches on a clique row: at most one of its columns is 1, so one of any two halves is all 0. It splits
// the row by another (Ryan and Foster, 1981). That moves both children, where one column at 0 seldom moves the bound.
type Halves struct {
	c      Config
	strong *strongBranching
	timer  *stats.Timer
	// isClique marks the rows, and is nil if there is none.
	isClique []bool
	// rates has, for each pair that was tried, the gain of each half for a unit of its weight.
	rates map[pair][2]float64
	// comparisons and wins are against the best column. credit grows by the share of wins at each node, and a try takes 1.
	comparisons, wins, credit float64

	// passes are those of so many nodes.
	nodes, passes float64
	leads         bool

	weights map[pair]float64
	pairs   []weighedPair
	inOther []bool
}

// NewHalves returns the rule for the search of another, whose strong branching it shares.
func NewHalves(columns *Reliability) *Halves {
	c := columns.c
	h := &Halves{c: c, strong: &columns.strong, timer: c.Stats.Timer(params.CliqueBranching), rates: map[pair][2]float64{}, weights: map[pair]float64{}}
	if c.Params.Skips(params.CliqueBranching) || c.Priorities != nil {
		return h
	}
	p := c.Problem
	for i := range p.NumRows() {
		index, value := p.Rows.Line(i)
		if len(index) > 3 && p.RowUpper[i] == 1 && !slices.ContainsFunc(value, func(a float64) bool { return a != 1 }) &&
			!slices.ContainsFunc(index, func(j int32) bool { return !p.Integer[j] || p.ColLower[j] < 0 }) {
			if h.isClique == nil {
				h.isClique, h.inOther = make([]bool, p.NumRows()), make([]bool, p.NumCols())
			}
			h.isClique[i] = true
		}
	}
	return h
}

// Leads reports whether halves have taken over from strong branching on columns.
func (h *Halves) Leads() bool { return h.leads }

// NotePasses takes the passes of a node that is to branch. Many mean that strong branching only shaves off one column after another.
func (h *Halves) NotePasses(passes int) {
	h.nodes, h.passes = h.nodes+1, h.passes+float64(passes)
	h.leads = h.leads || h.nodes >= trialNodes && h.passes >= shavingPasses*h.nodes && h.wins > leadingShare*h.comparisons
}

// takeTurn reports whether this node is one at which halves are tried.
func (h *Halves) takeTurn() bool {
	if h.isClique == nil {
		return false
	}
	share := h.wins / (h.comparisons + 1)
	h.credit += min(2*share*share+1/float64(h.c.Budget.Own.Nodes+100), 1)
	if h.comparisons >= trialNodes-1 && h.credit < 1 && !h.Leads() {
		return false
	}
	h.credit = 0
	return true
}

// Choose returns the bounds of two children that beat branching on a column, the more promising first, or nil.
func (h *Halves) Choose(column Candidate, fractional []int32) [][]domain.Bound {
	due := h.takeTurn()
	if !due {
		return nil
	}
	defer h.c.Stats.Resume(h.c.Stats.Start(h.timer))
	objective := h.c.LP.Estimate()
	gap := h.c.Incumbent.GapAbove(objective)
	h.weigh(fractional)
	h.estimate(objective, gap)
	// The weaker child decides: a column's other child is often a leaf, and yet the tree does not end.
	var best *weighedPair
	highest := 0.0
	if !h.leads {
		highest = min(min(h.c.Pseudocosts.Gains(column.Col, fraction(column.Value))), gap) + h.c.Incumbent.Negligible(objective)
	}
	for k := range h.pairs {
		if gain := min(h.pairs[k].gains[0], h.pairs[k].gains[1]); gain > highest {
			best, highest = &h.pairs[k], gain
		}
	}
	h.comparisons, h.wins = fading*h.comparisons+1, fading*h.wins
	if best == nil {
		return nil
	}
	children := h.children(best.pair)
	if len(children[0]) == 0 || len(children[1]) == 0 {
		return nil
	}
	h.wins++
	h.timer.Found++
	if best.gains[1] < best.gains[0] {
		slices.Reverse(children)
	}
	return children
}

// weigh lists the pairs that split the LP's solution most evenly.
func (h *Halves) weigh(fractional []int32) {
	x, p := h.c.LP.Adjusted(), h.c.Problem
	clear(h.weights)
	for _, j := range fractional {
		rows, _ := p.Column(int(j))
		for _, clique := range rows {
			if h.isClique[clique] && len(rows) <= maxRows {
				h.c.Domain.Work += pairTicks * int64(len(rows))
				for _, other := range rows {
					h.weights[pair{clique, other}] += x[j]
				}
			}
		}
	}
	h.pairs = h.pairs[:0]
	for key, shared := range h.weights {
		if rest := h.weights[pair{key.clique, key.clique}] - shared; min(shared, rest) >= leastWeight {
			merit := shared * rest * float64(min(h.length(key.clique), h.length(key.other)))
			h.rank(weighedPair{pair: key, weights: [2]float64{shared, rest}, merit: merit})
		}
	}
	h.c.Domain.Work += pairTicks * int64(len(h.weights))
}

// rank puts a pair in its place among the best, if it has one.
func (h *Halves) rank(w weighedPair) {
	if len(h.pairs) == keptPairs && w.merit < h.pairs[keptPairs-1].merit {
		return
	}
	place, _ := slices.BinarySearchFunc(h.pairs, w, func(a, b weighedPair) int {
		return cmp.Or(cmp.Compare(b.merit, a.merit), cmp.Compare(a.clique, b.clique), cmp.Compare(a.other, b.other))
	})
	h.pairs = slices.Insert(h.pairs, place, w)
	h.pairs = h.pairs[:min(len(h.pairs), keptPairs)]
}

func (h *Halves) length(row int32) int32 {
	return h.c.Problem.Rows.Start[row+1] - h.c.Problem.Rows.Start[row]
}

// estimate gives each pair its gains: by strong branching for the first that are new, and otherwise by their known rates.
func (h *Halves) estimate(objective, gap float64) {
	tried := 0
	for k := range h.pairs {
		w := &h.pairs[k]
		rates, known := h.rates[w.pair]
		if !known && tried < triedPairs && !h.c.Budget.MustStop() {
			if tried++; tried == 1 {
				h.c.LP.Save()
			}
			for half, bounds := range h.children(w.pair) {
				rates[half] = min(h.solveChild(bounds, objective), gap) / w.weights[half]
			}
			h.rates[w.pair] = rates
		}
		w.gains = [2]float64{w.weights[0] * rates[0], w.weights[1] * rates[1]}
	}
	if tried > 0 {
		h.c.LP.Release()
	}
}

// children returns the bounds that put the shared columns at 0, and those that put the clique's others there.
func (h *Halves) children(p pair) [][]domain.Bound {
	clique, _ := h.c.Problem.Rows.Line(int(p.clique))
	other, _ := h.c.Problem.Rows.Line(int(p.other))
	h.c.Domain.Work += int64(len(clique) + 2*len(other))
	for _, j := range other {
		h.inOther[j] = true
	}
	children := make([][]domain.Bound, 2)
	for _, j := range clique {
		half := 1
		if h.inOther[j] {
			half = 0
		}
		if h.c.Domain.Upper[j] > 0 {
			children[half] = append(children[half], domain.Bound{Col: j, Upper: true})
		}
	}
	for _, j := range other {
		h.inOther[j] = false
	}
	return children
}

// solveChild returns what the bounds add to the objective. It leaves the domain and the LP as they were.
func (h *Halves) solveChild(bounds []domain.Bound, objective float64) float64 {
	d := h.c.Domain
	defer d.Backtrack(d.Depth())
	d.Open()
	for _, b := range bounds {
		d.Tighten(b)
	}
	feasible := d.Propagate()
	if !feasible {
		return math.Inf(1)
	}
	defer h.c.LP.Restore()
	if h.c.Solver.SolveLP(h.strong.iterationLimit()) == mip.Infeasible {
		return math.Inf(1)
	}
	return max(h.c.LP.Estimate()-objective, 0)
}
