package bnb

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/mip"
)

const (
	// objectiveNoise is the share of an objective that is not worth acting on. Nothing is removed on it.
	objectiveNoise = 1e-9
	// finishGrace is how long the last solution may be worked on after the context has ended.
	finishGrace = 100 * time.Millisecond
)

// closeEnough is how far an LP's tolerances may move an objective. It errs on the wide side, and only guides.
func (s *solver) closeEnough(objective float64) float64 {
	return s.options.Tolerances.Feasibility*max(1, math.Abs(objective-s.original.Offset)) + objectiveNoise*math.Abs(objective)
}

// consider checks a point of the original model, repairs its continuous part if
// need be, and keeps it if it is the best. It returns its objective, or +Inf if it is not feasible.
func (s *solver) consider(x []float64, source string) float64 {
	m := s.original
	x = append([]float64{}, x...) // not nil, even without columns
	solutions.RoundIntegers(m, x)
	x, violation := s.tidied(x)
	// A point that gains by missing its rows would hide the true optimum, and could not be finished.
	gains := s.nesting == 0 && violation > solutions.Noise && m.Objective(x) < s.best.Objective
	if (gains || violation > s.options.Tolerances.Feasibility) && m.NumIntegers() < m.NumCols() {
		if y, missed := s.resolved(s.ctx, x); missed < violation {
			x, violation = y, missed
		}
	}
	if !(violation <= s.options.Tolerances.Feasibility) {
		return math.Inf(1)
	}
	return s.accept(x, source)
}

// accept is consider for a point that must be taken as it is.
func (s *solver) accept(x []float64, source string) float64 {
	if mip.Check(s.original, x, s.options.Tolerances) != nil || !s.meetsLazy(x) {
		return math.Inf(1)
	}
	found := solutions.At(s.original, x)
	if found.Objective < s.best.Objective && found.Objective <= s.ceiling {
		s.best = found
		s.report(source)
	}
	return found.Objective
}

// tidied returns x without its round-off, unless that makes it worse, and by how much the result misses the model.
func (s *solver) tidied(x []float64) (point []float64, violation float64) {
	m := s.original
	tidy := solutions.Tidy(m, x)
	missed := solutions.Violation(m, tidy)
	if slices.Equal(tidy, x) {
		return tidy, missed
	}
	violation, before := solutions.Violation(m, x), solutions.At(m, x)
	harmless := missed <= max(violation, solutions.Noise/10) && m.Objective(tidy) <= before.Objective+s.gap.Resolution(before)/2
	if harmless || missed < violation && violation > solutions.Noise {
		return tidy, missed
	}
	return x, violation
}

// resolved returns the best point with the integers of x, and by how much it misses the model: +Inf if there is none.
func (s *solver) resolved(ctx context.Context, x []float64) (point []float64, violation float64) {
	point, work := solutions.Resolve(ctx, s.original, x, s.options.Tolerances)
	if s.work += work; point == nil {
		return nil, math.Inf(1)
	}
	return s.tidied(point)
}

// finishIncumbent solves for the last incumbent's continuous columns on the original
// model, so that the margins of presolve and the heuristics do not show in it.
func (s *solver) finishIncumbent() {
	m := s.original
	if s.best.Values == nil || m.NumIntegers() == m.NumCols() || m.NumIntegers() == 0 {
		return
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(s.ctx))
	defer cancel()
	defer context.AfterFunc(s.ctx, func() { time.AfterFunc(finishGrace, cancel) })()
	x, violation := s.resolved(ctx, s.best.Values)
	if violation > max(solutions.Violation(m, s.best.Values), solutions.Noise) || mip.Check(m, x, s.options.Tolerances) != nil {
		return
	}
	finished, bound := solutions.At(m, x), s.provedBound()
	costsProof := s.gap.IsClosed(s.best, bound) && !s.gap.IsClosed(finished, bound)
	if costsProof || finished.Objective > s.best.Objective+s.closeEnough(s.best.Objective) || slices.Equal(x, s.best.Values) || !s.meetsLazy(x) {
		return
	}
	improved := finished.Objective < s.best.Objective-s.closeEnough(s.best.Objective)
	if s.best, s.conceded = finished, min(s.conceded, s.best.Objective); improved {
		s.report("completion")
	}
}

// Offer hands in a point of the search's model, and reports whether it is the new incumbent.
func (s *search) Offer(x []float64) bool {
	before := s.best.Objective
	if s.problem.Objective(x) < s.strict {
		s.offer(x)
	}
	return s.best.Objective < before
}

// offer considers the solution that x stands for.
func (s *search) offer(x []float64) {
	x = slices.Clone(x)
	solutions.RoundIntegers(s.problem.Model, x)
	before := s.best.Objective
	s.work += int64(4 * s.original.NumNonzeros())
	s.consider(s.lift(x), s.ledger.current.Name)
	if s.best.Objective < before {
		s.incumbent, s.unpolished = x, true
		if s.updateCutoffs(); s.inCrew() {
			s.seat.sent.add(&news{best: s.best, point: x, source: s.ledger.current.Name})
		}
	}
}

// updateCutoffs follows the incumbent.
func (s *search) updateCutoffs() {
	c := s.gap.Cutoffs(s.best, s.problem.Lattice, s.ceiling)
	s.strict, s.cutoff, s.lattice, s.conceded = c.Strict, c.Cutoff, c.Lattice, min(s.conceded, c.Removed)
	s.rootStale = true
	s.tightenCutoffRows()
}

// concede notes the bound of something that is left out, since a solution within the gap may lie there.
func (s *search) concede(bound float64) {
	if bound < s.conceded {
		s.conceded = min(s.conceded, s.roundedBound(bound))
	}
}

// roundedBound raises a bound to the next value that the objective can take.
func (s *search) roundedBound(bound float64) float64 { return s.lattice.Ceil(bound) }

// Incumbent returns the best point in the search's own columns, or nil.
func (s *search) Incumbent() []float64 { return s.incumbent }

// Cutoff returns the objective above which a node is of no use.
func (s *search) Cutoff() float64 { return s.cutoff }
