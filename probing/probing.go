package probing

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Literal is a binary column at a value: 2·column, plus 1 if the value is 1.
type Literal int32

// Column returns the literal's column.
func (l Literal) Column() int32 { return int32(l >> 1) }

// One reports whether the literal sets its column to 1.
func (l Literal) One() bool { return l&1 == 1 }

// Implication says that where If is true, Column is at most Bound if Upper is
// set, and at least Bound if not.
type Implication struct {
	If     Literal
	Column int32
	Upper  bool
	Bound  float64
}

// Substitution says that x[Column] = Scale·x[By] + Shift, where By is binary.
type Substitution struct {
	Column, By   int32
	Scale, Shift float64
}

// Strengthening gives a row with one finite side a new side, and a new
// coefficient for one of its binary columns. The row then admits the same
// integer points and fewer fractional ones.
type Strengthening struct {
	Row, Column int32
	Coef, Side  float64
}

// Options tune [Run]. The zero value is the default.
type Options struct {
	// Effort scales the work that may pass without a finding. Zero means 1.
	Effort float64
	// Skip is nil, or marks the columns that are not to be tried.
	Skip []bool
	// Of the tolerances, only Feasibility matters.
	Tolerances mip.Tolerances
	// Threads is the most goroutines that compute at once; 0 means 1. The result does not depend on it.
	Threads int
	// WorkLimit, unless 0, ends the run once Result.Work has reached it.
	WorkLimit int64
}

// Result is what probing learnt.
type Result struct {
	// Infeasible says that no point is feasible. InfeasibleRows then lists the rows
	// of the last deductions, the one that failed first, and the rest is empty.
	Infeasible     bool
	InfeasibleRows []int32
	// Lower and Upper are the columns' bounds, tightened.
	Lower, Upper []float64
	// Substitutions can be made in order: none names a column that an earlier one replaced.
	Substitutions []Substitution
	// Strengthenings build on those before them in the same row, and on Lower and Upper.
	Strengthenings []Strengthening
	// Cliques are sets of literals of which at most one is true, and Implications
	// bound the columns that are not binary. Both leave out what a row states
	// outright, and are capped in proportion to the model.
	Cliques      [][]Literal
	Implications []Implication
	// Probed lists the columns that were tried.
	Probed []int32
	// Work is the effort, about one for each nonzero touched. Unlike time, it is the same in every run.
	Work int64
}

// Run probes the binary columns of m, the most promising first, for as long as
// findings pay for the work. If ctx ends, it returns the reductions found so far.
// An error means that the model or the options are not valid.
func Run(ctx context.Context, m *mip.Model, options Options) (*Result, error) {
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("probing: %w", err)
	}
	if options.Skip != nil && len(options.Skip) != m.NumCols() {
		return nil, fmt.Errorf("probing: Skip has %d entries for %d columns", len(options.Skip), m.NumCols())
	}
	if !(options.Effort >= 0) {
		return nil, fmt.Errorf("probing: Effort is %g, but must be at least 0", options.Effort)
	}
	p := newProber(ctx, m, options)
	if p == nil {
		return &Result{Lower: slices.Clone(m.ColLower), Upper: slices.Clone(m.ColUpper)}, nil
	}
	setUp, budget := p.domain.Work+setUpWork*int64(m.NumNonzeros()+m.NumCols()), newBudget(m.NumNonzeros(), cmp.Or(options.Effort, 1))
	if options.WorkLimit > 0 {
		budget.capAt(options.WorkLimit - setUp)
	}
	var result *Result
	if p.run(options.Skip, budget) {
		result = p.finish()
	} else {
		result = &Result{Infeasible: true, InfeasibleRows: p.infeasibleRows()}
	}
	result.Work = setUp + p.domain.Work
	return result, nil
}
