package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/whittle/whittle/mip"
)

// An objective is right within these shares of max(1, |optimum|).
const (
	mipTolerance = 1e-4
	lpTolerance  = 1e-6
)

// The statuses that judging tells apart. Whittle's pass through; a peer's are put in these words.
const (
	optimal               = "optimal"
	infeasible            = "infeasible"
	unbounded             = "unbounded"
	infeasibleOrUnbounded = "infeasible_or_unbounded"
	reduced               = "reduced"
	solvedByPresolve      = "solved"
	timeLimit             = "time_limit"
	killed                = "killed"
)

// newRun returns the record of a process, as yet unsolved.
func (t *task) newRun(solver string, p *process) Run {
	run := Run{
		Instance: t.Name, Seed: t.seed, Solver: solver, Integer: t.hasIntegers, Verdict: Unsolved,
		Seconds: p.seconds, CPUSeconds: p.cpuSeconds, PeakBytes: p.peakBytes,
	}
	if p.killed {
		run.Status, run.Note = killed, "it overran its limit"
	}
	return run
}

// judge sets the verdict of a run that reported a status.
func (t *task) judge(run *Run) {
	if note := t.contradiction(run); note != "" {
		run.Verdict, run.Note = Wrong, note
		return
	}
	settled := []string{optimal, infeasible, unbounded, infeasibleOrUnbounded, reduced, solvedByPresolve}
	if !slices.Contains(settled, run.Status) || run.Seconds > t.TimeLimit || t.missesOptimum(run) {
		return
	}
	if run.Verdict = Solved; t.Mode != Presolve && t.Reference.Status == mip.Unknown {
		run.Note = "no proved answer to compare with"
	}
}

// contradiction says how a run's claims go against the reference, or returns "".
func (t *task) contradiction(run *Run) string {
	known, status := t.Reference.Status, run.Status
	hasOptimum := status == optimal || status == solvedByPresolve
	switch {
	case status == optimal && run.Objective == nil:
		return "it reports no objective"
	case status == infeasible && t.Reference.Feasible:
		return "the model has a solution"
	case known == mip.Infeasible && (hasOptimum || status == unbounded || run.Objective != nil):
		return "the model is infeasible"
	case known == mip.Unbounded && hasOptimum:
		return "the model is unbounded"
	case known == mip.Optimal && (status == unbounded || status == infeasibleOrUnbounded):
		return "the model has an optimum"
	}
	return t.valueContradiction(run, hasOptimum)
}

func (t *task) valueContradiction(run *Run, hasOptimum bool) string {
	value := t.Reference.Objective
	// A wider gap on the command line lets "optimal" mean less.
	widerGap := slices.ContainsFunc(t.flags, func(flag string) bool {
		name, _, _ := strings.Cut(strings.TrimLeft(flag, "-"), "=")
		return name == "gap" || name == "absolute-gap"
	})
	switch {
	case math.IsNaN(value):
	case run.Objective != nil && t.Reference.Status == mip.Optimal && t.better(*run.Objective, value):
		return fmt.Sprintf("the objective is better than the optimum, %.10g", value)
	case run.Bound != nil && t.better(value, *run.Bound):
		return fmt.Sprintf("the bound %.10g cuts off a solution of %.10g", *run.Bound, value)
	case hasOptimum && t.missesOptimum(run) && !widerGap:
		return fmt.Sprintf("there is a solution of %.10g", value)
	}
	return ""
}

func (t *task) missesOptimum(run *Run) bool {
	return run.Objective != nil && t.better(t.Reference.Objective, *run.Objective)
}

// better reports whether the objective a is clearly better than b. It is false for NaN.
func (t *task) better(a, b float64) bool {
	tolerance := lpTolerance
	if t.hasIntegers {
		tolerance = mipTolerance
	}
	return (a < b && !t.maximize || a > b && t.maximize) && !near(a, b, tolerance)
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(1, math.Abs(a), math.Abs(b))
}
