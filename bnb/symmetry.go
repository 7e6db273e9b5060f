package bnb

import (
	"cmp"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

const (
	// symmetryAllowance is the steps that detection may take on the smallest model.
	symmetryAllowance = 1_000_000
	// Past manyNonzeros, each further one earns detection only one in laterSteps of its steps: they would delay the first solution by seconds.
	manyNonzeros, laterSteps = 60_000, 8
)

// At a restart after longTree nodes, the proof is likely to be the longer part of the solve, and weak rows pay.
const longTree = 50

// breakSymmetry adds rows to the stage's model for the symmetries that rows
// serve best, and returns an orbital fixer for the others, or nil.
func (s *solver) breakSymmetry() *symmetry.Fixer {
	if !s.usesSymmetry() || s.stage.Tree != nil {
		return nil
	}
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(params.Symmetry)))
	group, _ := s.detectSymmetry(s.stage.Declared())
	s.stage.Model = s.withSymmetryRows(s.stage.Model, group)
	return group.NewFixer()
}

// presolveKeepingSymmetry presolves m. If the first presolve of a solve loses the model's symmetry, it is done again:
// with the rows that break symmetry added first, and without the rules that must pick one of several like choices.
func (s *solver) presolveKeepingSymmetry(m *mip.Model) (*presolve.Result, error) {
	result, err := s.presolve(m, nil)
	if err != nil || result.Status != presolve.Reduced || result.Stopped || !s.stage.Unreduced() || !s.usesSymmetry() ||
		!symmetry.Lost(m, result.Model, result.Record.Columns()) {
		return result, err
	}
	outer := s.Stats.Start(s.Stats.Timer(params.Symmetry))
	group, complete := s.detectSymmetry(m)
	if !complete {
		group = nil // part of one is not worth a weaker presolve
	}
	var skip []string
	if group.NewFixer() != nil {
		skip = ruleNames(func(r presolve.RuleInfo) bool { return r.HidesSymmetry })
	}
	ordered := s.withSymmetryRows(m, group)
	s.Stats.Resume(outer)
	if ordered == m && skip == nil {
		return result, nil
	}
	return s.presolve(ordered, skip)
}

// usesSymmetry is false with a debug solution, which symmetry handling may rightly remove,
// and with constraints that are no rows, which detection does not see.
func (s *solver) usesSymmetry() bool {
	return !s.Params.Skips(params.Symmetry) && s.options.KnownOptimum == nil && !s.hasConstraints()
}

// detectSymmetry returns nil if it finds none, and reports whether it has ended within its allowance.
func (s *solver) detectSymmetry(m *mip.Model) (group *symmetry.Group, complete bool) {
	if !s.Memory.Fits(search.Footprint(m)) {
		return nil, false
	}
	nonzeros := min(m.NumNonzeros(), manyNonzeros) + max(m.NumNonzeros()-manyNonzeros, 0)/laterSteps
	allowance := symmetry.TicksPerStep * (s.Params.Presolve.SymmetryWork*int64(nonzeros) + symmetryAllowance)
	group, ticks := symmetry.Detect(s.Budget.Context, m, min(allowance, cmp.Or(s.Budget.Left(), allowance)))
	s.Budget.Own.Work += ticks
	return group, ticks < allowance
}

// withSymmetryRows returns m itself if the group, which may be nil, has no rows.
func (s *solver) withSymmetryRows(m *mip.Model, group *symmetry.Group) *mip.Model {
	if group == nil {
		return m
	}
	rows, lower, upper := group.Rows(s.Budget.TotalNodes() >= longTree)
	if rows.Lines() == 0 {
		return m
	}
	s.monitor.eventf("symmetry: %d rows added", rows.Lines())
	s.Stats.Timer(params.Symmetry).Found += int64(rows.Lines())
	return problem.WithRows(m, &rows, lower, upper)
}
