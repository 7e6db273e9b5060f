// Package linearize rewrites the logical constraints of a model for the search.
//
// Where the bounds give a small enough M, a constraint becomes rows over binaries, which cuts, probing and the
// heuristics understand. M always follows from the model's own bounds and rows, and is rounded up. Every other
// constraint stays, for the handlers of package constraint. An indicator then holds one column to a bound: a slack, if need be.
//
// A checkpoint rests on the result, so a change to it needs a new format of checkpoint.
package linearize

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

const (
	// propagationWork is the most work to find bounds, for each nonzero, row and column.
	propagationWork = 50
	// A computed M is a multiple of 1/grid, which presolve takes for exact.
	grid = 1024
)

// Model has the columns and rows of a given model, and then its own. Its solutions are those of the given one.
type Model struct {
	*mip.Model
	// added gives each added column's value at a point of the given model.
	added []func(x []float64) float64
}

// Extend returns the point that stands for x, which may be nil. If x leaves a column open with NaN, so are all the added ones.
func (m *Model) Extend(x []float64) []float64 {
	if x == nil {
		return nil
	}
	longer, open := slices.Clip(x), slices.ContainsFunc(x, math.IsNaN)
	for _, value := range m.added {
		v := math.NaN()
		if !open {
			v = value(x)
		}
		longer = append(longer, v)
	}
	return longer
}

// rewriter is the state of one call of New.
type rewriter struct {
	given      *mip.Model
	maxM, zero float64
	// lower and upper hold at every feasible point.
	lower, upper []float64

	builder *mip.Builder
	added   []func(x []float64) float64
	// switches holds, for some columns, a binary without which they are 0.
	switches map[mip.Var]mip.Var
	// packings are the sets of order 1 over those.
	packings []mip.SOS
	// kept collects the sets and semicontinuous columns that stay.
	kept mip.Model
}

// New rewrites m with no M above maxM. A value within feasibility of 0 counts as 0.
func New(m *mip.Model, maxM, feasibility float64) (*Model, error) {
	if m.NumLogical() == 0 {
		return &Model{Model: m}, nil
	}
	linear := withinRanges(m)
	r := &rewriter{given: m, maxM: maxM, zero: feasibility, builder: linear.Builder(), switches: map[mip.Var]mip.Var{}}
	r.findBounds(linear)
	for _, c := range m.Semicontinuous {
		r.semicontinuous(c)
	}
	for k := range m.Indicators {
		r.indicator(k)
	}
	convexity := &convexityRows{model: linear}
	for k := range m.SOS {
		r.set(k, convexity)
	}
	r.addPackings()
	result, err := r.builder.Model()
	if err != nil {
		return nil, err
	}
	result.SOS, result.Semicontinuous = r.kept.SOS, r.kept.Semicontinuous
	return &Model{result, r.added}, nil
}

// withinRanges returns m without its logical constraints, and with each semicontinuous column between 0 and its range.
func withinRanges(m *mip.Model) *mip.Model {
	linear := m.Relaxation()
	linear.Integer, linear.ColLower, linear.ColUpper = m.Integer, slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for _, c := range m.Semicontinuous {
		linear.ColLower[c.Var], linear.ColUpper[c.Var] = max(m.ColLower[c.Var], min(c.Lower, 0)), min(m.ColUpper[c.Var], max(c.Upper, 0))
	}
	return linear
}

// findBounds replaces the bounds that are too wide for an M by those that the rows imply.
func (r *rewriter) findBounds(linear *mip.Model) {
	d := domain.New(linear, linear.Integer, r.zero)
	feasible := d.PropagateUntil(propagationWork * int64(linear.NumNonzeros()+linear.NumRows()+linear.NumCols()))
	r.lower, r.upper = slices.Clone(linear.ColLower), slices.Clone(linear.ColUpper)
	for j := 0; feasible && j < linear.NumCols(); j++ {
		if !r.isSafe(r.lower[j]) {
			r.lower[j] = max(r.lower[j], -onGrid(-d.Lower[j]))
		}
		if !r.isSafe(r.upper[j]) {
			r.upper[j] = min(r.upper[j], onGrid(d.Upper[j]))
		}
	}
}

func onGrid(v float64) float64 { return math.Ceil(v*grid) / grid }

func (r *rewriter) isSafe(m float64) bool { return math.Abs(m) <= r.maxM && !math.IsInf(m, 0) }

func (r *rewriter) isBounded(v mip.Var) bool { return r.isSafe(r.lower[v]) && r.isSafe(r.upper[v]) }

func (r *rewriter) isNonzero(v float64) bool { return math.Abs(v) > r.zero }

// binary adds a column that is 1 at the points where isSet is true.
func (r *rewriter) binary(isSet func(x []float64) bool) mip.Var {
	r.added = append(r.added, func(x []float64) float64 {
		if isSet(x) {
			return 1
		}
		return 0
	})
	return r.builder.Binary("", 0)
}

func (r *rewriter) semicontinuous(c mip.Semicontinuous) {
	v := c.Var
	switch {
	case c.Lower <= 0 && c.Upper >= 0:
		return
	case c.Lower > 0 && !r.isSafe(c.Upper):
		c.Upper = min(c.Upper, max(r.upper[v], c.Lower))
	case c.Upper < 0 && !r.isSafe(c.Lower):
		c.Lower = max(c.Lower, min(r.lower[v], c.Upper))
	}
	name := r.given.ColName(int(v))
	switch {
	case r.isSafe(c.Lower) && r.isSafe(c.Upper):
		on := r.binary(func(x []float64) bool { return r.isNonzero(x[v]) })
		r.builder.AtLeast(name, 0, v.Times(1), on.Times(-c.Lower))
		r.builder.AtMost(name, 0, v.Times(1), on.Times(-c.Upper))
		r.switches[v] = on
	case c.Lower > c.Upper:
		r.builder.Equal(name, 0, v.Times(1))
	default:
		r.kept.Semicontinuous = append(r.kept.Semicontinuous, c)
	}
}
