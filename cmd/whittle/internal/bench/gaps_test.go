package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

var nearly = cmpopts.EquateApprox(1e-9, 0)

func gapsOf(primal, dual, primalIntegral, dualIntegral float64, first *float64) Gaps {
	return Gaps{&primal, &dual, &primalIntegral, &dualIntegral, first}
}

func TestGap(t *testing.T) {
	for _, test := range [][3]float64{{125, 100, 0.2}, {-80, -100, 0.2}, {-1, 100, 1}, {0, 0, 0}, {1e-12, 0, 0}, {3, 0, 1}, {1e308, -1e308, 1}} {
		if got := gap(&test[0], &test[1]); got != test[2] {
			t.Errorf("the gap of %g to %g is %g, want %g", test[0], test[1], got, test[2])
		}
	}
}

func TestMeasureGaps(t *testing.T) {
	run := func(status string, seconds float64, objective, bound *float64, logged ...Point) Run {
		r := Run{Status: status, Seconds: seconds, Objective: objective, Bound: bound}
		r.setTrajectory(logged)
		return r
	}
	wrong := run(optimal, 1, new(1.0), nil)
	wrong.Verdict = Wrong
	hundred, fifty := run(timeLimit, 10, new(100.0), nil), run(timeLimit, 10, new(50.0), nil)
	atBest, halfway, nothing := gapsOf(0, 1, 1, 1, new(10.0)), gapsOf(0.5, 1, 1, 1, new(10.0)), gapsOf(1, 1, 1, 1, nil)
	proved := Reference{Status: optimal, Objective: new(100.0)}
	for _, test := range []struct {
		name      string
		reference Reference
		runs      []Run
		want      []Gaps
	}{
		{"solved, with no bound", proved, []Run{run(optimal, 4, new(100.0), nil, Point{2, new(200.0), new(75.0)})}, []Gaps{gapsOf(0, 0, 0.3, 0.25, new(2.0))}},
		{"stopped early", proved, []Run{run("node_limit", 2, new(200.0), new(75.0))}, []Gaps{gapsOf(0.5, 0.25, 0.6, 0.4, new(2.0))}},
		{"ended late", proved, []Run{run(timeLimit, 12, new(200.0), nil)}, []Gaps{gapsOf(0.5, 1, 1, 1, new(12.0))}},
		{"killed", proved, []Run{run(killed, 16, nil, nil, Point{5, new(200.0), nil})}, []Gaps{gapsOf(0.5, 1, 0.75, 1, new(5.0))}},
		{"the least found", Reference{Status: unknown}, []Run{hundred, fifty, wrong}, []Gaps{halfway, atBest, nothing}},
		{"the greatest found", Reference{Status: unknown, Maximize: true}, []Run{hundred, fifty}, []Gaps{atBest, halfway}},
		{"the listed value stands", Reference{Status: feasible, Objective: new(50.0)}, []Run{hundred}, []Gaps{halfway}},
		{"the listed value is beaten", Reference{Status: feasible, Objective: new(200.0)}, []Run{hundred}, []Gaps{atBest}},
		{"feasible, with no value", Reference{Status: feasible}, []Run{run(timeLimit, 10, nil, new(1.0))}, []Gaps{nothing}},
		{"perhaps infeasible", Reference{Status: unknown}, []Run{run(timeLimit, 10, nil, new(1.0))}, []Gaps{{}}},
		{"infeasible", Reference{Status: infeasible}, []Run{wrong}, []Gaps{{}}},
		{"unbounded", Reference{Status: unknown}, []Run{hundred, run(unbounded, 1, nil, nil)}, []Gaps{{}, {}}},
	} {
		results := Results{Settings: Settings{TimeLimit: 10}, Runs: test.runs}
		for k := range results.Runs {
			results.Runs[k].Reference = &test.reference
		}
		results.measureGaps()
		for k, want := range test.want {
			if diff := cmp.Diff(want, results.Runs[k].Gaps, nearly); diff != "" {
				t.Errorf("%s, run %d: %s", test.name, k, diff)
			}
		}
	}
}

const goldenWithGaps = "testdata/results-v1-gaps.json"

func load(t *testing.T, path string) *Results {
	t.Helper()
	results, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestGoldenResultsWithGaps(t *testing.T) {
	results, path := load(t, goldenWithGaps), filepath.Join(t.TempDir(), "results.json")
	// The infeasible model is left out. The first solution comes after 2 s, and never: √(3·17) - 1.
	if diff := cmp.Diff(gapsOf(0.5, 0.25, 0.59375, 0.5, new(6.141428428543)), results.Summaries()[0].Gaps, nearly); diff != "" {
		t.Error(diff)
	}
	if err := results.Save(path); err != nil {
		t.Fatal(err)
	}
	original, _ := os.ReadFile(goldenWithGaps)
	if saved, _ := os.ReadFile(path); string(saved) != string(original) {
		t.Errorf("saved as\n%s", saved)
	}

	results.Runs[0].Trajectory[0].Seconds = 5
	if err := results.Save(path); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "out of order") {
		t.Errorf("a trajectory that goes back in time gives %v", err)
	}
}

func TestCompareGaps(t *testing.T) {
	for _, test := range []struct {
		name, before            string
		beforeLimit, afterLimit float64
		wantAfter, wantBefore   Gaps
	}{
		{
			"older results have final gaps only", golden, 16, 16,
			gapsOf(0.5, 0.25, 0.59375, 0.5, new(6.141428428543)), Gaps{PrimalGap: new(0.0), DualGap: new(0.0)},
		},
		{
			"and none at a shorter limit", golden, 16, 3,
			gapsOf(0.5, 0.25, 11.0/12, 1, new(2.464101615138)), Gaps{},
		},
		{
			"a trajectory is cut at the shorter limit", goldenWithGaps, 16, 3,
			gapsOf(0.5, 0.25, 11.0/12, 1, new(2.464101615138)), gapsOf(0.75, 1, 11.0/12, 1, new(2.464101615138)),
		},
	} {
		before, after := load(t, test.before), load(t, goldenWithGaps)
		before.Settings.TimeLimit, after.Settings.TimeLimit = test.beforeLimit, test.afterLimit
		both, err := Compare(before, after)
		if err != nil {
			t.Fatal(err)
		}
		summaries := both.Summaries()
		if diff := cmp.Diff([]Gaps{test.wantAfter, test.wantBefore}, []Gaps{summaries[0].Gaps, summaries[1].Gaps}, nearly); diff != "" {
			t.Errorf("%s: %s", test.name, diff)
		}
	}
}
