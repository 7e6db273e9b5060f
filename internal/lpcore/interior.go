package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/lpcore/crossover"
	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// interior is the methods that keep no basis, the interior point and the first-order one, with their crossover.
type interior struct {
	program           *program.Program
	options           *Options
	simplexIterations func() int64 // for progress reports
	handOver          func(ctx context.Context, limits Limits, basis *mip.Basis) mip.Status

	// These two hold nearly all the memory. They are made by load and freed by release.
	solver  *ipm.Solver
	problem *ipm.Problem // the program in the model's units

	answer  *answer // nil if the simplex method has the results of the last Solve
	start   *Point
	rowKeys rowKeys
	saved   savedInterior

	// pause is [Solver.SetPause]'s function, or nil. running is the work so far of the step that calls it.
	pause   func()
	running int64
	// iterate is nil, or returns the point of the step that pauses, with its relative error.
	iterate func() (*ipm.Result, float64)

	iterations, firstOrderIterations, foldedIterations, work int64
	stalls                                                   int
}

type savedInterior struct {
	answer *answer
	start  *Point
}

func (in *interior) solve(ctx context.Context, limits Limits) mip.Status {
	if in.options.Method == FirstOrder {
		return in.solveFirstOrder(ctx, limits)
	}
	in.load()
	result := in.solver.Solve(ctx, in.problem, in.runOptions(ctx, limits))
	return in.finish(ctx, limits, &result)
}

// estimate orders the program's system, and returns the work to expect of a cold solve: +Inf if it has no room.
// It tells counted its work as it goes.
func (in *interior) estimate(ctx context.Context, limits Limits, counted func(ticks int64)) (float64, error) {
	in.load()
	before := in.work
	meter := work.Meter{Limit: limits.Work, Counted: func(ticks int64) {
		in.work = before + ticks
		in.pauseAfter(0)
		counted(ticks)
	}}
	expected, err := in.solver.Estimate(ctx, in.problem, &meter)
	in.work = before + meter.Spent
	return expected, err
}

// load copies the program as it now stands. It keeps the matrix and its analysis if it has them.
func (in *interior) load() {
	lp := in.program
	if in.solver == nil {
		in.solver = ipm.NewSolver(in.options.Threads)
	}
	if in.problem == nil {
		in.problem = new(ipm.Problem)
		lp.ExportColumns(&in.problem.Columns)
	}
	p, n, m := in.problem, lp.NumCols, lp.NumRows
	in.rowKeys.start(m)
	p.Cost, p.ColLower, p.ColUpper = reuse.Resized(p.Cost, n), reuse.Resized(p.ColLower, n), reuse.Resized(p.ColUpper, n)
	for j := range n {
		p.Cost[j] = lp.ColumnCost(j)
		p.ColLower[j], p.ColUpper[j] = lp.ColumnBounds(j)
	}
	p.RowLower, p.RowUpper = reuse.Resized(p.RowLower, m), reuse.Resized(p.RowUpper, m)
	for i := range m {
		p.RowLower[i], p.RowUpper[i] = lp.RowBounds(i)
	}
	p.Offset = lp.Sign * lp.Offset
}

// release frees the copy of the program, its analysis and its factor.
func (in *interior) release() { in.solver, in.problem = nil, nil }

func (in *interior) runOptions(ctx context.Context, limits Limits) ipm.Options {
	sign := in.program.Sign
	options := ipm.Options{
		Tolerances: in.options.Tolerances.OrDefaults(), Cutoff: math.Inf(1), MaxIterations: max(limits.Iterations, 0),
		MaxWork: limits.Work, Counted: in.pauseInRun, ForCrossover: !in.options.NoCrossover, Start: in.start.expand(in.problem, in.rowKeys.keys),
	}
	if report, tracker := in.options.Progress, heartbeat.From(ctx); report != nil || tracker != nil {
		options.Progress = func(iterations int, objective float64) {
			tracker.SetStep(heartbeat.Step{Name: "interior point", Iterations: int64(iterations), Objective: sign * objective})
			if report != nil {
				report(in.simplexIterations(), in.iterations+int64(iterations), sign*objective)
			}
		}
	}
	if limits.HasCutoff {
		options.Cutoff = sign * limits.Cutoff
	}
	return options
}

// finish records the result of a run and crosses over if that is wanted. After
// a crossover or a stall, the simplex method ends the solve.
func (in *interior) finish(ctx context.Context, limits Limits, result *ipm.Result) mip.Status {
	in.iterations += int64(result.Iterations)
	in.work += int64(result.Work)
	limits = limits.after(int64(result.Work))
	in.answer = newAnswer(in.problem, result, in.program.Sign)
	if result.Status == mip.Optimal || result.Status == mip.IterationLimit {
		in.start = newPoint(result.Values, result.Duals, in.rowKeys.keys)
	}
	switch {
	case result.Status == mip.NumericalTrouble:
		in.stalls++
	case result.Status != mip.Optimal || in.options.NoCrossover:
		return result.Status
	}
	if result.Status != mip.Optimal && !result.Nearly {
		return in.handOver(ctx, limits, nil)
	}
	if in.options.Method == Auto {
		in.solver = nil // so that the factor is freed before the crossover makes its own
	}
	heartbeat.From(ctx).SetStep(heartbeat.Step{Name: "crossover"})
	in.iterate = func() (*ipm.Result, float64) { return result, 0 }
	vertex, err := crossover.Run(ctx, in.problem, result, work.Meter{Limit: limits.Work, Counted: in.pauseAfter})
	in.iterate = nil
	in.work += vertex.Work
	if err != nil {
		return halt.StatusOf(ctx, err)
	}
	return in.handOver(ctx, limits.after(vertex.Work), vertex.Basis)
}

func (in *interior) Work() int64 { return in.work + in.running }

// pauseInRun is pauseAfter for a run of the interior-point method.
func (in *interior) pauseInRun(ticks int64) {
	in.iterate = in.solver.Iterate
	in.pauseAfter(ticks)
	in.iterate = nil
}

// Iterate returns, in a pause, the latest point of the interior-point method for the objective that is
// minimised, and its relative error. The point is nil unless that method or its crossover is running.
func (s *Solver) Iterate() (point *ipm.Result, relativeError float64) {
	if !s.HasIterate() {
		return nil, 0
	}
	return s.interior.iterate()
}

// HasIterate reports whether Iterate would return a point.
func (s *Solver) HasIterate() bool { return s.interior != nil && s.interior.iterate != nil }

// pauseAfter pauses amid a step that has done so much work.
func (in *interior) pauseAfter(ticks int64) {
	if in.pause != nil {
		in.running = ticks
		in.pause()
		in.running = 0
	}
}

// CostsChanged has nothing to do, as each solve reads the costs and bounds afresh.
func (in *interior) CostsChanged() {}

func (in *interior) RowsAdded(rows sparse.Matrix) {
	in.release()
	in.rowKeys.add(rows.Lines())
	if in.answer != nil {
		in.answer.addRows(&rows)
	}
}

func (in *interior) RowsRemoved(drop []bool) {
	in.release()
	in.rowKeys.keys = without(in.rowKeys.keys, drop)
	if in.answer != nil {
		in.answer.removeRows(drop)
	}
}

func (in *interior) ColumnsChanged(int, []bool) {
	in.release()
	in.answer, in.start = nil, nil
}

func (in *interior) Save() { in.saved = savedInterior{in.answer, in.start} }

func (in *interior) Restore() { in.answer, in.start = in.saved.answer, in.saved.start }
