package solutions

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// ObjectiveNoise is the share of an objective that is not worth acting on. Nothing is removed on it.
	ObjectiveNoise = 1e-9
	// finishGrace is how long the last solution may be worked on after the context has ended,
	// and finishWork is the same after the limit on work.
	finishGrace, finishWork = 100 * time.Millisecond, work.Unit / 10
	// checkTicks is the work of checking a point, for each nonzero, row and column.
	checkTicks = 8
	// Rounding points to the logical constraints may take roundingShare of all work.
	roundingShare = 0.15
)

// Negligible returns how far an LP's tolerances may move an objective. It errs on the wide side, and only guides.
func Negligible(objective float64, tolerances mip.Tolerances) float64 {
	return tolerances.Feasibility*max(1, math.Abs(objective)) + ObjectiveNoise*math.Abs(objective)
}

// Store holds the incumbent of one solve, in the original model's columns, and the bounds that prove how good it is.
type Store struct {
	Model *mip.Model
	// Given, unless nil, is the model with logical constraints that Model is a rewriting of. Solutions are checked on both.
	Given      *mip.Model
	Tolerances mip.Tolerances
	Gap        Gap
	Best       Incumbent
	// Ceiling is the objective above which the caller has no use for a solution. CeilingMargin pays for round-off on it.
	Ceiling, CeilingMargin float64
	// Bound holds for all that is still to be searched. Conceded is the least bound of
	// what was left out within the gap, and Lost of what numerical trouble hid.
	Bound, Conceded, Lost float64
	// Refine has an improving point that leans on the tolerance solved for again.
	Refine bool
	// Check, unless nil, says whether a point meets the constraints outside the model.
	Check func(x []float64) bool
	// Improved, unless nil, is told what found each new incumbent.
	Improved func(source string)
	// Wanted, unless 0, is how many more incumbents end the solve.
	Wanted int64

	budget *budget.Budget
	// full is set once the wanted incumbents are found.
	full bool
	// roundingWork is what was spent on points that violate a logical constraint.
	roundingWork int64
}

// NewStore returns a store with no solution and no bound.
func NewStore(m *mip.Model, tolerances mip.Tolerances, b *budget.Budget) *Store {
	infinity := math.Inf(1)
	return &Store{
		Model: m, Tolerances: tolerances, Gap: NewGap(m, tolerances), Best: None(),
		Ceiling: infinity, Bound: -infinity, Conceded: infinity, Lost: infinity, budget: b,
	}
}

// Found reports whether there is an incumbent.
func (s *Store) Found() bool { return s.Best.Values != nil }

// Negligible is the function of that name, for an objective that counts the model's constant.
func (s *Store) Negligible(objective float64) float64 {
	return s.Tolerances.Feasibility*max(1, math.Abs(objective-s.Model.Offset)) + ObjectiveNoise*math.Abs(objective)
}

// ProvedBound returns an objective that no solution beats, counting all that was left out.
func (s *Store) ProvedBound() float64 {
	return s.Gap.Bound(s.Best, min(s.Bound, s.Conceded, s.Lost, s.Ceiling))
}

// IsOptimal reports whether the bounds prove the incumbent optimal.
func (s *Store) IsOptimal() bool { return s.Found() && s.Gap.IsClosed(s.Best, s.ProvedBound()) }

// Conclude returns the answer once nothing is left to search.
func (s *Store) Conclude() mip.Status {
	s.Bound = math.Inf(1)
	switch {
	case s.IsOptimal():
		return mip.Optimal
	case !s.Found() && math.IsInf(s.Lost, 1):
		return mip.Infeasible
	}
	return mip.NumericalTrouble
}

// CloseWith reports whether a bound on all that is still to be searched proves the incumbent optimal, and if so concedes it.
func (s *Store) CloseWith(bound float64) bool {
	closes := s.Found() && s.Gap.IsClosed(s.Best, s.Gap.Bound(s.Best, bound))
	if closes {
		s.Conceded = min(s.Conceded, bound)
	}
	return closes
}

// Reopen prepares for a new search of the whole model. It keeps the incumbent, and the bound that was proved.
func (s *Store) Reopen() {
	s.Bound = s.ProvedBound()
	s.Conceded, s.Lost, s.Gap.Loss = math.Inf(1), math.Inf(1), 0
}

