// Package jump looks for feasible points of a MIP by local search, with no LP.
//
// As in feasibility jump (Luteberget and Sartor, 2023), a step moves one column
// so as to lower a weighted sum of the rows' violations, and weights rise at each
// local minimum. A column jumps to the value that just satisfies a violated row;
// on MIPLIB that finds more points for less work than the value that minimises
// the sum. Moves are scored on demand, so a step costs little however large the
// model. A short tabu keeps a move from being undone at once, and each feasible
// point is lifted: columns move towards a lower cost while every row holds.
package jump

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	// The default limits, in passes over the matrix.
	defaultPasses      = 1024
	defaultStallPasses = 256
	// pollWork is the work between looks at the context: about a millisecond.
	pollWork = 100_000
	// improvement is the relative fall in cost that makes a point worth having.
	improvement = 1e-4
)

// Options limit a search. The zero value is the default.
type Options struct {
	Seed uint64
	// Calm all but does without the tabu. A tabu drives the point far, but among
	// equations it bars the way back, and the violations never settle.
	Calm bool
	// Work limits the search, at about one unit for each nonzero touched.
	// The default is 1024 passes over the matrix.
	Work int64
	// StallWork ends the search once that much work has brought neither a better
	// point nor fewer violated rows. The default is 256 passes.
	StallWork int64
	// ImproveWork limits the work after the first feasible point.
	// The default is no further limit; a negative value stops at that point.
	ImproveWork int64
	// Cutoff, if HasCutoff, asks for points whose objective, offset included, is lower by 1e-4 of it.
	Cutoff    float64
	HasCutoff bool
	// Counted, unless nil, is told the work so far now and then.
	Counted func(work int64)
}

// Search returns the best point it finds of the minimisation m within the given
// column bounds, or nil, and the work it spent. A point has integer values in the
// integer columns and passes mip.Check at the default tolerances. The search
// begins near start, which may be nil, fractional or infeasible.
func Search(ctx context.Context, m *mip.Model, lower, upper, start []float64, options Options) (best []float64, work int64) {
	pass := int64(m.NumNonzeros() + m.NumRows() + m.NumCols() + 1)
	limit, stall := cmp.Or(options.Work, defaultPasses*pass), cmp.Or(options.StallWork, defaultStallPasses*pass)
	if ctx.Err() != nil {
		return nil, 0
	}
	s := newState(m, lower, upper, start, options.Seed)
	if s == nil {
		return nil, pass
	}
	s.calm = options.Calm
	if options.HasCutoff && !math.IsInf(options.Cutoff, 1) {
		s.demandBelow(options.Cutoff)
	}
	fewest, progressAt, pollAt := math.MaxInt, s.work, s.work
	for s.work < limit && s.work-progressAt < stall {
		if s.work >= pollAt {
			if ctx.Err() != nil {
				break
			}
			if pollAt = s.work + pollWork; options.Counted != nil {
				options.Counted(s.work)
			}
		}
		if len(s.violated) < fewest {
			fewest, progressAt = len(s.violated), s.work
		}
		if len(s.violated) == 0 && s.harvest() {
			if best == nil && options.ImproveWork != 0 {
				limit = min(limit, s.work+options.ImproveWork)
			}
			best, progressAt = slices.Clone(s.x), s.work
			if len(s.costly) == 0 {
				break
			}
			s.demandBelow(m.Objective(best))
		}
		s.step()
	}
	return best, s.work
}

// demandBelow makes the search look for points that cost clearly less than objective.
func (s *state) demandBelow(objective float64) {
	s.goal.upper = objective - s.model.Offset - improvement*max(1, math.Abs(objective))
	s.goal.weight = max(s.goal.weight, 1)
}

// harvest lifts a point that meets every row and reports whether it is one to keep.
func (s *state) harvest() bool {
	if s.goal.activity > s.goal.upper {
		return false
	}
	s.improveObjective()
	s.recompute()
	s.work += int64(s.model.NumNonzeros())
	return s.goal.activity <= s.goal.upper && mip.Check(s.model, s.x, mip.Tolerances{}) == nil
}
