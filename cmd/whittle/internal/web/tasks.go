package web

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"math"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// searchMemory is the most bytes of open nodes, so that a forgotten search cannot take the machine's memory.
const searchMemory = 4 << 30

// prepare checks a task's settings.
func prepare(task string, m *mip.Model, f *form) (work, error) {
	prepareTask := map[string]func(*mip.Model, *form) work{
		"presolve": presolveTask, "ordering": orderingTask, "relax": relaxTask, "solve": solveTask, "convert": convertTask,
	}[task]
	if prepareTask == nil {
		return work{}, refusef(http.StatusNotFound, "there is no such task")
	}
	ready := prepareTask(m, f)
	if f.err != nil {
		return work{}, refusal{f.err, http.StatusBadRequest}
	}
	return ready, nil
}

func presolveTask(m *mip.Model, f *form) work {
	options, rules := presolve.Options{Only: f.values["rule"], Threads: f.threads}, presolve.Rules()
	if len(options.Only) == 0 {
		f.failf("choose at least one rule")
	}
	for _, name := range options.Only {
		if !slices.ContainsFunc(rules, func(rule presolve.RuleInfo) bool { return rule.Name == name }) {
			f.failf("there is no rule %q", name)
		}
	}
	return work{run: func(ctx context.Context, started time.Time) (outcome, error) {
		result, err := presolve.Run(ctx, m, options)
		if err != nil {
			return outcome{}, err
		}
		done := outcome{sections: []view.Section{view.Presolve(m, result, time.Since(started))}}
		if result.Model != nil {
			done.files = []file{
				modelFile("Reduced MPS", "-reduced.mps", result.Model, miplib.FreeMPS),
				modelFile("Reduced LP", "-reduced.lp", result.Model, miplib.LP),
				{"Postsolve record", ".record", func(_ context.Context, w io.Writer) error {
					_, err := result.Record.WriteTo(w)
					return err
				}},
			}
		}
		return done, nil
	}}
}

func modelFile(label, key string, m *mip.Model, format miplib.Format) file {
	return file{label, key, func(ctx context.Context, w io.Writer) error {
		return miplib.EncodeModel(ctx, w, m, miplib.WriteOptions{Format: format})
	}}
}

func orderingTask(m *mip.Model, f *form) work {
	reduce := f.checked("presolve")
	return work{run: func(ctx context.Context, _ time.Time) (outcome, error) {
		ordered := m
		if reduce {
			result, err := presolve.Run(ctx, m, presolve.Options{})
			if err != nil {
				return outcome{}, err
			}
			if ordered = result.Model; ordered == nil {
				return outcome{sections: []view.Section{{Text: "Presolve finds that the model has no optimum, and leaves nothing to order."}}}, nil
			}
		}
		section, err := view.Cholesky(ctx, ordered)
		return outcome{sections: []view.Section{section}}, err
	}}
}

func relaxTask(m *mip.Model, f *form) work {
	var latest atomic.Pointer[lp.Progress]
	latest.Store(&lp.Progress{Objective: math.NaN()})
	options := lp.Options{Threads: f.threads, NoPresolve: !f.checked("presolve"), Progress: func(p lp.Progress) { latest.Store(&p) }}
	if err := options.Method.UnmarshalText([]byte(f.choice("method", "auto", "dual", "primal", "ipm"))); err != nil {
		f.failf("%w", err)
	}
	return work{
		limit: f.timeLimit(),
		live:  func(elapsed time.Duration) view.Section { return view.Relaxing(*latest.Load(), elapsed) },
		run: func(ctx context.Context, started time.Time) (outcome, error) {
			result, err := lp.Solve(ctx, m, options)
			if err != nil {
				return outcome{}, err
			}
			section, err := view.Relaxation(ctx, m, result, time.Since(started))
			if result.Status != mip.Optimal {
				return outcome{sections: []view.Section{section}}, err
			}
			return solved(section, m, result.Solution, "-relaxed"), err
		},
	}
}

func solveTask(m *mip.Model, f *form) work {
	trace := new(view.Trace)
	options := bnb.Options{Threads: f.threads, NoPresolve: !f.checked("presolve"), MemoryLimit: searchMemory, Progress: trace.Follow}
	if gap, given := f.number("gap"); given {
		options.Tolerances.RelativeGap = cmp.Or(gap, -1) // 0 would mean the default
	}
	return work{
		limit: f.timeLimit(),
		live:  func(elapsed time.Duration) view.Section { return view.Search(m, trace, nil, elapsed) },
		run: func(ctx context.Context, started time.Time) (outcome, error) {
			result, err := bnb.Solve(ctx, m, options)
			if err != nil {
				return outcome{}, err
			}
			return solved(view.Search(m, trace, result, time.Since(started)), m, result.Solution, ""), nil
		},
	}
}

// solved adds a solution, which may be nil, and its files to a section.
func solved(section view.Section, m *mip.Model, solution *mip.Solution, suffix string) outcome {
	done := outcome{sections: []view.Section{section, view.Solution(m, solution)}}
	if solution != nil {
		done.files = []file{
			{"Solution", suffix + ".sol", func(_ context.Context, w io.Writer) error { return miplib.EncodeSolution(w, m, solution) }},
			{"CSV", suffix + ".csv", func(_ context.Context, w io.Writer) error { return view.WriteCSV(w, m, solution) }},
		}
	}
	return done
}

// convertTask writes the file before it is asked for, so that the page can show the writer's warnings.
func convertTask(m *mip.Model, f *form) work {
	choice, packed := f.choice("format", "free-mps", "fixed-mps", "lp"), f.checked("gzip")
	format := map[string]miplib.Format{"free-mps": miplib.FreeMPS, "fixed-mps": miplib.FixedMPS, "lp": miplib.LP}[choice]
	key := ".mps"
	if format == miplib.LP {
		key = ".lp"
	}
	if packed {
		key += ".gz"
	}
	return work{run: func(ctx context.Context, _ time.Time) (outcome, error) {
		var section view.Section
		options := miplib.WriteOptions{Format: format, Warn: func(warning error) { section.Warnings = append(section.Warnings, warning.Error()) }}
		content, err := encode(ctx, m, options, packed)
		section.Text = "The file is ready: " + sizeText(int64(len(content))) + "."
		converted := file{"Model as " + key, key, func(_ context.Context, w io.Writer) error {
			_, err := w.Write(content)
			return err
		}}
		return outcome{[]view.Section{section}, []file{converted}}, err
	}}
}

func encode(ctx context.Context, m *mip.Model, options miplib.WriteOptions, packed bool) ([]byte, error) {
	var content bytes.Buffer
	if !packed {
		err := miplib.EncodeModel(ctx, &content, m, options)
		return content.Bytes(), err
	}
	packer := gzip.NewWriter(&content)
	if err := miplib.EncodeModel(ctx, packer, m, options); err != nil {
		return nil, err
	}
	err := packer.Close()
	return content.Bytes(), err
}
