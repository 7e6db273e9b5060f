package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/mip"
)

const (
	// The dual simplex method first gets leastTrial work, and trialPerEntry more for each
	// row, column and nonzero: about a tenth of what the interior point needs at best.
	leastTrial, trialPerEntry = 2e6, 30
	// It then goes on in slices, each this share of the interior point's expected work,
	sliceShare = 0.05
	// while a pivot for each row, at the latest rate, would cost less than
	// promisingShare of that work, and until it has used patientShare of it.
	promisingShare, patientShare = 0.2, 0.6
)

// solveCold picks a method by counted work. The cost of the interior point is
// known from its factor, that of the simplex method only by trying.
func (s *Solver) solveCold(ctx context.Context, limits Limits) mip.Status {
	start := s.Work()
	status, rate := s.trySimplex(ctx, limits, leastTrial+trialPerEntry*float64(s.simplex.NumNonzeros()+s.NumRows()+s.NumCols()))
	if status != mip.IterationLimit {
		return status
	}
	s.loadInterior()
	expected, err := s.interior.solver.Estimate(ctx, &s.interior.problem)
	if err != nil {
		return halt.Status(ctx)
	}
	if math.IsInf(expected, 1) {
		return s.solveSimplex(ctx, limits, 0)
	}
	promising := func() bool {
		return rate*float64(s.NumRows()) < promisingShare*expected && float64(s.Work()-start) < patientShare*expected
	}
	rival := s.newRival(ctx, limits, s.options.Threads > 1 && promising())
	for promising() {
		if status, rate = s.trySimplex(ctx, limits, sliceShare*expected); status != mip.IterationLimit {
			rival.abandon()
			return status
		}
	}
	return s.finishInterior(ctx, limits, rival.result(), !s.options.NoCrossover)
}

// rival is an interior-point run that may get a head start on a spare thread, while
// the simplex method still has its turn. Counted work decides between the two, not
// the clock, so the thread saves time and changes nothing else.
type rival struct {
	result  func() *ipm.Result
	abandon func()
}

func (s *Solver) newRival(ctx context.Context, limits Limits, headStart bool) rival {
	in, options := &s.interior, s.interiorOptions(limits, !s.options.NoCrossover)
	var result ipm.Result
	if !headStart {
		return rival{abandon: func() {}, result: func() *ipm.Result {
			result = in.solver.Solve(ctx, &in.problem, options)
			return &result
		}}
	}
	// Progress belongs to the caller's goroutine, which gets it while it waits.
	reports, report := make(chan func(), 1), options.Progress
	if report != nil {
		options.Progress = func(iterations int, objective float64) {
			select {
			case reports <- func() { report(iterations, objective) }:
			default:
			}
		}
	}
	own, cancel := context.WithCancel(ctx)
	in.solver.Lent.Store(true)
	var relay guard.Relay
	go func() {
		defer close(reports)
		defer cancel()
		relay.Run(func() { result = in.solver.Solve(own, &in.problem, options) })
	}()
	return rival{
		result: func() *ipm.Result {
			in.solver.Lent.Store(false)
			for call := range reports {
				call()
			}
			relay.Raise()
			return &result
		},
		abandon: func() {
			cancel()
			for range reports { // until it has ended
			}
			relay.Raise()
			in.solver = nil // how far it got must not show in a later solve
		},
	}
}

// trySimplex runs the simplex method within a budget and returns its work for each iteration.
func (s *Solver) trySimplex(ctx context.Context, limits Limits, budget float64) (status mip.Status, rate float64) {
	work, iterations := s.Work(), s.Iterations()
	status = s.solveSimplex(ctx, limits, int64(budget)+1)
	return status, float64(s.Work()-work) / float64(s.Iterations()-iterations+1)
}
