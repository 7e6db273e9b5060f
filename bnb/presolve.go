package bnb

import (
	"cmp"
	"time"

	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// presolveFootprint returns about the bytes that presolving m takes.
func presolveFootprint(m *mip.Model) int64 {
	const nonzeroBytes, lineBytes = 60, 250
	return int64(nonzeroBytes*m.NumNonzeros() + lineBytes*(m.NumRows()+m.NumCols()))
}

// presolveEffort lets a search that proves long come back for the costly rules.
type presolveEffort struct {
	// first is the work of the first presolve, and ended the solve's work when the last one ended.
	first, ended int64
}

func (e *presolveEffort) next(policy *params.Set, now int64) float64 {
	if e.first == 0 {
		return 1
	}
	return min(max(policy.Presolve.RestartShare*float64(now-e.ended)/float64(e.first), 1), policy.Presolve.MaxEffort)
}

func (e *presolveEffort) record(work, now int64) { e.first, e.ended = cmp.Or(e.first, work), now }

// presolveStage replaces the current stage by its presolved one.
func (s *solver) presolveStage() mip.Status {
	if s.NoPresolve {
		return mip.Unknown
	}
	if s.Budget.Limit() == mip.SolutionLimit {
		return mip.SolutionLimit
	}
	timer := s.Stats.Timer(stats.Presolve)
	defer s.Stats.Resume(s.Stats.Start(timer))
	if !s.Memory.Require(presolveFootprint(s.stage.Model)) {
		return mip.MemoryLimit
	}
	started := time.Now()
	if len(s.stage.Records) == 0 {
		s.reorder()
	}
	from, m := s.stage, s.stage.Declared()
	result, err := s.presolveKeepingSymmetry(m)
	if err != nil {
		s.Budget.Fail(err)
		return mip.NumericalTrouble
	}
	s.monitor.presolved(result, time.Since(started))
	switch result.Status {
	case presolve.Infeasible:
		s.noteInfeasibleRows(m, result.InfeasibleRows)
		return mip.Optimal
	case presolve.InfeasibleOrUnbounded:
		return mip.Unbounded
	}
	timer.Found += int64(m.NumCols() - result.Model.NumCols())
	switch next := from.Advance(result, s.options.Tolerances); {
	case from.Columns != nil && next.Columns == nil:
		// Presolve has lost a column that the constraints may speak of.
		s.NoPresolve = true
	case result.Status == presolve.Solved:
		return s.solveEmpty(next)
	default:
		s.stage = next
	}
	return s.Budget.Limit()
}

// presolve runs presolve without the rules named, and without those that the constraints' locks rule out.
func (s *solver) presolve(m *mip.Model, skip []string) (*presolve.Result, error) {
	if s.hasLocks() {
		skip = append(skip, ruleNames(func(r presolve.RuleInfo) bool { return r.CutsFeasible })...)
	}
	if len(s.options.ExtraRules) > 0 {
		m = s.withCallersNames(m)
	}
	effort := s.effort.next(s.Params, s.Budget.Work())
	result, err := presolve.Run(s.Budget.Context, m, presolve.Options{
		Tolerances: s.options.Tolerances, Quick: s.Params.Presolve.Quick == 1, Thorough: s.stage.Unreduced(),
		Only: s.Params.OnlyRules, Skip: append(skip, s.Params.SkippedRules...), Threads: s.options.Threads, WorkLimit: s.Budget.Left(),
		Extra: s.options.ExtraRules, Effort: effort,
	})
	if err == nil {
		s.Budget.Own.Work, s.History.RestartWork = s.Budget.Own.Work+result.Work, result.Work
		s.effort.record(result.Work, s.Budget.Work())
	}
	return result, err
}

// hasLocks reports whether a constraint locks any column. Presolve sees only the rows' locks, so it must then make no dual reduction.
func (s *solver) hasLocks() bool {
	for _, c := range s.Constraints {
		for j := range s.original.NumCols() {
			if down, up := c.Locks(j); down || up {
				return true
			}
		}
	}
	return false
}

func ruleNames(wanted func(presolve.RuleInfo) bool) (names []string) {
	for _, rule := range presolve.Rules() {
		if wanted(rule) {
			names = append(names, rule.Name)
		}
	}
	return names
}

// solveEmpty takes the one point of a stage that presolve has emptied. If that
// fails the check, the current stage is searched as it is.
func (s *solver) solveEmpty(empty *stage.Stage) mip.Status {
	store, promised := s.Store, empty.Model.Offset
	if promised <= store.SearchCeiling() && promised < store.Best.Objective {
		x, err := empty.Postsolve(nil)
		if err != nil {
			s.Budget.Fail(err)
			return mip.NumericalTrouble
		}
		store.Consider(x, stats.Presolve)
	}
	if promised > store.SearchCeiling() || store.CloseWith(promised) {
		return mip.Optimal
	}
	return mip.Unknown
}
