// Package branch chooses how to split a node.
//
// [Reliability] is the usual rule: pseudocosts, with strong branching until they can be
// trusted (Achterberg, Koch and Martin, "Branching rules revisited", 2005). [Halves] splits clique rows.
// [NearIntegral] and [Bisect] serve the nodes at which the LP's fractions are of no use.
package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

// upBias is added to a fraction when the first child is chosen: rounding up reaches a solution sooner.
const upBias = 0.3

// Solver propagates the domain and solves the LP over it.
type Solver interface {
	// Propagate reports whether any point is left.
	Propagate() bool
	SolveLP(iterations int) mip.Status
}

// Config is what [Reliability] works with.
type Config struct {
	Params      *params.Set
	Budget      *budget.Budget
	Stats       *stats.Statistics
	Problem     *problem.Problem
	Domain      *domain.Domain
	LP          *relax.Relaxation
	Solver      Solver
	Incumbent   *solutions.Tracker
	Pseudocosts *pseudocost.Table
	// Priorities is nil, or has an entry for each column.
	Priorities []mip.Priority
	// Round is offered each LP solution that strong branching finds, with its fractional columns.
	Round func(x []float64, fractional []int32) bool
	// Exclude removes a branch from the node in hand. Its bound is past the cutoff.
	Exclude func(branch domain.Bound, bound float64)
}

// Candidate is a column to branch on, at a fractional value.
type Candidate struct {
	Col   int32
	Value float64
	score float64
	// The bounds are what strong branching has proved for the children.
	downBound, upBound float64
}

// Reliability is the state of reliability branching in one search.
type Reliability struct {
	c          Config
	strong     strongBranching
	candidates []Candidate
	// tried holds, for each column, its last strong branching.
	tried []tried
}

type tried struct {
	Candidate
	// at is the count of nodes solved, then.
	at int64
}

// NewReliability returns the rule for one search.
func NewReliability(c Config) *Reliability {
	r := &Reliability{c: c, tried: make([]tried, c.Problem.NumCols())}
	r.strong = strongBranching{Config: &r.c, timer: c.Stats.Timer(params.StrongBranching)}
	return r
}

// NoteSolve tells the rule how many iterations a node's LP took.
func (r *Reliability) NoteSolve(iterations int64) {
	r.strong.nodeIterations += iterations
	r.strong.nodeSolves++
}

// Choose picks one of the fractional columns of node n's LP solution. It chooses none if the
// node's bounds have moved, by strong branching or before it, and its LP must be solved again. If hurried, it goes by the pseudocosts alone.
func (r *Reliability) Choose(n *tree.Node, fractional []int32, hurried bool) (best Candidate, chosen bool) {
	if !r.score(fractional) {
		return best, false
	}
	best = r.candidates[0]
	best.score = -1
	reliable, unreliable := r.strong.samplesWanted(), r.candidates[:0]
	if hurried {
		reliable = 0
	}
	for _, c := range r.candidates {
		if r.c.Pseudocosts.Samples(c.Col) < reliable && !r.triedHere(c.Col) {
			unreliable = append(unreliable, c)
		} else if c.score > best.score {
			best = c
		}
	}
	if len(unreliable) == 0 || len(r.candidates) == 1 {
		return best, true
	}
	slices.SortFunc(unreliable, func(a, b Candidate) int { return cmp.Compare(b.score, a.score) })
	return r.strong.choose(n, unreliable, best, func(c Candidate) { r.tried[c.Col] = tried{c, r.c.Budget.Own.Nodes} })
}

func (r *Reliability) triedHere(j int32) bool { return r.tried[j].at == r.c.Budget.Own.Nodes }

// score lists the candidates: the fractional columns of the highest priority. It reports false if the LP's solution has left the node's bounds.
func (r *Reliability) score(fractional []int32) bool {
	x, d, pseudocosts := r.c.LP.Adjusted(), r.c.Domain, r.c.Pseudocosts
	r.candidates = r.candidates[:0]
	level := r.highestLevel(fractional)
	for _, j := range fractional {
		if x[j] < d.Lower[j] || x[j] > d.Upper[j] {
			return false
		}
		if r.priority(j).Level < level {
			continue
		}
		c := Candidate{Col: j, Value: x[j]}
		if r.triedHere(j) {
			c.score = r.tried[j].score
		} else {
			down, up := pseudocosts.Gains(j, fraction(x[j]))
			c.score = pseudocosts.Score(j, down, up)
		}
		r.candidates = append(r.candidates, c)
	}
	d.Work += int64(60 * len(fractional))
	return true
}

func (r *Reliability) priority(j int32) mip.Priority {
	if r.c.Priorities == nil {
		return mip.Priority{}
	}
	return r.c.Priorities[j]
}

func (r *Reliability) highestLevel(columns []int32) int {
	level := math.MinInt
	if r.c.Priorities != nil {
		for _, j := range columns {
			level = max(level, r.c.Priorities[j].Level)
		}
	}
	return level
}

func fraction(v float64) float64 { return v - math.Floor(v) }

// Children splits node n on a chosen candidate. The more promising child comes first.
// start is the warm start that they keep, or nil.
func (r *Reliability) Children(n *tree.Node, c Candidate, fractional []int32, start *relax.Start) [2]*tree.Node {
	down, up := split(n, c)
	if t := &r.tried[c.Col]; r.triedHere(c.Col) && t.Value == c.Value {
		down.Raise(t.downBound)
		up.Raise(t.upBound)
	}
	n.Objective = r.c.LP.Estimate()
	f := fraction(c.Value)
	downGain, upGain := r.c.Pseudocosts.Gains(c.Col, f)
	rest := r.Estimate(fractional) - min(downGain, upGain)
	down.Distance, down.Estimate, down.Start = f, max(rest+downGain, down.Bound), start
	up.Distance, up.Estimate, up.Start = 1-f, max(rest+upGain, up.Bound), start
	return r.ordered(c, down, up)
}

// BlindChildren is Children for a candidate whose value is not the LP's. Their gains teach the pseudocosts nothing.
func (r *Reliability) BlindChildren(n *tree.Node, c Candidate) [2]*tree.Node {
	down, up := split(n, c)
	return r.ordered(c, down, up)
}

func split(n *tree.Node, c Candidate) (down, up *tree.Node) {
	return n.Child(domain.Rounding(c.Col, c.Value, false)), n.Child(domain.Rounding(c.Col, c.Value, true))
}

// Estimate guesses the best objective below the node: each fraction costs its cheaper rounding.
func (r *Reliability) Estimate(fractional []int32) float64 {
	x, sum := r.c.LP.Adjusted(), r.c.LP.Estimate()
	for _, j := range fractional {
		sum += min(r.c.Pseudocosts.Gains(j, fraction(x[j])))
	}
	return sum
}

// ordered puts first the child that the column's priority names. Without one it is the child
// that implies more, which reaches a leaf sooner, unless the value leans far the other way.
func (r *Reliability) ordered(c Candidate, down, up *tree.Node) [2]*tree.Node {
	f, direction := fraction(c.Value), r.priority(c.Col).Direction
	downInferences, upInferences := r.c.Pseudocosts.Inferences(c.Col)
	if direction > 0 || direction == 0 && (upInferences+1)*(f+upBias) >= (downInferences+1)*(1-f) {
		return [...]*tree.Node{up, down}
	}
	return [...]*tree.Node{down, up}
}
