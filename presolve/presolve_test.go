package presolve_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func TestBadArgumentsAreErrors(t *testing.T) {
	integer := parse(t, "x; st; x + y >= 1; general; x")
	for want, call := range map[string]struct {
		m       *mip.Model
		options presolve.Options
	}{
		"nil":          {},
		`no rule "no"`: {integer, presolve.Options{Skip: []string{"no"}}},
		"Effort is -1": {integer, presolve.Options{Effort: -1}},
		"no duals":     {integer, presolve.Options{Duals: true}},
	} {
		if _, err := presolve.Run(context.Background(), call.m, call.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one about %s", err, want)
		}
	}
	record := run(t, integer.Relaxation(), presolve.Options{Only: []string{"empty-row"}, Duals: true}).Record
	for _, solution := range []*mip.Solution{
		nil, {Values: []float64{1}}, {Values: []float64{1, math.NaN()}}, {Values: []float64{1, 0}, Duals: []float64{1, 2}},
	} {
		if _, err := record.Solution(solution); err == nil {
			t.Errorf("no error for %+v", solution)
		}
	}
}

func TestRunIsRepeatableAndLeavesTheModelAlone(t *testing.T) {
	for seed := range uint64(12) {
		m := testmodel.Medium(seed)
		before := m.Clone()
		first, second := run(t, m, presolve.Options{}), run(t, m, presolve.Options{})
		if !reflect.DeepEqual(m, before) || !reflect.DeepEqual(first.Model, second.Model) {
			t.Errorf("seed %d: the model changed, or two runs differ", seed)
		}
	}
}

func TestEndedContextGivesAValidResult(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	for seed := range uint64(100) {
		m := testmodel.Random(seed, testmodel.Options{})
		result, err := presolve.Run(ctx, m, presolve.Options{})
		if err == nil {
			err = verify(m, testmodel.Solve(m), result, rand.New(rand.NewPCG(seed, 3)))
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// endingContext ends after it has been asked so many times.
type endingContext struct {
	context.Context
	looks int
}

func (c *endingContext) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

// TestContextMayEndAnywhere ends it at ever later looks, on models that are built anyway and on one that is too large for that.
func TestContextMayEndAnywhere(t *testing.T) {
	large := shapes[0].model(t, 120_000)
	for _, m := range []*mip.Model{shapes[0].model(t, 1000), shapes[2].model(t, 1000), large} {
		// Setting every column is feasible in the cover, and clearing every one in the knapsacks.
		feasible := slices.Repeat([]float64{max(0, math.Copysign(1, m.Cost[0]))}, m.NumCols())
		for looks := 0; looks < 400; looks += 1 + looks/2 {
			options := presolve.Options{Skip: []string{"dual-fixing", "dominated-columns", "set-covering", "components", "duplicate-columns"}}
			result, err := presolve.Run(&endingContext{t.Context(), looks}, m, options)
			if err != nil || result.Model.Validate() != nil {
				t.Fatalf("after %d looks: %v, %v", looks, err, result.Model.Validate())
			}
			x, err := result.Record.Values(result.Record.Forward(feasible))
			if err != nil || mip.Check(m, x, mip.Tolerances{}) != nil {
				t.Fatalf("after %d looks: %v, %v", looks, err, mip.Check(m, x, mip.Tolerances{}))
			}
			if m == large && (!result.Stopped || result.Model.NumNonzeros() != m.NumNonzeros()) {
				t.Fatalf("after %d looks the large model is not handed back", looks)
			}
		}
	}
}

func TestForwardKeepsFeasiblePoints(t *testing.T) {
	var options presolve.Options
	for _, r := range presolve.Rules() {
		if r.CutsFeasible {
			options.Skip = append(options.Skip, r.Name)
		}
	}
	for seed := range uint64(500) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: true})
		answer, result := testmodel.Solve(m), run(t, m, options)
		if answer.Values == nil {
			continue
		}
		if err := mip.Check(result.Model, result.Record.Forward(answer.Values), mip.Tolerances{}); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, describe(m, result))
		}
	}
}

func TestForwardSumsMergedColumns(t *testing.T) {
	m := parse(t, "x + 2 y + z; st; x + 2 y + z >= 3; z >= 0.1; bounds; x <= 4; y <= 4; z <= 1")
	record := run(t, m, presolve.Options{Only: []string{"duplicate-columns"}}).Record
	if got := record.Forward([]float64{1, 2, 0.5}); !reflect.DeepEqual(got, []float64{5, 0.5}) {
		t.Errorf("got %v, want [5 0.5]", got)
	}
}

// TestSmallViolationsStaySmall moves the continuous columns of a reduced optimum a little off.
func TestSmallViolationsStaySmall(t *testing.T) {
	const nudge, allowed = 1e-9, 1e-6
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		random := rand.New(rand.NewPCG(seed, 4))
		m := testmodel.Random(seed, testmodel.Options{Feasible: true, MaxRows: 14, MaxCols: 14})
		rescale(m, random)
		result := run(t, m, presolve.Options{})
		if result.Status == presolve.Infeasible {
			t.Fatalf("seed %d: a feasible model is called infeasible\n%s", seed, describe(m, result))
		}
		if result.Model == nil {
			continue
		}
		point := testmodel.Solve(widened(result.Model))
		if point.Status == mip.Infeasible {
			t.Fatalf("seed %d: the reduced model lost every point\n%s", seed, describe(m, result))
		}
		if point.Status != mip.Optimal || slices.ContainsFunc(point.Values, func(v float64) bool { return math.Abs(v) > 1e6 }) {
			continue
		}
		for j, integer := range result.Model.Integer {
			if !integer {
				point.Values[j] += nudge * (2*random.Float64() - 1)
			}
		}
		if mip.Check(result.Model, point.Values, mip.Tolerances{Feasibility: allowed / 10}) != nil {
			continue // a large coefficient made the violation large before postsolve
		}
		x, err := result.Record.Values(point.Values)
		if err == nil {
			err = mip.Check(m, x, mip.Tolerances{Feasibility: allowed})
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, describe(m, result))
		}
	}
}

func TestCrossedSidesAreBlamedOnNoRule(t *testing.T) {
	m := &mip.Model{
		Cost: []float64{1}, ColLower: []float64{0}, ColUpper: []float64{2}, Integer: []bool{false},
		RowLower: []float64{1 + 1e-8}, RowUpper: []float64{1}, RowNames: []string{"row"},
		Matrix: mip.Matrix{Start: []int32{0, 1}, Index: []int32{0}, Value: []float64{1}},
	}
	// The second run is left with no rule at all.
	for _, options := range []presolve.Options{{}, {Only: []string{"probing"}, Duals: true}} {
		story, err := run(t, m, options).Explain("row")
		if err != nil || len(story) == 0 || story[0].Rule != "crossed-bounds" {
			t.Errorf("with %+v: got %v, %v", options, story, err)
		}
	}
}
