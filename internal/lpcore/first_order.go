package lpcore

import (
	"context"

	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/lpcore/pdlp"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// The first-order method aims at these relative errors, for a crossover and without one.
	crossoverError, finalError = 1e-6, 1e-10
	// A point with this error is still worth a crossover.
	usableError = 1e-3
	// The method has stalled if it cannot halve its error in so many iterations, or as many again as it has had.
	leastPatience = 10_000
)

// solveFirstOrder stands in for solve. Where the method cannot prove its point optimal, the simplex method finishes from it.
func (in *interior) solveFirstOrder(ctx context.Context, limits Limits) mip.Status {
	in.load()
	if in.program.Crossed > 0 {
		return in.handOver(ctx, limits, nil)
	}
	solver, err := pdlp.New(ctx, in.problem)
	if err != nil {
		return in.handOver(ctx, limits, nil)
	}
	status := in.runFirstOrder(ctx, solver, limits)
	result := solver.Point()
	in.firstOrderIterations += solver.Iterations()
	result.Status, result.Work, result.Nearly = status, float64(solver.Work()), solver.Quality().Error <= usableError
	if proved := in.problem.Prove(result, in.options.Tolerances.OrDefaults()); status == mip.Optimal && in.options.NoCrossover && !proved {
		result.Status = mip.NumericalTrouble
	}
	return in.finish(ctx, limits, result)
}

// runFirstOrder halves the error again and again. It returns mip.NumericalTrouble if that stalls.
func (in *interior) runFirstOrder(ctx context.Context, solver *pdlp.Solver, limits Limits) mip.Status {
	wanted, tracker := crossoverError, heartbeat.From(ctx)
	if in.options.NoCrossover {
		wanted = finalError
	}
	options := pdlp.Options{Progress: func(iterations int64, objective float64) {
		tracker.SetStep(heartbeat.Step{Name: "first-order method", Iterations: iterations, Objective: in.program.Sign * objective})
		if report := in.options.Progress; report != nil {
			report(in.simplexIterations(), in.iterations, in.program.Sign*objective)
		}
	}}
	for solver.Quality().Error > wanted {
		options.Tolerance = max(min(solver.Quality().Error, 1)/2, wanted)
		options.MaxWork, options.MaxIterations = work.Left(limits.Work, solver.Work()), max(leastPatience, solver.Iterations())
		left := work.Left(int64(limits.Iterations), solver.Iterations())
		limited := left > 0 && left <= options.MaxIterations
		if limited {
			options.MaxIterations = left
		}
		switch status := solver.Run(ctx, options); {
		case status == mip.IterationLimit && !limited:
			return mip.NumericalTrouble
		case status != mip.Optimal:
			return status
		}
	}
	return mip.Optimal
}
