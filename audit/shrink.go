package audit

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

// shrinkNodes limits each search on a candidate that is too large to enumerate.
const shrinkNodes = 100

// shrinker makes a failed trial smaller by delta debugging: it tries a change, and
// keeps it if the audit still blames the same rule.
type shrinker struct {
	ctx   context.Context
	rule  string
	trial *trial
	best  Case
	gains int // the changes kept so far
}

// shrink completes a fault that has been located. When ctx ends, the smallest case so far stands.
func shrink(ctx context.Context, t *trial, rule string, found Case) Fault {
	s := &shrinker{ctx: ctx, rule: rule, trial: t, best: found}
	for gains := -1; gains < s.gains && ctx.Err() == nil; {
		gains = s.gains
		s.dropRules()
		s.dropColumns()
		s.dropRows()
		s.dropLogical()
		if gains == s.gains && s.trial.isExact() {
			s.simplify()
		}
	}
	return Fault{Rule: rule, Found: found, Shrunk: s.best}
}

// try audits a candidate as [Model] would, if possible without the reference, which may be infeasible.
func (s *shrinker) try(m *mip.Model, only []string, reference []float64) bool {
	if s.ctx.Err() != nil || m.Validate() != nil {
		return false
	}
	candidate := enumerated(s.ctx, m, true)
	switch {
	case candidate == nil:
		return !s.trial.isExact() && s.keepIfFaulty(searched(s.ctx, m, reference, bnb.Options{NodeLimit: shrinkNodes}), only)
	case s.keepIfFaulty(candidate, only):
		return true
	case s.best.Reference == nil:
		return false
	}
	candidate.refer(reference)
	return candidate.reference != nil && s.keepIfFaulty(candidate, only)
}

func (s *shrinker) keepIfFaulty(candidate *subject, only []string) bool {
	t := newTrial(candidate, s.trial.options.Extra, only)
	if t.carry(s.ctx); t.finding() == nil && t.last != nil {
		candidate.solve(s.ctx)
		t.compare(s.ctx)
	}
	if t.finding() == nil {
		return false
	}
	rule, c := t.locate(s.ctx)
	if rule != s.rule || c.MayBeEarlier {
		return false
	}
	s.trial, s.best = t, c
	s.gains++
	return true
}

func (s *shrinker) tryModel(m *mip.Model) bool { return s.try(m, s.best.Only, s.witness()) }

// witness is the point at which columns are best fixed.
func (s *shrinker) witness() []float64 {
	for _, x := range [][]float64{s.trial.finding().witness, s.trial.bestPoint()} {
		if x != nil {
			return x
		}
	}
	return make([]float64, s.best.Model.NumCols())
}

// dropRules tries the blamed rule alone: on the model, and on what the steps before the
// bad one left of it. Failing that, it drops what rules it can.
func (s *shrinker) dropRules() {
	alone := []string{s.rule}
	if s.rule == theSearch || !slices.Equal(s.best.Only, alone) && s.try(s.best.Model, alone, s.witness()) {
		return
	}
	if s.best.Step > 1 {
		if m := s.trial.replay(s.ctx, s.best.Step-1); m != nil && m.stage.Model != nil {
			left := named(m.stage)
			left.Name = s.best.Model.Name
			if (size(left) < size(s.best.Model) || len(s.best.Only) != 1) && s.try(left, alone, m.stage.Forward(s.witness())) {
				return
			}
		}
	}
	if s.best.Only == nil {
		if fired := s.trial.fired(); fired == nil || !s.try(s.best.Model, fired, s.witness()) {
			return
		}
	}
	inChunks(func() int { return len(s.best.Only) }, func(from, to int) bool {
		only := without(s.best.Only, from, to)
		return len(only) > 0 && s.try(s.best.Model, only, s.witness())
	})
}

func size(m *mip.Model) int { return m.NumRows() + m.NumCols() + m.NumNonzeros() + m.NumLogical() }

// inChunks offers ranges of a list for removal: halves, then quarters, down to single items.
func inChunks(length func() int, remove func(from, to int) bool) {
	for chunk := length(); chunk > 0; chunk /= 2 {
		for from := 0; from < length(); {
			if !remove(from, min(from+chunk, length())) {
				from += chunk
			}
		}
	}
}

func (s *shrinker) dropRows() {
	inChunks(func() int { return s.best.Model.NumRows() }, func(from, to int) bool {
		return s.ctx.Err() == nil && s.tryModel(withoutRows(s.best.Model, from, to))
	})
}

func (s *shrinker) dropLogical() {
	inChunks(func() int { return s.best.Model.NumLogical() }, func(from, to int) bool {
		return s.ctx.Err() == nil && s.tryModel(withoutLogical(s.best.Model, from, to))
	})
}

// dropColumns fixes columns at the witness, and a single one also at zero or a bound.
func (s *shrinker) dropColumns() {
	inChunks(func() int { return s.best.Model.NumCols() }, func(from, to int) bool {
		m, x := s.best.Model, s.witness()
		choices := [][]float64{x[from:to]}
		for _, v := range []float64{0, m.ColLower[from], m.ColUpper[from]} {
			isNew := !slices.ContainsFunc(choices, func(values []float64) bool { return values[0] == v })
			if to == from+1 && s.trial.isExact() && isNew && !math.IsInf(v, 0) {
				choices = append(choices, []float64{v})
			}
		}
		return s.ctx.Err() == nil && slices.ContainsFunc(choices, func(values []float64) bool {
			return s.try(withoutColumns(m, from, values), s.best.Only, without(x, from, to))
		})
	})
}
