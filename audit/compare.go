package audit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/whittle/whittle/internal/trace"
	"github.com/whittle/whittle/mip"
)

// rayRadius is how far a ray that the original lacks is followed to find a point that shows it.
const rayRadius = 1 << 16

// theSearch is blamed where branch and bound contradicts a checked point.
const theSearch = "search"

var errDeclaredInfeasible = errors.New("the model is declared infeasible")

// compare solves what presolve left, and holds the answer against the truth.
func (t *trial) compare(ctx context.Context) {
	if t.last == nil || t.carried.finding != nil || t.compared.doubt != "" {
		return
	}
	t.compared = t.judge(ctx, t.last)
	if t.compared.finding != nil || !t.isExact() || t.last.Model == nil || t.last.Model.NumCols() == 0 {
		return
	}
	for _, y := range t.probe(ctx, t.last.Model) {
		if _, found := t.postsolve(t.last, y, t.steps); found != nil {
			t.compared.finding = found
			return
		}
	}
}

func (t *trial) judge(ctx context.Context, stage *trace.Stage) outcome {
	if stage.Model == nil {
		return t.judgeVerdict(stage)
	}
	var start []float64
	if best, _ := bestOf(t.model, t.points); best != nil && stage == t.last {
		start = stage.Forward(best)
	}
	goal := t.goal()
	if t.isBeyondExact(goal) {
		goal = t.truth.bound
	}
	reduced := t.solver.solve(ctx, stage.Model, start, goal)
	if reduced.point != nil {
		if o := t.judgePoint(ctx, stage, reduced.point); o.verdict() != Passed {
			return o
		}
	}
	switch truth := t.truth.status; {
	case reduced.rulesOut(goal) && start != nil && !t.isExact() && reduced.rulesOut(objective(stage.Model, start)):
		symptom := "the reduced model has the reference's image, yet the search says that " + t.tell(reduced)
		return outcome{finding: &finding{symptom: symptom, culprit: theSearch}}
	case reduced.rulesOut(goal):
		return t.disagree(t.tell(reduced))
	case !t.truth.isFinal():
		return doubtf("the model was not solved without presolve")
	case !reduced.isFinal():
		return doubtf("the reduced model was not solved")
	case truth == mip.Optimal && reduced.status == mip.Unbounded:
		return t.judgeRay(ctx, stage)
	case truth != reduced.status:
		return t.disagree(t.tell(reduced))
	case truth == mip.Unbounded && t.isExact() && t.closesRay(ctx, stage.Model):
		return t.disagree("round-off has closed the ray")
	}
	return outcome{}
}

// judgeVerdict judges a presolve that ended by finding that there is no optimum.
func (t *trial) judgeVerdict(stage *trace.Stage) outcome {
	switch {
	case stage.Infeasible && len(t.subject.points) > 0:
		return t.disagree(errDeclaredInfeasible.Error())
	case t.truth.status == mip.Optimal:
		return t.disagree("the model is declared to have no optimum")
	case !t.truth.isFinal():
		return doubtf("the model was not solved without presolve")
	}
	return outcome{}
}

// judgePoint postsolves the point that the solver found, and checks it in exact arithmetic.
func (t *trial) judgePoint(ctx context.Context, stage *trace.Stage, y []float64) outcome {
	x, found := t.postsolve(stage, y, t.steps)
	if found != nil {
		return outcome{finding: found}
	}
	if err := checkExactly(ctx, t.model, x); err != nil {
		return outcome{finding: t.gained(x, err, t.steps)}
	}
	switch {
	case !t.truth.rulesOut(objective(t.model, x)):
		return outcome{}
	case t.isExact() || isBlunt(t.model, x):
		return doubtf("the answer depends on the tolerance: after %s, %s holds within it, though %s",
			strings.Join(t.fired(), ","), describe(t.model, x), t.tell(t.truth))
	}
	symptom := fmt.Sprintf("%s is feasible, yet without presolve the search says that %s", describe(t.model, x), t.tell(t.truth))
	return outcome{finding: &finding{symptom: symptom, witness: x, culprit: theSearch}}
}

// judgeRay follows the ray of a reduced model whose original has an optimum.
func (t *trial) judgeRay(ctx context.Context, stage *trace.Stage) outcome {
	for _, radius := range [...]float64{probeRadius, rayRadius} {
		if far := t.solver.solve(ctx, boxed(stage.Model, radius), nil, math.Inf(1)); far.point != nil {
			if _, found := t.postsolve(stage, far.point, t.steps); found != nil {
				return outcome{finding: found}
			}
		}
	}
	return t.disagree("the reduced model is unbounded")
}

// closesRay reports whether the original is unbounded with each number taken at its
// exact value, and the reduced model has an optimum when taken so.
func (t *trial) closesRay(ctx context.Context, reduced *mip.Model) bool {
	return enumerate(ctx, reduced, false).status == mip.Optimal && enumerate(ctx, t.model, false).status == mip.Unbounded
}

// disagree is the finding that the status or the optimum changed.
func (t *trial) disagree(with string) outcome {
	without := t.tell(t.truth)
	if best := t.bestPoint(); !t.truth.isFinal() && best != nil {
		without = "there is " + describe(t.model, best)
	}
	return outcome{finding: &finding{
		symptom: fmt.Sprintf("without presolve %s; with it %s", without, with),
		witness: t.bestPoint(), bad: t.steps,
		shows: func(ctx context.Context, s *trace.Stage) bool { return t.judge(ctx, s).finding != nil },
	}}
}

// tell puts an answer in words.
func (t *trial) tell(a answer) string {
	bound := t.model.Sense.Sign()*a.bound + 0
	switch {
	case a.status == mip.Infeasible || a.status == mip.Unbounded:
		return "the model is " + a.status.String()
	case a.status == mip.Optimal && t.isExact():
		return fmt.Sprintf("the optimum is %.10g", bound)
	}
	return fmt.Sprintf("no point beats %.10g", bound)
}
