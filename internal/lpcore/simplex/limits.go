package simplex

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// pollWork is the work between looks at the context.
	pollWork = 50_000
	// progressWork is the work between reports: some hundredths of a second.
	progressWork = 20_000_000
	// A Solve and an iteration each take this work however small the program is.
	solveTicks, iterationTicks = 500, 300
	// A Solve that takes baseSteps, and stepsPerVariable for each row and column, is cycling on round-off. Hard programs take about twenty.
	baseSteps, stepsPerVariable = 1000, 200
)

// Limits end a Solve early.
type Limits struct {
	Iterations int     // zero for none
	Cutoff     float64 // in the model's sense
	HasCutoff  bool
	Work       int64 // zero for none; ends with WorkLimit
}

// effort counts the iterations, and the work outside the LU factors.
type effort struct{ iterations, work int64 }

func (e *effort) add(work int) { e.work += int64(work) }

// budget ends a Solve at its limits or with its context, and paces the progress reports.
type budget struct {
	effort *effort
	factor *basisFactor
	report func() // nil for no reports

	ctx                     context.Context //nolint:containedctx // Cleared when Solve returns.
	lastIteration, lastWork int64
	nextPoll, nextReport    int64
	stepsLeft               int
}

func (b *budget) begin(ctx context.Context, limits Limits, variables int) {
	b.effort.work += solveTicks
	b.stepsLeft = baseSteps + stepsPerVariable*variables
	b.ctx, b.lastIteration, b.lastWork, b.nextPoll = ctx, math.MaxInt64, math.MaxInt64, 0
	if limits.Iterations > 0 {
		b.lastIteration = b.effort.iterations + min(int64(limits.Iterations), math.MaxInt64/2)
	}
	if limits.Work > 0 {
		b.lastWork = b.work() + min(limits.Work, math.MaxInt64/2)
	}
}

func (b *budget) end() { b.ctx = nil }

func (b *budget) work() int64 {
	return b.effort.work + iterationTicks*b.effort.iterations + b.factor.work()
}

// check returns the status with which the Solve must end, or Unknown if it may go on.
func (b *budget) check() mip.Status {
	work := b.work()
	if b.effort.iterations >= b.lastIteration {
		return mip.IterationLimit
	}
	if work >= b.lastWork {
		return mip.WorkLimit
	}
	b.stepsLeft--
	if b.stepsLeft < 0 {
		return mip.NumericalTrouble
	}
	if work < b.nextPoll {
		return mip.Unknown
	}
	b.nextPoll = work + pollWork
	if b.report != nil && work >= b.nextReport {
		b.nextReport = work + progressWork
		b.report()
	}
	return halt.Status(b.ctx)
}

// shouldStop reports whether a Solve is under way whose context has ended. If so, the next check ends the Solve.
func (b *budget) shouldStop() bool {
	if b.ctx == nil || b.ctx.Err() == nil {
		return false
	}
	b.nextPoll = 0
	return true
}
