package lpcore

import (
	"context"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/lpcore/ipm"
)

// interiorRun is an interior-point run that is wanted only if the simplex method gives up.
// Exactly one of its functions must be called.
type interiorRun struct {
	wait   func() *ipm.Result
	cancel func()
}

// deferredRun returns a run that starts when it is waited for, within the limits that are then left.
func (in *interior) deferredRun(ctx context.Context, limits func() Limits) interiorRun {
	return interiorRun{cancel: func() {}, wait: func() *ipm.Result {
		result := in.solver.Solve(ctx, in.problem, in.runOptions(ctx, limits()))
		return &result
	}}
}

// startConcurrentRun starts a run on a spare thread, while the simplex method still has its turn.
// Counted work decides between the two, not the clock, so the thread saves time and changes nothing else.
func (in *interior) startConcurrentRun(ctx context.Context, limits Limits) interiorRun {
	options := in.runOptions(ctx, limits)
	options.Counted = nil // the caller is at work meanwhile
	// Progress belongs to the caller's goroutine, which makes the reports while it waits.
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
	var (
		result ipm.Result
		relay  guard.Relay
	)
	go func() {
		defer close(reports)
		defer cancel()
		relay.Run(func() { result = in.solver.Solve(own, in.problem, options) })
	}()
	return interiorRun{
		wait: func() *ipm.Result {
			in.solver.Lent.Store(false)
			for call := range reports {
				call()
			}
			relay.Raise()
			return &result
		},
		cancel: func() {
			cancel()
			for range reports { // until the run has ended
			}
			relay.Raise()
			in.release() // how far it got must not show in a later solve
		},
	}
}