// Consider checks a point, repairs its continuous part if need be, and keeps
// it if it is the best. It returns its objective, or +Inf if it is not feasible.
func (s *Store) Consider(x []float64, source string) float64 {
	m := s.Model
	s.budget.Own.Work += checkTicks * int64(m.NumNonzeros()+m.NumRows()+m.NumCols())
	x = append([]float64{}, x...) // not nil, even without columns
	RoundIntegers(m, x)
	x, violation := s.tidied(x)
	if logicalViolation(m, x) > s.Tolerances.Feasibility {
		if float64(s.roundingWork) > roundingShare*float64(s.budget.Work()) {
			return math.Inf(1)
		}
		defer func(before int64) { s.roundingWork += s.budget.Own.Work - before }(s.budget.Own.Work)
	}
	// A point that gains by missing its rows would hide the true optimum, and could not be finished.
	gains := s.Refine && violation > Noise && m.Objective(x) < s.Best.Objective
	if (gains || violation > s.Tolerances.Feasibility) && m.NumIntegers() < m.NumCols() {
		y, missed := s.resolved(s.budget.Context, x)
		if missed < violation {
			x, violation = y, missed
		}
	}
	if !(violation <= s.Tolerances.Feasibility) {
		return math.Inf(1)
	}
	return s.Accept(x, source)
}

// Accept is Consider for a point that must be taken as it is.
func (s *Store) Accept(x []float64, source string) float64 {
	if !s.isFeasible(x) {
		return math.Inf(1)
	}
	found := At(s.Model, x)
	if found.Objective < s.Best.Objective && s.admits(found) {
		s.Best = found
		s.Announce(source)
	}
	return found.Objective
}

// Announce says what found the incumbent.
func (s *Store) Announce(source string) {
	if s.Improved != nil {
		s.Improved(source)
	}
	if s.Wanted == 1 {
		s.full = true
		s.budget.Stop(mip.SolutionLimit)
	}
	s.Wanted = max(s.Wanted-1, 0)
}

func (s *Store) isFeasible(x []float64) bool {
	return mip.Check(s.Model, x, s.Tolerances) == nil &&
		(s.Given == nil || mip.Check(s.Given, x[:s.Given.NumCols()], s.Tolerances) == nil) && (s.Check == nil || s.Check(x))
}

// tidied returns x without its round-off, unless that makes it worse, and by how much the result misses the model.
func (s *Store) tidied(x []float64) (point []float64, violation float64) {
	m := s.Model
	tidy := Tidy(m, x)
	missed := Violation(m, tidy)
	if slices.Equal(tidy, x) {
		return tidy, missed
	}
	violation, before := Violation(m, x), At(m, x)
	harmless := missed <= max(violation, Noise/10) && m.Objective(tidy) <= before.Objective+s.Gap.Resolution(before)/2
	if harmless || missed < violation && violation > Noise {
		return tidy, missed
	}
	return x, violation
}

// resolved returns the best point with the integers of x, and by how much it misses the model: +Inf if there is none.
func (s *Store) resolved(ctx context.Context, x []float64) (point []float64, violation float64) {
	limit := s.budget.Left()
	if limit > 0 {
		limit += finishWork
	}
	point, spent := Resolve(ctx, s.Model, x, s.Tolerances, limit)
	s.budget.Own.Work += spent
	if point == nil {
		return nil, math.Inf(1)
	}
	return s.tidied(point)
}

// Finish solves for the last incumbent's continuous columns on the original
// model, so that the margins of presolve and the heuristics do not show in it.
func (s *Store) Finish() {
	m, old := s.Model, s.Best
	if !s.Found() || m.NumIntegers() == m.NumCols() || m.NumIntegers()+m.NumLogical() == 0 {
		return
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(s.budget.Context))
	defer cancel()
	defer context.AfterFunc(s.budget.Context, func() { time.AfterFunc(finishGrace, cancel) })()
	x, violation := s.resolved(ctx, old.Values)
	if violation > max(Violation(m, old.Values), Noise) || slices.Equal(x, old.Values) {
		return
	}
	finished, negligible := At(m, x), s.Negligible(old.Objective)
	costsProof := s.IsOptimal() && !s.Gap.IsClosed(finished, s.ProvedBound())
	if costsProof || finished.Objective > old.Objective+negligible || !s.isFeasible(x) {
		return
	}
	s.Best, s.Conceded = finished, min(s.Conceded, old.Objective)
	if finished.Objective < old.Objective-negligible {
		s.Announce(stats.Completion)
	}
}
