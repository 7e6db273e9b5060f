package bench

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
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

// runWhittle runs a build of Whittle, and returns also the points that its progress table shows.
func (b *Bench) runWhittle(ctx context.Context, build *Peer, t *task) (run Run, logged Trajectory) {
	solution := filepath.Join(t.scratch, "whittle.sol")
	args := []string{
		string(t.Mode), "--json", "--time-limit", t.limitText(), "--threads", strconv.Itoa(t.Threads), "--seed", t.seedText(),
	}
	if t.Mode != Presolve {
		args = append(args, "--solution", solution)
	}
	// This comes after the user's flags, so that they cannot hide the progress table.
	quiet := "--quiet=" + strconv.FormatBool(t.Mode != Solve)
	args = slices.Concat(args, t.flags, []string{quiet, t.Path})
	p := execute(ctx, command{path: build.program, args: args, threads: threadsIn(args), limit: t.TimeLimit})
	run, logged = t.newRun(build.Name, p), whittleProgress(&p.stderr)
	if p.killed {
		return run, logged
	}
	report, err := decode[whittleReport](p)
	if err != nil {
		run.Verdict, run.Note = Crashed, err.Error()
		return run, logged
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
	return run, logged
}

// threadsIn returns the value of the last --threads, which may be among a setting's own flags.
func threadsIn(args []string) (threads int) {
	for k, arg := range args {
		name, value, joined := strings.Cut(arg, "=")
		if !joined && k+1 < len(args) {
			value = args[k+1]
		}
		if name == "--threads" || name == "-threads" {
			threads, _ = strconv.Atoi(value) // Whittle itself refuses a bad one.
		}
	}
	return threads
}

// checkSolution returns what is wrong with a solution file, or "".
func (b *Bench) checkSolution(ctx context.Context, t *task, solution string, objective float64) string {
	args := []string{"check", "--json", "--quiet", t.Path, solution}
	if t.Mode == Relax {
		args = append(args, "--relaxation")
	}
	type checkReport struct {
		Claimed float64 `json:"claimed_objective"`
	}
	report, err := decode[checkReport](execute(ctx, command{path: b.Judge, args: args}))
	if err != nil {
		return err.Error()
	}
	if !near(report.Claimed, objective, lpTolerance) {
		return "the solution file has another objective than the report"
	}
	return ""
}
