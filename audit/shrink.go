package audit

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

const (
	// A neighbourhood of the bad step has at first leastNeighbors columns, and
	// neighborGrowth times as many for as long as it does not show the fault.
	leastNeighbors, neighborGrowth = 4, 2
	// fewColumns is the most at which trials are cheap enough to fix each column at several values.
	fewColumns = 200
)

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
		s.closeIn()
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
		return !s.trial.isExact() && s.keepIfFaulty(searched(s.ctx, m, reference, brief(bnb.Options{})), only)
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
	t.carry(s.ctx)
	// Solving is most of the cost of a large candidate, and needless if the fault showed without.
	needsSolves := t.isExact() || s.trial.finding() != s.trial.carried.finding
	if t.finding() == nil && t.last != nil && needsSolves {
		candidate.solve(s.ctx)
		t.compare(s.ctx)
	}
	if t.finding() == nil {
		return false
	}
	locate := t.locate
	if len(only) == 1 && !t.isExact() {
		locate = t.blame // an earlier fault would be the same rule's
	}
	rule, c := locate(s.ctx)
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

// start is a model from which the bad step may be taken again, with its rules and its witness.
type start struct {
	model   *mip.Model
	only    []string
	witness []float64
}

// beforeBadStep returns what the earlier steps left of the model, for the blamed rule alone.
func (s *shrinker) beforeBadStep() (start, bool) {
	if s.best.Step <= 1 {
		return start{}, false
	}
	m := s.trial.replay(s.ctx, s.best.Step-1)
	if m == nil || m.stage.Model == nil {
		return start{}, false
	}
	left := named(m.stage)
	left.Name = s.best.Model.Name
	return start{left, []string{s.rule}, m.stage.Forward(s.witness())}, true
}

// closeIn cuts a large model down to the columns near the bad step. A rule reasons from few
// rows, so this mostly succeeds in a few small trials, where delta debugging begins with large ones.
func (s *shrinker) closeIn() {
	if s.trial.isExact() || s.best.Step == 0 {
		return
	}
	starts := []start{{s.best.Model, s.best.Only, s.witness()}}
	if before, ok := s.beforeBadStep(); ok {
		starts = slices.Insert(starts, 0, before)
	}
	around := seq.Map(starts, func(from start) *neighborhood { return newNeighborhood(from.model, s.best.Rows, s.best.Columns) })
	for count := leastNeighbors; count < s.best.Model.NumCols() && s.ctx.Err() == nil; count *= neighborGrowth {
		for k, from := range starts {
			if count/neighborGrowth >= around[k].ranked && count > leastNeighbors {
				continue // the last one held all that can be reached
			}
			if m, x := around[k].nearest(count, from.witness); s.try(m, from.only, x) {
				return
			}
		}
	}
}

// dropRules tries the blamed rule alone: on the model, and on what the steps before the
// bad one left of it. Failing that, it drops what rules it can.
func (s *shrinker) dropRules() {
	alone := []string{s.rule}
	if s.rule == theSearch || !slices.Equal(s.best.Only, alone) && s.try(s.best.Model, alone, s.witness()) {
		return
	}
	if before, ok := s.beforeBadStep(); ok {
		isSimpler := size(before.model) < size(s.best.Model) || len(s.best.Only) != 1
		if isSimpler && s.try(before.model, alone, before.witness) {
			return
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
			if to == from+1 && m.NumCols() <= fewColumns && isNew && !math.IsInf(v, 0) {
				choices = append(choices, []float64{v})
			}
		}
		return s.ctx.Err() == nil && slices.ContainsFunc(choices, func(values []float64) bool {
			return s.try(withoutColumns(m, from, values), s.best.Only, without(x, from, to))
		})
	})
}
