package bench

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
)

// whittle is our name among the solvers.
const whittle = "whittle"

// whittleReport has the keys of solve, relax and presolve that a Run keeps.
type whittleReport struct {
	Status        string   `json:"status"`
	Objective     *float64 `json:"objective"`
	Bound         *float64 `json:"bound"`
	Nodes         int64    `json:"nodes"`
	LPIterations  int64    `json:"lp_iterations"`
	IPMIterations int64    `json:"ipm_iterations"`
	Seconds       float64  `json:"seconds"`
	After         *Size    `json:"after"`
}

func (b *Bench) runWhittle(ctx context.Context, t *task) Run {
	solution := filepath.Join(t.scratch, "whittle.sol")
	args := []string{
		string(t.Mode), "--json", "--quiet", "--time-limit", t.limitText(),
		"--threads", strconv.Itoa(t.Threads), "--seed", t.seedText(),
	}
	if t.Mode != Presolve {
		args = append(args, "--solution", solution)
	}
	p := execute(ctx, command{path: b.Binary, args: slices.Concat(args, t.Flags, []string{t.Path}), threads: t.Threads, limit: t.TimeLimit})
	run := t.newRun(whittle, p)
	if p.killed {
		return run
	}
	var report whittleReport
	if err := p.decode(&report); err != nil {
		run.Verdict, run.Note = Crashed, err.Error()
		return run
	}
	run.Status, run.Objective, run.Bound, run.Reduced = report.Status, report.Objective, report.Bound, report.After
	run.Nodes, run.Iterations = report.Nodes, report.LPIterations+report.IPMIterations
	if t.Mode == Presolve {
		run.Seconds = report.Seconds
	}
	if t.judge(&run); run.Verdict != Wrong && t.Mode != Presolve && run.Objective != nil {
		if note := b.checkSolution(ctx, t, solution, *run.Objective); note != "" {
			run.Verdict, run.Note = Wrong, note
		}
	}
	return run
}

// checkSolution returns what is wrong with a solution file, or "".
func (b *Bench) checkSolution(ctx context.Context, t *task, solution string, objective float64) string {
	args := []string{"check", "--json", "--quiet", t.Path, solution}
	if t.Mode == Relax {
		args = append(args, "--relaxation")
	}
	var report struct {
		Claimed float64 `json:"claimed_objective"`
	}
	if err := execute(ctx, command{path: b.Judge, args: args}).decode(&report); err != nil {
		return err.Error()
	}
	if !near(report.Claimed, objective, lpTolerance) {
		return "the solution file has another objective than the report"
	}
	return ""
}
