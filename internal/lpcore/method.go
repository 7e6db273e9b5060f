package lpcore

import (
	"context"

	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// method is an LP method. It reads the Solver's program, and hears of the edits that outdate what it keeps.
type method interface {
	solve(ctx context.Context, limits Limits) mip.Status
	// Work returns the effort of all solves so far.
	Work() int64

	CostsChanged()
	RowsAdded(rows sparse.Matrix)
	RowsRemoved(drop []bool)
	ColumnsChanged(before int, drop []bool)

	// Restore returns to the state of Save. It is called only while the rows and costs are those of the Save.
	Save()
	Restore()
}

// results is what the method that ended the last Solve has to say.
type results interface {
	Objective() float64
	Bound() float64
	Values() []float64
	RowActivities() []float64
	Duals() []float64
	ReducedCosts() []float64
	DualRay() []float64
	PrimalRay() []float64
}

// simplexMethod is the simplex method, dual or primal, as a method.
type simplexMethod struct{ *simplex.Solver }

func (m simplexMethod) solve(ctx context.Context, limits Limits) mip.Status {
	return m.Solve(ctx, simplex.Limits(limits))
}

// useSimplex returns the simplex method, whose results count from now on.
func (s *Solver) useSimplex() simplexMethod {
	s.warm = true
	if s.interior != nil {
		s.interior.answer = nil
	}
	return s.simplex
}

// interiorMethod returns the interior-point method, and makes it if need be.
func (s *Solver) interiorMethod() *interior {
	if s.interior == nil {
		s.interior = &interior{program: s.program, options: &s.options, simplexIterations: s.Iterations, handOver: s.handOver, pause: s.pause}
		s.methods = append(s.methods, s.interior)
	}
	return s.interior
}

// handOver lets the simplex method finish a solve, from the given basis or, if that is nil, from its own.
func (s *Solver) handOver(ctx context.Context, limits Limits, basis *mip.Basis) mip.Status {
	if basis != nil {
		s.simplex.SetBasis(basis)
	}
	return s.useSimplex().solve(ctx, limits)
}

func (s *Solver) results() results {
	if s.HasBasis() {
		return s.simplex.Results()
	}
	return s.interior.answer
}
