package bnb_test

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func readModel(t *testing.T, path string) *mip.Model {
	t.Helper()
	m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Each of these models misleads a solver that takes its round-off for granted.
func TestModelsWithHardNumbers(t *testing.T) {
	for file, want := range map[string]float64{
		"wide-integers-bad-cut.lp": -312, "root-closed-wrongly.lp": -10020339, "free-integers-large-coefficients.lp": -528,
		"branching-panic.mps": -59999999775, "one-node-for-ever.lp": -10000244, "gap-zero-forgiven.mps": -56013252,
		"big-objective-constant.lp": 5000000000034, "tiny-costs-1e-9.lp": 3.82e-07, "budget-one-cent-over.lp": 242,
		"two-equations-1e13-odd.lp": math.NaN(),
	} {
		m := readModel(t, filepath.Join("testdata", "faults", file))
		for seed := range uint64(4) {
			options := bnb.Options{Tolerances: exact(), Seed: seed, NoPresolve: seed%2 == 1, NodeLimit: 20_000}
			switch result := mustSolve(t, m, options); {
			case math.IsNaN(want):
				if result.Status != mip.Infeasible {
					t.Errorf("%s, seed %d: the status is %v", file, seed, result.Status)
				}
			case result.Status != mip.Optimal || math.Abs(result.Solution.Objective-want) > 1e-15*math.Abs(want):
				t.Errorf("%s, seed %d: %v at %v, want %v", file, seed, result.Status, result.Solution, want)
			}
		}
	}
}

// The costs are thousandths but for their last digits, which add up to over a hundredth of one at the only solution.
func TestDriftingCostsGiveTheObjectiveNoSteps(t *testing.T) {
	const optimum = 445225174.0490122
	m := readModel(t, filepath.Join("testdata", "faults", "drifting-steps.mps"))
	result := mustSolve(t, m, bnb.Options{Tolerances: exact(), NoPresolve: true, HasCutoff: true, Cutoff: optimum + 5e-4})
	if result.Status != mip.Optimal || result.Bound > optimum+1e-6 {
		t.Errorf("%v with the bound %v", result.Status, result.Bound)
	}
}

// The optimum is 1e-9 of its terms, whose last digits presolve's substitutions move.
func TestACutoffPaysForTheRoundOffOfPresolve(t *testing.T) {
	const optimum = -6.9999998989515e-05
	m := readModel(t, filepath.Join("testdata", "faults", "cancelling-costs.mps"))
	for cutoff, want := range map[float64]mip.Status{optimum: mip.Optimal, optimum - 1e-8: mip.ObjectiveLimit} {
		if result := mustSolve(t, m, bnb.Options{HasCutoff: true, Cutoff: cutoff}); result.Status != want {
			t.Errorf("with the cutoff %v: %v, want %v", cutoff, result.Status, want)
		}
	}
}

// The bounds allow terms whose round-off is over 1, but the optimum's are small.
func TestWideBoundsDoNotWidenACutoff(t *testing.T) {
	var b mip.Builder
	x, y := b.Integer("x", 0, 1e12, 1000.5), b.Continuous("y", 0, 1e12, 700.1)
	b.AtLeast("", 2.5, x.Times(2), y.Times(1))
	const optimum = 1000.5 + 700.1/2
	for cutoff, want := range map[float64]mip.Status{optimum: mip.Optimal, optimum - 1e-3: mip.ObjectiveLimit} {
		for _, noPresolve := range []bool{false, true} {
			if result := mustSolve(t, mustBuild(t, &b), bnb.Options{HasCutoff: true, Cutoff: cutoff, NoPresolve: noPresolve}); result.Status != want {
				t.Errorf("with the cutoff %v: %v, want %v", cutoff, result.Status, want)
			}
		}
	}
}

// Each rounding in this model moves two integers of range 2e7 by one unit.
func TestADiveDoesNotCreepAlongAWideColumn(t *testing.T) {
	m := readModel(t, filepath.Join("testdata", "faults", "creeping-dive.mps"))
	result := mustSolve(t, m, bnb.Options{
		Tolerances: exact(), Seed: 3, NoPresolve: true, Emphasis: bnb.EmphasizeFeasibility, Parameters: longLP(), NodeLimit: 1, WorkLimit: 0.1,
	})
	if result.Status == mip.WorkLimit {
		t.Errorf("the root used up its work, in %d iterations", result.LPIterations)
	}
}

// Fresh duals flip a column of range 2e8 here, and the dual method then repeats the same four pivots.
func TestBoundFlipsDoNotCycle(t *testing.T) {
	const optimum = 124499629
	m := readModel(t, filepath.Join("testdata", "faults", "cycling-flips.mps"))
	for _, hasCutoff := range []bool{false, true} {
		result := mustSolve(t, m, bnb.Options{Tolerances: exact(), Seed: 1, NoPresolve: true, HasCutoff: hasCutoff, Cutoff: optimum, NodeLimit: 20})
		if result.Status != mip.Optimal || result.Solution.Objective != optimum || result.LPIterations > 1000 {
			t.Errorf("cutoff %v: %v at %v after %d iterations", hasCutoff, result.Status, result.Solution, result.LPIterations)
		}
	}
}

// In each model an equation of rounded numbers, times a large factor, would be added to another row.
func TestARowPaysForTheRoundOffThatItInherits(t *testing.T) {
	for file, want := range map[string]float64{"cancelled-side.mps": 6546854 + 2.0/3, "noisy-side.mps": 1428797899, "swollen-row.mps": -69597074.27852954} {
		m := readModel(t, filepath.Join("testdata", "faults", file))
		for _, skip := range []string{"", "probing"} {
			result := mustSolve(t, m, bnb.Options{Tolerances: exact(), Parameters: map[string]string{"presolve/skip": skip}})
			if result.Solution == nil || math.Abs(result.Solution.Objective-want) > 1e-4 || m.Sense.Sign()*(result.Bound-want) > 1e-14*math.Abs(want) {
				t.Errorf("%s without %q: %v at %v with the bound %v, want %v", file, skip, result.Status, result.Solution, result.Bound, want)
			}
		}
	}
}

func TestAConstantOrAFactorLeavesTheOptimum(t *testing.T) {
	m := branchy(t, 1, 12)
	want := mustSolve(t, m, bnb.Options{Tolerances: exact()}).Solution.Objective
	for _, factor := range []float64{1e-9, 1e-4, 1, 1e5, 1e9} {
		for _, constant := range []float64{0, -3e9, 7e15} {
			changed := m.Clone()
			changed.Offset += constant
			for j := range changed.Cost {
				changed.Cost[j] *= factor
			}
			result := mustSolve(t, changed, bnb.Options{Tolerances: exact()})
			if result.Status != mip.Optimal || math.Abs(m.Objective(result.Solution.Values)-want) > 1e-9 {
				t.Errorf("factor %v, constant %v: %v at %v, want %v", factor, constant, result.Status, result.Solution, want)
			}
		}
	}
}

func TestThePlanShowsNoRoundOff(t *testing.T) {
	m := readModel(t, "../examples/brewery.lp")
	for seed := range uint64(6) {
		options := bnb.Options{Seed: seed, NoPresolve: seed%3 == 2}
		if seed%2 == 1 {
			options.Tolerances = exact()
		}
		solution := mustSolve(t, m, options).Solution
		if solution.Objective != 12725 {
			t.Errorf("seed %d: the objective is %v", seed, solution.Objective)
		}
		for j, v := range solution.Values {
			if text := strconv.FormatFloat(v, 'f', -1, 64); len(text) > 8 || v < m.ColLower[j] || v > m.ColUpper[j] {
				t.Errorf("seed %d: %s is %s", seed, m.ColName(j), text)
			}
		}
	}
}

func TestAPanicKeepsTheIncumbentAndTheSearch(t *testing.T) {
	m := branchy(t, 3, 19)
	answer := optimumOf(t, m)
	for _, threads := range []int{1, 3} {
		for _, after := range []int{2, 4} {
			options := bnb.Options{Tolerances: exact(), Threads: threads, Skip: withoutHeuristics()}
			failing, calls := options, 0
			failing.Checkpoint = func(state []byte) { options.Resume = state }
			failing.Progress = func(p bnb.Progress) {
				if p.Found != nil {
					if calls++; calls == after {
						panic("out of order")
					}
				}
			}
			result, err := bnb.Solve(t.Context(), m, failing)
			if err == nil || !strings.Contains(err.Error(), "out of order") {
				t.Fatalf("%d threads: got %v after %d incumbents", threads, err, calls)
			}
			if result.Solution == nil || options.Resume == nil {
				t.Fatalf("%d threads: the solution is %v, and the checkpoint has %d bytes", threads, result.Solution, len(options.Resume))
			}
			verify(t, m, answer, options)
		}
	}
}

func TestAPanicOnAnyThreadIsAnError(t *testing.T) {
	m := branchy(t, 3, 19)
	for after := 1; after <= 8; after++ {
		calls := 0
		options := bnb.Options{Tolerances: exact(), Threads: 4, Skip: withoutHeuristics(), Lazy: func([]float64) []mip.Row {
			if calls++; calls >= after {
				panic("out of order")
			}
			return nil
		}}
		if _, err := bnb.Solve(t.Context(), m, options); (err != nil) != (calls >= after) {
			t.Errorf("a panic at call %d of %d gives %v", after, calls, err)
		}
	}
}

func TestAModelWithoutColumnsHasItsConstant(t *testing.T) {
	for _, plain := range []bool{false, true} {
		result := mustSolve(t, mustBuild(t, &mip.Builder{Offset: 3}), bnb.Options{NoPresolve: plain})
		if result.Status != mip.Optimal || result.Solution.Objective != 3 {
			t.Errorf("got %+v", result)
		}
	}
}

// In these, the last digits of decimal coefficients are magnified by duals or by tightening, or the simplex method cycles on them.
func TestModelsWithRoundedData(t *testing.T) {
	checkSeeds(t, map[string][]uint64{
		"knapsacks":        {12347},
		"large-objectives": {1048867, 2000805},
		"nearly-parallel":  {15908, 25684, 29103, 36682, 507464, 513652, 1018351, 15018860},
		"products":         {501937, 513741, 15015626},
	})
}

// In these, a row's round-off decides whether a continuous column has any room.
func TestRoundOffOfALargeSidePinsNoColumn(t *testing.T) {
	checkSeeds(t, map[string][]uint64{"products": {24223494}, "pins": {736, 3032, 7730, 8134, 9646}})
}

// The cheapest cost is that of a fixed column, and presolve's bound is further off than that cost allows.
func TestTheMarginOfNoGapCountsFixedColumns(t *testing.T) {
	checkSeeds(t, map[string][]uint64{"pins": {25900}})
}

// The simplex method stops here with a free nonbasic column, whose cost the bound once left out.
func TestUnfinishedBoundCountsFreeColumns(t *testing.T) {
	checkSeeds(t, map[string][]uint64{"sos": {18003526}, "indicators": {18001025, 18001703}})
}

// checkSeeds runs the tester of false claims on some models of each family.
func checkSeeds(t *testing.T, byFamily map[string][]uint64) {
	t.Helper()
	report := func(c *claims.Case, outcomes []claims.Outcome) {
		for _, o := range outcomes {
			if o.Fault != nil {
				t.Errorf("%s (%v): %v", c.Model.Name, o.Setting, o.Fault)
			}
		}
	}
	for family, seeds := range byFamily {
		for _, seed := range seeds {
			config := claims.Config{First: seed, Family: family, Models: 1, Timeout: *claimTimeout, Report: report}
			if _, err := claims.Run(t.Context(), config, solveForClaims); err != nil {
				t.Fatal(err)
			}
		}
	}
}
