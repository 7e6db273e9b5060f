package audit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/whittle/whittle/internal/trace"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// trial is one presolve of a subject, with one choice of rules.
type trial struct {
	*subject
	options presolve.Options

	// last is the stage after all steps, or nil if there was none. points have been carried to it.
	last   *trace.Stage
	points [][]float64
	steps  int
	// turns lists the turns that took a step.
	turns []turn
	// carried and compared are the outcomes of the two halves of the trial.
	carried, compared outcome
	// earlier is a finding that locate came upon, at a step before that of the halves' finding.
	earlier *finding
}

type turn struct {
	rule  string
	steps int
}

// outcome is a pass if it has neither a finding nor a doubt.
type outcome struct {
	finding *finding
	doubt   string
}

func doubtf(format string, args ...any) outcome { return outcome{doubt: fmt.Sprintf(format, args...)} }

func (o outcome) verdict() Verdict {
	switch {
	case o.finding != nil:
		return Failed
	case o.doubt != "":
		return Undecided
	}
	return Passed
}

// finding is a fault that has yet to be traced to its step.
type finding struct {
	symptom string
	// witness is a point of the original model that has to do with it, or nil.
	witness []float64
	// shows says whether a stage has the fault. It does after step bad, and not after step good.
	shows     func(context.Context, *trace.Stage) bool
	good, bad int
	// culprit is set instead of shows where no step is to blame.
	culprit string
}

func newTrial(s *subject, extra []presolve.Rule, only []string) *trial {
	return &trial{subject: s, options: presolve.Options{Extra: extra, Only: only}}
}

// run makes the whole trial.
func (t *trial) run(ctx context.Context) {
	t.carry(ctx)
	t.compare(ctx)
}

func (t *trial) finding() *finding { return cmp.Or(t.earlier, t.carried.finding, t.compared.finding) }

// fired lists the rules that took a step.
func (t *trial) fired() (rules []string) {
	for _, turn := range t.turns {
		if !slices.Contains(rules, turn.rule) {
			rules = append(rules, turn.rule)
		}
	}
	return rules
}

// carry presolves the subject, and takes its points through every turn.
func (t *trial) carry(ctx context.Context) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	t.points = slices.Clone(t.subject.points)
	result, crash := t.presolve(running, trace.Hooks{End: func(run trace.Run) {
		if t.carried.finding != nil {
			return
		}
		rule, cuts := run.Rule()
		stage := run.Stage()
		t.turns = append(t.turns, turn{rule, run.Steps() - t.steps})
		if t.carried.finding = t.advance(ctx, stage, run.Steps(), cuts); t.carried.finding != nil {
			stop()
		}
		t.last, t.steps = stage, run.Steps()
	}})
	switch {
	case crash != nil:
		t.carried.finding = crash
	case t.carried.finding != nil:
	case ctx.Err() != nil:
		t.carried = doubtf("stopped after %d steps", t.steps)
		t.compared = t.carried
	case t.lacksPoint():
		t.carried = doubtf("no feasible point is known")
	default:
		t.carried.finding = t.checkHandOver(result)
	}
}

// lacksPoint reports whether steps were taken with no point to test them, though one may exist.
func (t *trial) lacksPoint() bool {
	return t.steps > 0 && len(t.subject.points) == 0 && t.truth.status != mip.Infeasible
}

// presolve runs under the hooks. A rule that panics or misuses its problem is a finding.
func (t *trial) presolve(ctx context.Context, hooks trace.Hooks) (result *presolve.Result, crash *finding) {
	running := "presolve"
	hooks.Begin = func(run trace.Run) { running, _ = run.Rule() }
	defer func() {
		if cause := recover(); cause != nil {
			crash = &finding{symptom: fmt.Sprint("it panics: ", cause), culprit: running}
		}
	}()
	result, err := presolve.Run(trace.With(ctx, &hooks), t.model, t.options)
	if err != nil {
		return nil, &finding{symptom: err.Error(), culprit: running}
	}
	return result, nil
}

// checkHandOver tests the cliques and implications that the search is given.
func (t *trial) checkHandOver(result *presolve.Result) *finding {
	if len(result.Cliques)+len(result.Implications) == 0 {
		return nil
	}
	for _, x := range t.points {
		y := result.Record.Forward(x)
		isTrue := func(l probing.Literal) bool { return y[l.Column()] > 0.5 == l.One() }
		breaksClique := func(members []probing.Literal) bool {
			first := slices.IndexFunc(members, isTrue)
			return slices.ContainsFunc(members[first+1:], isTrue)
		}
		breaksImplication := func(im probing.Implication) bool {
			return isTrue(im.If) && (y[im.Column] > im.Bound) == im.Upper && !isNear(y[im.Column], im.Bound, tolerance)
		}
		if slices.ContainsFunc(result.Cliques, breaksClique) || slices.ContainsFunc(result.Implications, breaksImplication) {
			symptom := "a clique or implication for the search cuts off " + describe(t.model, x)
			return &finding{symptom: symptom, witness: x, culprit: "probing"}
		}
	}
	return nil
}
