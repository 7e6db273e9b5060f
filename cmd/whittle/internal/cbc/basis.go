package cbc

import (
	"cmp"
	"context"
	"slices"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// loadBasis reads the file that basisIn named, if one waits.
func (s *session) loadBasis(m *mip.Model) (err error) {
	if s.basisFile != "" {
		s.basis, err = miplib.ReadBasis(s.ctx, s.basisFile, m.Relaxation(), miplib.ReadOptions{})
		s.basisFile = ""
	}
	return err
}

// writeBasis writes the basis of the last solve, or a later one from basisIn.
func (s *session) writeBasis(path string) error {
	m, err := s.model(s.ctx)
	if err != nil {
		return err
	}
	if err := s.loadBasis(m); err != nil {
		return err
	}
	basis := s.basis
	if basis == nil {
		s.log.printf("No optimal basis is known, so %s gets the basis of slacks", path)
		basis = &mip.Basis{Cols: make([]mip.BasisStatus, m.NumCols()), Rows: slices.Repeat([]mip.BasisStatus{mip.Basic}, m.NumRows())}
	}
	return miplib.WriteBasis(path, m.Relaxation(), basis)
}

// basisWanted reports whether basisOut will ask for the basis of the current solve.
func (s *session) basisWanted() bool {
	next := slices.IndexFunc(s.ahead, func(st step) bool {
		return st.spelling == basisOutWord || st.spelling == importWord || st.kind == solving
	})
	return next >= 0 && s.ahead[next].spelling == basisOutWord
}

// solveFromBasis returns the optimum that the simplex method reaches from the session's basis.
// It returns nil for any other end: lp.Solver checks nothing, so lp.Solve must then decide.
func (s *session) solveFromBasis(ctx context.Context, m *mip.Model, method lp.Method) *lp.Result {
	solver, err := lp.NewSolver(m, s.linearOptions(cmp.Or(method, lp.Dual)))
	if err != nil || solver.SetBasis(s.basis) != nil || solver.Solve(ctx, lp.Limits{}) != mip.Optimal {
		return nil
	}
	solution := &mip.Solution{
		Objective: solver.Objective(), Values: solver.Values(),
		Duals: solver.Duals(), ReducedCosts: solver.ReducedCosts(), Basis: solver.Basis(),
	}
	if !s.isOptimal(ctx, m, solution) {
		return nil
	}
	return &lp.Result{Status: mip.Optimal, Solution: solution, SimplexIterations: solver.Iterations()}
}

// isOptimal checks that the values and the duals are feasible, and that their objectives agree.
func (s *session) isOptimal(ctx context.Context, m *mip.Model, solution *mip.Solution) bool {
	const leastFigures = 8 // as many as CBC prints
	accuracy, err := lp.Measure(ctx, m, &mip.Solution{Values: solution.Values, Duals: solution.Duals})
	return err == nil && mip.Check(m, solution.Values, s.tolerances) == nil &&
		accuracy.Dual <= s.tolerances.OrDefaults().Dual && accuracy.Figures >= leastFigures
}
