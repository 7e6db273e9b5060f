package web

import (
	"context"
	"io"
	"math"
	"sync/atomic"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// searchMemory is the most bytes of open nodes, so that a forgotten search cannot take the machine's memory.
const searchMemory = 4 << 30

func relaxTask(m *mip.Model, f *form) work {
	var latest atomic.Pointer[lp.Progress]
	latest.Store(&lp.Progress{Objective: math.NaN()})
	method := f.choice("method", "auto", "dual", "primal", "ipm")
	f.notef("method %s", method)
	limit := f.timeLimit(0)
	options := lp.Options{Threads: f.threads, NoPresolve: !f.presolve(), Progress: func(p lp.Progress) { latest.Store(&p) }}
	if err := options.Method.UnmarshalText([]byte(method)); err != nil {
		f.failf("%w", err)
	}
	return work{
		limit: limit,
		live: func(elapsed time.Duration) []view.Section {
			return []view.Section{view.Relaxing(*latest.Load(), elapsed)}
		},
		run: func(ctx context.Context, started time.Time) (outcome, error) {
			result, err := lp.Solve(ctx, m, options)
			if err != nil {
				return outcome{}, err
			}
			section, err := view.Relaxation(ctx, m, result, time.Since(started))
			done := outcome{sections: []view.Section{section}, infeasible: result.Status == mip.Infeasible}
			if err == nil && result.Status == mip.Optimal {
				done.addSolution(m, result.Solution, "-relaxed")
				done.addSensitivity(ctx, m, result.Solution, "-relaxed", time.Since(started))
			}
			return done, err
		},
	}
}

func solveTask(m *mip.Model, f *form) work {
	trace := new(view.Trace)
	gap, limit := f.gap(), f.timeLimit(0)
	options := bnb.Options{
		Tolerances: mip.Tolerances{RelativeGap: gap}, Threads: f.threads, NoPresolve: !f.presolve(),
		MemoryLimit: searchMemory, Progress: trace.Follow,
	}
	return work{
		limit: limit,
		live:  func(elapsed time.Duration) []view.Section { return []view.Section{view.Search(m, trace, nil, elapsed)} },
		run: func(ctx context.Context, started time.Time) (outcome, error) {
			result, err := bnb.Solve(ctx, m, options)
			if err != nil {
				return outcome{}, err
			}
			section := view.Search(m, trace, result, time.Since(started))
			done := outcome{sections: []view.Section{section}, infeasible: result.Status == mip.Infeasible}
			done.addSolution(m, result.Solution, "")
			if isLinear := m.NumIntegers() == 0 && m.NumLogical() == 0; isLinear && result.Status == mip.Optimal {
				done.addSensitivity(ctx, m, result.Solution, "", time.Since(started))
			}
			return done, nil
		},
	}
}

// addSolution adds a solution, which may be nil, and its files, whose keys start with prefix.
func (o *outcome) addSolution(m *mip.Model, solution *mip.Solution, prefix string) {
	o.sections = append(o.sections, view.Solution(m, solution))
	if solution != nil {
		o.files = append(o.files,
			file{"Solution", prefix + ".sol", func(_ context.Context, w io.Writer) error { return miplib.EncodeSolution(w, m, solution) }},
			file{"CSV", prefix + ".csv", func(_ context.Context, w io.Writer) error { return view.WriteCSV(w, m, solution) }})
	}
}
