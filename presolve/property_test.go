package presolve_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

var (
	models    = flag.Uint64("models", 500, "number of random models in each property test")
	firstSeed = flag.Uint64("seed", 0, "seed of the first random model")
)

// TestOptimumSurvives presolves each random model with all rules, with each rule
// alone and with a random half of them.
func TestOptimumSurvives(t *testing.T) {
	fired := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: seed%3 == 0})
		answer := testmodel.Solve(m)
		if answer.Status == mip.Unknown {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 1))
		for _, options := range ruleChoices(random) {
			result := run(t, m, options)
			changed := false
			for _, r := range result.Rules {
				if didSomething(r) {
					fired[r.Name]++
					changed = true
				}
			}
			if !changed && result.Status == presolve.Reduced {
				continue
			}
			if err := verify(m, answer, result, random); err != nil {
				t.Errorf("seed %d, only %v: %v\n%s", seed, options.Only, err, describe(m, result))
			}
		}
	}
	t.Logf("runs in which each rule fired: %v", fired)
}

func ruleChoices(random *rand.Rand) []presolve.Options {
	choices := []presolve.Options{{}}
	var half []string
	for _, r := range presolve.Rules() {
		choices = append(choices, presolve.Options{Only: []string{r.Name}})
		if random.IntN(2) == 0 {
			half = append(half, r.Name)
		}
	}
	return append(choices, presolve.Options{Only: half, Quick: true})
}

func run(tb testing.TB, m *mip.Model, options presolve.Options) *presolve.Result {
	tb.Helper()
	result, err := presolve.Run(context.Background(), m, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func didSomething(r presolve.RuleCounts) bool {
	return r != presolve.RuleCounts{Name: r.Name, Calls: r.Calls, Time: r.Time}
}

func describe(m *mip.Model, result *presolve.Result) string {
	text := testmodel.Text(m)
	for _, r := range result.Rules {
		if didSomething(r) {
			text += fmt.Sprintf("%+v\n", r)
		}
	}
	if result.Model != nil {
		text += testmodel.Text(result.Model)
	}
	return text
}

// verify checks a result against the truth about the original model.
func verify(m *mip.Model, answer testmodel.Answer, result *presolve.Result, random *rand.Rand) error {
	switch result.Status {
	case presolve.Infeasible:
		return answer.Verify(m, mip.Infeasible, nil)
	case presolve.InfeasibleOrUnbounded:
		if answer.Status == mip.Optimal {
			return errors.New("a model with an optimum was called infeasible or unbounded")
		}
		return nil
	}
	if err := result.Model.Validate(); err != nil {
		return err
	}
	// The oracle is exact, so round-off in the reduced model can cost it a point.
	reduced := result.Model
	if verifyOptimum(m, answer, result, reduced) != nil {
		reduced = widened(reduced)
		if err := verifyOptimum(m, answer, result, reduced); err != nil {
			return err
		}
	}
	if slices.Contains(result.ImpliedInteger, true) {
		if err := verifyOptimum(m, answer, result, withImpliedIntegers(widened(reduced), result)); err != nil {
			return fmt.Errorf("with the implied integers: %w", err)
		}
	}
	return verifyAnyPoint(m, result, reduced, random)
}

func verifyOptimum(m *mip.Model, answer testmodel.Answer, result *presolve.Result, reduced *mip.Model) error {
	small := testmodel.Solve(reduced)
	switch {
	case small.Status == mip.Unknown, small.Status == mip.Unbounded && answer.Status == mip.Optimal && hasFlatRay(reduced, answer):
		return nil
	case small.Status == mip.Optimal && answer.Status == mip.Unbounded && hasLostRay(reduced, small):
		return nil
	case small.Status != mip.Optimal:
		return answer.Verify(m, small.Status, nil)
	}
	x, err := result.Record.Values(small.Values)
	if err != nil {
		return err
	}
	if !testmodel.Near(small.Objective, m.Objective(x)) {
		return fmt.Errorf("the objective is %v before postsolve and %v after", small.Objective, m.Objective(x))
	}
	return answer.Verify(m, mip.Optimal, x)
}

// hasFlatRay is true if a model is unbounded by round-off alone: within a wide box it has the true optimum.
func hasFlatRay(reduced *mip.Model, answer testmodel.Answer) bool {
	inBox := testmodel.Solve(boxed(reduced, 1e5))
	return inBox.Status == mip.Unknown || inBox.Status == mip.Optimal && testmodel.Near(inBox.Objective, answer.Objective)
}

// hasLostRay is true if a model is bounded by round-off alone: a tiny margin lets it pass its optimum by far.
func hasLostRay(reduced *mip.Model, small testmodel.Answer) bool {
	inBox := testmodel.Solve(boxed(widened(reduced), 1e3))
	return inBox.Status == mip.Optimal && reduced.Sense.Sign()*(small.Objective-inBox.Objective) > 1
}

// verifyAnyPoint postsolves a point that is optimal for a random objective.
func verifyAnyPoint(m *mip.Model, result *presolve.Result, reduced *mip.Model, random *rand.Rand) error {
	other := boxed(reduced, 50)
	for j := range other.Cost {
		other.Cost[j] = float64(random.IntN(7) - 3)
	}
	point := testmodel.Solve(other)
	if point.Status != mip.Optimal {
		return nil
	}
	x, err := result.Record.Values(point.Values)
	if err != nil {
		return err
	}
	if err := mip.Check(m, x, mip.Tolerances{}); err != nil {
		return fmt.Errorf("the feasible point %v postsolves to %v: %w", point.Values, x, err)
	}
	if before, after := reduced.Objective(point.Values), m.Objective(x); m.Sense.Sign()*(after-before) > 1e-6 {
		return fmt.Errorf("postsolve worsens the objective from %v to %v", before, after)
	}
	return nil
}

func widened(m *mip.Model) *mip.Model {
	const margin = 1.0 / (1 << 36)
	wide := m.Clone()
	for i := range wide.RowLower {
		wide.RowLower[i] -= margin
		wide.RowUpper[i] += margin
	}
	for j, integer := range wide.Integer {
		if !integer {
			wide.ColLower[j] -= margin
			wide.ColUpper[j] += margin
		}
	}
	return wide
}

func boxed(m *mip.Model, radius float64) *mip.Model {
	box := m.Clone()
	for j := range box.Cost {
		box.ColLower[j], box.ColUpper[j] = math.Max(box.ColLower[j], -radius), math.Min(box.ColUpper[j], radius)
	}
	return box
}

func withImpliedIntegers(m *mip.Model, result *presolve.Result) *mip.Model {
	for j, implied := range result.ImpliedInteger {
		m.Integer[j] = m.Integer[j] || implied
	}
	return m
}
