package bnb

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// With lazy rows the model that the solver sees is only part of the real one.
// So nothing may discard a feasible point for another that seems as good, and
// each original column must stay a linear function of the searched ones.

var errLazyUnbounded = errors.New("the model must be bounded without its lazy rows")

// lazyRows are the rows of Options.Lazy in the search's columns.
type lazyRows struct {
	lazyCuts []*relax.Cut
	// translated counts the solver's lazy rows that lazyCuts stands for.
	translated int
}

// images gives original column j as line j of forms plus shifts[j].
type images struct {
	forms  sparse.Matrix
	shifts []float64
}

// imagesThrough returns nil if the records lose a column.
func imagesThrough(cols int, records []*presolve.Record) *images {
	im := &images{shifts: make([]float64, cols)}
	for j := range int32(cols) {
		im.forms.Push(j, 1)
		im.forms.EndLine()
	}
	for _, record := range records {
		forms, shifts := record.ForwardRows(mip.Matrix(im.forms))
		if slices.ContainsFunc(shifts, math.IsNaN) {
			return nil
		}
		im.forms = sparse.Matrix(forms)
		for j, shift := range shifts {
			im.shifts[j] += shift
		}
	}
	return im
}

// allowForLazy turns off what would take the visible model for the whole, and keeps threads from calling at once.
func (o *Options) allowForLazy() {
	var turn sync.Mutex
	ask := o.Lazy
	o.Lazy = func(x []float64) []mip.Row {
		turn.Lock()
		defer turn.Unlock()
		return ask(slices.Clone(x))
	}
	o.Skip = slices.Concat(o.Skip, []string{useComponents, useSymmetry})
}

// unsafeRules names the presolve rules that the solve must do without.
func (s *solver) unsafeRules() []string {
	if s.options.Lazy == nil {
		return nil
	}
	return ruleNames(func(r presolve.RuleInfo) bool { return r.CutsFeasible })
}

// meetsLazy reports whether a point of the original model passes the caller's rows, and keeps those that it does not.
func (s *solver) meetsLazy(x []float64) bool {
	if s.options.Lazy == nil {
		return true
	}
	violated := func(row mip.Row) bool { return !row.Holds(x, s.options.Tolerances) }
	if slices.ContainsFunc(s.lazy, violated) {
		return false
	}
	before := len(s.lazy)
	for _, row := range s.options.Lazy(x) {
		if err := checkLazy(row, len(x)); err != nil {
			s.fail(fmt.Errorf("lazy row %q: %w", row.Name, err))
			return false
		}
		if violated(row) {
			s.lazy = append(s.lazy, mip.Between(row.Lower, row.Upper, row.Terms...))
		}
	}
	return len(s.lazy) == before
}

func checkLazy(row mip.Row, cols int) error {
	if !(row.Lower < mip.Infinity && row.Upper > -mip.Infinity) {
		return fmt.Errorf("its sides are %v and %v", row.Lower, row.Upper)
	}
	for _, term := range row.Terms {
		if term.Var < 0 || int(term.Var) >= cols {
			return fmt.Errorf("column %d is not in the model", term.Var)
		}
		if !(math.Abs(term.Coef) < mip.Infinity) {
			return fmt.Errorf("column %d has the coefficient %v", term.Var, term.Coef)
		}
	}
	return nil
}

// enforceLazy adds to the LP the known lazy rows that its solution violates, and reports whether it must be solved again.
func (s *search) enforceLazy() bool {
	if len(s.lazy) == 0 {
		return false
	}
	s.translateNew()
	var violated []*relax.Cut
	x := s.lp.Values()
	for _, cut := range s.lazyCuts {
		s.domain.Work += int64(len(cut.Index))
		if !cut.InLP && sparse.Dot(cut.Index, cut.Value, x) > cut.Side+s.options.Tolerances.Primal {
			violated = append(violated, cut)
		}
	}
	if err := s.lp.AddCuts(violated); err != nil {
		s.fail(err)
		return false
	}
	return len(violated) > 0
}

// withLazyRows returns the search's model with all the lazy rows that are known.
func (s *search) withLazyRows() *mip.Model {
	if s.translateNew(); len(s.lazyCuts) == 0 {
		return s.problem.Model
	}
	var rows sparse.Matrix
	for _, cut := range s.lazyCuts {
		rows.Append(cut.Index, cut.Value)
	}
	sides := convert(s.lazyCuts, func(cut *relax.Cut) float64 { return cut.Side })
	return withRows(s.problem.Model, &rows, slices.Repeat([]float64{math.Inf(-1)}, len(sides)), sides)
}

func (s *search) translateNew() {
	for ; s.translated < len(s.lazy); s.translated++ {
		s.translate(s.lazy[s.translated])
	}
}

// translate turns each side of a lazy row into a cut.
func (s *search) translate(row mip.Row) {
	sum, shift := sparse.NewAccumulator(s.problem.NumCols()), 0.0
	for _, term := range row.Terms {
		index, value := s.stage.images.forms.Line(int(term.Var))
		sum.AddLine(index, value, term.Coef)
		shift += term.Coef * s.stage.images.shifts[term.Var]
	}
	for k, side := range [2]float64{row.Upper, -row.Lower} {
		sign := float64(1 - 2*k)
		cut := &relax.Cut{Side: safe.AddUp(side, -sign*shift)}
		for _, j := range sum.Index {
			if sum.Value[j] != 0 {
				cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, sign*sum.Value[j])
			}
		}
		if len(cut.Index) == 0 {
			s.exhausted = s.exhausted || cut.Side < -s.options.Tolerances.Feasibility
		} else if !math.IsInf(side, 1) {
			s.lazyCuts = append(s.lazyCuts, cut)
		}
	}
}
