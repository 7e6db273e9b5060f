package bnb

import (
	"slices"

	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// Detection may take symmetryEffort for each nonzero, and symmetryAllowance.
const symmetryEffort, symmetryAllowance = 400, 1_000_000

// orbits is the state of orbital fixing.
type orbits struct {
	fixer *symmetry.Fixer
	ones  []int32
}

// breakSymmetry adds rows to the stage's model for the symmetries that rows
// serve best, and returns a fixer for the others, or nil.
func (s *solver) breakSymmetry() *symmetry.Fixer {
	if !s.usesSymmetry() || s.stage.tree != nil {
		return nil
	}
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(useSymmetry)))
	group := s.detectSymmetry(s.stage.declared())
	s.stage.model = s.withStaticRows(s.stage.model, group)
	return group.NewFixer()
}

// presolveKeepingSymmetry presolves the stage's declared model, and does it again if the first of all presolves has lost its symmetry.
func (s *solver) presolveKeepingSymmetry(m *mip.Model) (*presolve.Result, error) {
	result, err := s.presolve(m, s.unsafeRules())
	if err != nil || result.Status != presolve.Reduced || len(s.stage.records) > 0 || !s.usesSymmetry() ||
		!symmetry.Lost(m, result.Model, result.Record.Columns()) {
		return result, err
	}
	shielded, skip := s.shieldSymmetry(m)
	if shielded == m && skip == nil {
		return result, nil
	}
	return s.presolve(shielded, append(skip, s.unsafeRules()...))
}

// shieldSymmetry prepares a model for a second presolve, after the first has lost its symmetry. What rows
// serve is settled by them now, and the rest is spared the rules that must pick one of several like choices.
func (s *solver) shieldSymmetry(m *mip.Model) (shielded *mip.Model, skip []string) {
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(useSymmetry)))
	group := s.detectSymmetry(m)
	if group.NewFixer() != nil {
		skip = ruleNames(func(r presolve.RuleInfo) bool { return r.HidesSymmetry })
	}
	return s.withStaticRows(m, group), skip
}

func (s *solver) usesSymmetry() bool {
	return !s.ledger.account(useSymmetry).off && s.nesting == 0 && s.options.KnownOptimum == nil
}

// detectSymmetry returns nil if it finds none.
func (s *solver) detectSymmetry(m *mip.Model) *symmetry.Group {
	group := symmetry.Detect(s.ctx, m, int64(symmetryEffort*m.NumNonzeros()+symmetryAllowance))
	if group != nil {
		s.work += group.Stats.Work
	}
	return group
}

// withStaticRows returns m itself if the group, which may be nil, has no rows.
func (s *solver) withStaticRows(m *mip.Model, group *symmetry.Group) *mip.Model {
	if group == nil {
		return m
	}
	rows, lower, upper := group.Rows()
	if rows.Lines() == 0 {
		return m
	}
	s.ledger.account(useSymmetry).Found += int64(rows.Lines())
	return withRows(m, &rows, lower, upper)
}

// withRows returns m with more rows, and without row names.
func withRows(m *mip.Model, rows *sparse.Matrix, lower, upper []float64) *mip.Model {
	byColumn := sparse.Matrix(m.Matrix)
	byRow := byColumn.Transpose(m.NumRows())
	for i := range rows.Lines() {
		byRow.Append(rows.Line(i))
	}
	longer := *m
	longer.Matrix, longer.RowNames = mip.Matrix(byRow.Transpose(m.NumCols())), nil
	longer.RowLower, longer.RowUpper = slices.Concat(m.RowLower, lower), slices.Concat(m.RowUpper, upper)
	return &longer
}

// fixOrbits sets to 0 the mirror images of the binaries that are 0 at node n, and reports whether the node stands.
func (s *search) fixOrbits(n *node) bool {
	if s.fixer == nil {
		return true
	}
	s.ones = s.ones[:0]
	for _, step := range s.path {
		if b := step.branch; !b.Upper && b.Value == 1 && s.problem.ColLower[b.Col] == 0 && s.problem.ColUpper[b.Col] == 1 {
			s.ones = append(s.ones, b.Col)
		}
	}
	for _, j := range s.fixer.Fix(s.ones, s.domain.Lower, s.domain.Upper) {
		s.accounts.symmetry.Found++
		s.impose(n, domain.Bound{Col: j, Upper: true})
	}
	return s.Propagate()
}
