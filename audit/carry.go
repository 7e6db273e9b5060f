package audit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/whittle/whittle/internal/trace"
	"github.com/whittle/whittle/mip"
)

const (
	// A point that is feasible only beyond sharp owes something to the tolerance, and
	// a sound step may magnify that. If it is then kept to within blunt, nothing is proved.
	sharp, blunt = 1e-9, 1e-3
	// maxDescribed is the most columns whose values a message lists.
	maxDescribed = 12
)

// advance takes the points from the last stage to the next, which a turn that ends at
// the given step has made. The points stay in the original model's columns.
func (t *trial) advance(ctx context.Context, next *trace.Stage, step int, cutsFeasible bool) *finding {
	if next.Model != nil {
		if err := next.Model.Validate(); err != nil {
			isMalformed := func(_ context.Context, s *trace.Stage) bool { return s.Model != nil && s.Model.Validate() != nil }
			return &finding{symptom: "the model becomes malformed: " + err.Error(), shows: isMalformed, good: t.steps, bad: step}
		}
	}
	switch {
	case len(t.points) == 0:
		return nil
	case next.Model == nil && !next.Infeasible:
		t.points = nil // the comparison of statuses judges this
		return nil
	case cutsFeasible:
		return t.keepOneAsGood(ctx, next, step)
	}
	return t.keepAll(next, step)
}

// keepAll judges a turn that must keep every feasible point.
func (t *trial) keepAll(next *trace.Stage, step int) *finding {
	before := t.last
	for _, x := range t.points {
		err := t.keeps(before, next, x, tolerance)
		// Postsolve may have mended x for a blocked row, and so moved it out of the stage that it came from.
		if err == nil || before != nil && !isRoughlyFeasible(before.Model, before.Forward(x)) {
			continue
		}
		// A step that may cut off feasible points may have left x feasible only within the tolerance.
		inexact := isBlunt(t.model, x) || before != nil && isBlunt(before.Model, before.Forward(x))
		if inexact && t.keeps(before, next, x, blunt) == nil {
			t.carried, t.points = doubtf("the reference is too inexact to judge step %d", step), nil
			return nil
		}
		return &finding{
			symptom: fmt.Sprintf("a step that must keep every feasible point loses %s: %v", describe(t.model, x), err),
			witness: x, good: t.steps, bad: step,
			shows: func(_ context.Context, s *trace.Stage) bool { return t.keeps(before, s, x, tolerance) != nil },
		}
	}
	return nil
}

func isBlunt(m *mip.Model, x []float64) bool {
	return mip.Check(m, x, mip.Tolerances{Feasibility: sharp, Integrality: sharp}) != nil
}

func isRoughlyFeasible(m *mip.Model, x []float64) bool {
	return mip.Check(m, x, mip.Tolerances{Feasibility: blunt, Integrality: blunt}) == nil
}

// keeps returns nil if the point x, feasible at the stage before, has a feasible image
// at the stage after, with the same objective, from which postsolve restores it.
func (t *trial) keeps(before, after *trace.Stage, x []float64, margin float64) error {
	if after.Model == nil {
		return errDeclaredInfeasible
	}
	y, tolerances := after.Forward(x), mip.Tolerances{Feasibility: margin, Integrality: margin}
	if mip.Check(integral(after), y, tolerances) != nil {
		return mip.Check(named(after), y, tolerances)
	}
	restored, err := after.Values(y)
	if err != nil {
		return err
	}
	// Earlier steps may have left postsolve a choice, so compare in the columns that they left.
	want, got, previous := x, restored, t.model
	if before != nil {
		want, got, previous = before.Forward(x), before.Forward(restored), before.Model
	}
	mended := throughPostsolve(before, want)
	for j := range want {
		if !isNear(got[j], want[j], margin) && !isNear(got[j], mended[j], margin) {
			if before != nil {
				j = int(before.Columns()[j])
			}
			return fmt.Errorf("column %s comes back as %.10g", t.model.ColName(j), restored[j])
		}
	}
	if value := after.Model.Objective(y); !isNear(value, t.model.Objective(restored), margin) && !isNear(value, previous.Objective(want), margin) {
		return fmt.Errorf("its objective becomes %.10g", value)
	}
	return nil
}

// throughPostsolve returns where a point of a stage, which may be nil, ends after postsolve and the way back.
// That is elsewhere only if postsolve mends it for a blocked row.
func throughPostsolve(stage *trace.Stage, y []float64) []float64 {
	if stage == nil {
		return y
	}
	x, err := stage.Values(y)
	if err != nil {
		return y
	}
	return stage.Forward(x)
}

// keepOneAsGood judges a turn that may cut off feasible points.
func (t *trial) keepOneAsGood(ctx context.Context, next *trace.Stage, step int) *finding {
	best, goal := bestOf(t.model, t.points)
	var kept [][]float64
	if next.Model != nil {
		m := integral(next)
		for _, x := range t.points {
			if y := clamped(m, next.Forward(x)); mip.Check(m, y, mip.Tolerances{}) == nil {
				image, found := t.postsolve(next, y, step)
				if found != nil {
					return found
				}
				kept = append(kept, image)
			}
		}
	}
	t.points = kept
	if _, value := bestOf(t.model, kept); !isWorse(value, goal) {
		return nil
	}
	other := t.replace(ctx, next, best, goal)
	owedToTolerance := t.isBeyondExact(goal) || isNear(other.bound, goal, blunt) && isBlunt(t.model, best)
	if other.rulesOut(goal) && !owedToTolerance {
		return &finding{
			symptom: fmt.Sprintf("no point is left as good as %s: %s", describe(t.model, best), t.tell(other)),
			witness: best, good: t.steps, bad: step,
			shows: func(ctx context.Context, s *trace.Stage) bool { return t.replace(ctx, s, best, goal).rulesOut(goal) },
		}
	}
	if other.point != nil {
		image, found := t.postsolve(next, other.point, step)
		if found != nil {
			return found
		}
		t.points = append(t.points, image)
	}
	if _, value := bestOf(t.model, t.points); isWorse(value, goal) && other.status != mip.Unbounded && t.carried.doubt == "" {
		t.carried = doubtf("no point as good as the reference was found after step %d", step)
	}
	return nil
}

// postsolve maps y, a feasible point of the stage after the given step, to the original
// model. It is a finding if the result is not feasible there, or is worse.
func (t *trial) postsolve(stage *trace.Stage, y []float64, step int) ([]float64, *finding) {
	x, err := t.restore(stage, y)
	if err != nil {
		return nil, t.gained(x, err, step)
	}
	return x, nil
}

func (t *trial) restore(stage *trace.Stage, y []float64) ([]float64, error) {
	x, err := stage.Values(y)
	if err != nil {
		return nil, err
	}
	if err := mip.Check(t.model, x, mip.Tolerances{}); err != nil {
		return x, err
	}
	if isWorse(objective(t.model, x), objective(stage.Model, y)) {
		return x, fmt.Errorf("the objective was %.10g before postsolve", stage.Model.Objective(y))
	}
	return x, nil
}

// gained is the finding that postsolve gave the flawed point x. The step to blame is
// the first that admits it: a later, sound one may be what made it optimal.
func (t *trial) gained(x []float64, flaw error, step int) *finding {
	return &finding{
		symptom: fmt.Sprintf("a feasible point of the reduced model postsolves to %s, where %v", describe(t.model, x), flaw),
		witness: x, bad: step,
		shows: func(_ context.Context, s *trace.Stage) bool {
			if s.Model == nil {
				return false
			}
			y := s.Forward(x)
			if mip.Check(s.Model, y, mip.Tolerances{}) != nil {
				return false
			}
			_, err := t.restore(s, y)
			return err != nil
		},
	}
}

// integral returns the stage's model with its implied integers declared.
func integral(s *trace.Stage) *mip.Model {
	if !slices.Contains(s.Implied, true) {
		return s.Model
	}
	m := *s.Model
	m.Integer = slices.Clone(m.Integer)
	for j, implied := range s.Implied {
		m.Integer[j] = m.Integer[j] || implied
	}
	return &m
}

// named is integral with the original's names.
func named(s *trace.Stage) *mip.Model {
	m := *integral(s)
	m.ColNames, m.RowNames = s.Names()
	return &m
}

// clamped moves the values of y that are outside their bounds onto them.
func clamped(m *mip.Model, y []float64) []float64 {
	for j, v := range y {
		if v < m.ColLower[j]-tolerance || v > m.ColUpper[j]+tolerance {
			y[j] = max(m.ColLower[j], min(m.ColUpper[j], v))
		}
	}
	return y
}

func isNear(a, b, margin float64) bool { return math.Abs(a-b) <= margin*max(1, math.Abs(b)) }

// describe names a point of the original model in a message.
func describe(m *mip.Model, x []float64) string {
	if len(x) != m.NumCols() {
		return "nothing"
	}
	if len(x) == 0 || len(x) > maxDescribed {
		return fmt.Sprintf("a point of objective %.10g", m.Objective(x))
	}
	values := make([]string, len(x))
	for j, v := range x {
		values[j] = fmt.Sprintf("%s = %.10g", m.ColName(j), v+0)
	}
	return fmt.Sprintf("(%s) of objective %.10g", strings.Join(values, ", "), m.Objective(x)+0)
}
