package bench

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func TestJudge(t *testing.T) {
	var (
		hundred = miplib.Reference{Status: mip.Optimal, Feasible: true, Objective: 100}
		best    = miplib.Reference{Feasible: true, Objective: 100}
		none    = miplib.Reference{Status: mip.Infeasible, Objective: math.NaN()}
		unknown = miplib.Reference{Objective: math.NaN()}
	)
	for k, test := range []struct {
		reference miplib.Reference
		traits    string
		run       Run
		want      Verdict
	}{
		{hundred, "", Run{Status: optimal, Objective: new(100.005)}, Solved},
		{hundred, "lp", Run{Status: optimal, Objective: new(100.005)}, Wrong},
		{hundred, "", Run{Status: optimal, Objective: new(101.0)}, Wrong},
		{hundred, "gap", Run{Status: optimal, Objective: new(101.0), Bound: new(99.0)}, Unsolved},
		{hundred, "", Run{Status: optimal, Objective: new(100.0), Seconds: 11}, Unsolved},
		{hundred, "", Run{Status: optimal}, Wrong},
		{hundred, "", Run{Status: timeLimit, Objective: new(101.0), Bound: new(99.0)}, Unsolved},
		{hundred, "max", Run{Status: timeLimit, Objective: new(101.0)}, Wrong},
		{hundred, "max", Run{Status: timeLimit, Objective: new(99.0), Bound: new(101.0)}, Unsolved},
		{hundred, "", Run{Status: timeLimit, Objective: new(99.0)}, Wrong},
		{hundred, "", Run{Status: timeLimit, Bound: new(101.0)}, Wrong},
		{hundred, "", Run{Status: infeasible}, Wrong},
		{hundred, "", Run{Status: unbounded}, Wrong},
		{hundred, "", Run{Status: infeasibleOrUnbounded}, Wrong},
		{hundred, "", Run{Status: "numerical_trouble"}, Unsolved},
		{best, "", Run{Status: optimal, Objective: new(99.0)}, Solved},
		{best, "", Run{Status: optimal, Objective: new(101.0)}, Wrong},
		{none, "", Run{Status: infeasible}, Solved},
		{none, "", Run{Status: timeLimit, Objective: new(1.0)}, Wrong},
		{none, "", Run{Status: solvedByPresolve}, Wrong},
		{unknown, "", Run{Status: optimal, Objective: new(1.0)}, Solved},
	} {
		job := task{
			Settings: &Settings{Mode: Solve, TimeLimit: 10}, flags: []string{"--" + test.traits},
			Instance: Instance{Reference: test.reference}, maximize: test.traits == "max", hasIntegers: test.traits != "lp",
		}
		test.run.Verdict = Unsolved
		if job.judge(&test.run); test.run.Verdict != test.want {
			t.Errorf("case %d is %s (%s), want %s", k, test.run.Verdict, test.run.Note, test.want)
		}
	}
}

func TestPeerLogs(t *testing.T) {
	for _, test := range []struct {
		read func(*task, *timedLog, *Run)
		mode Mode
		log  string
		want Run
	}{
		{
			readHighs, Solve, "  Status            Time limit reached\n  Primal bound      inf\n  Dual bound  7.5\n  Nodes  5\n  LP iterations  99\n",
			Run{Status: timeLimit, Bound: new(7.5), Nodes: 5, Iterations: 99},
		},
		{
			readHighs, Relax, "Model status        : Optimal\nSimplex   iterations: 87\nObjective value     :  2.5e+03\n",
			Run{Status: optimal, Objective: new(2500.0), Iterations: 87},
		},
		{
			readHighs, Presolve, "Presolve reductions: rows 6(-9); columns 24(-3); nonzeros 74(-14)\nPresolve status: Reduced\n",
			Run{Status: reduced, Reduced: &Size{6, 24, 74}},
		},
		{
			readCoin, Solve, "Result - Optimal solution found\n\nObjective value:   7615.00\nEnumerated nodes:  46\nTotal iterations:  84\n",
			Run{Status: optimal, Objective: new(7615.0), Nodes: 46, Iterations: 84},
		},
		{
			readCoin, Solve, "Cbc0005I Partial search - best objective 1e+50 (best possible 0.00041234567), took 9 iterations and 2 nodes (2.03 seconds)\n" +
				"Result - Stopped on time limit\nNo feasible solution found\nLower bound:   0.000\n",
			Run{Status: timeLimit, Bound: new(0.00041234567)},
		},
		{
			readScip, Solve, "SCIP Status        : solving was interrupted [gap limit reached]\nSolving Nodes      : 10 (total of 12 nodes in 3 runs)\n" +
				"Primal Bound       : +3.32500000000000e+03 (177 solutions)\nDual Bound         : +3.32490000000000e+03\n" +
				"  dual LP          :       0.01        101        431       4.90\n  diving/probing LP:       0.01         68        339       4.99\n",
			Run{Status: optimal, Objective: new(3325.0), Bound: new(3324.9), Nodes: 12, Iterations: 770},
		},
		{
			readScip, Solve, "SCIP Status        : problem is solved [infeasible]\nSolving Nodes      : 3\n" +
				"Primal Bound       : +1.00000000000000e+20 (0 solutions)\nDual Bound         : +1.00000000000000e+20\n",
			Run{Status: infeasible, Nodes: 3},
		},
		{readScip, Solve, "SCIP Status        : solving was interrupted [time limit reached]\n", Run{Status: timeLimit}},
		{readScip, Solve, "error reading file <m.mps>\n", Run{}},
		{readCoin, Solve, "Problem is infeasible!\n", Run{Status: infeasible}},
		{readCoin, Relax, "DualInfeasible objective -1e+10 - 3 iterations time 0.002\n", Run{Status: unbounded, Iterations: 3}},
		{readCoin, Relax, "Stopped objective 89.5 - 27 iterations time 0.2\n", Run{Status: timeLimit, Iterations: 27}},
		{readCoin, Relax, "Segmentation fault\n", Run{}},
		{
			readPapilo, Presolve, "  reduced rows: 1\n  reduced columns: 2\n  reduced nonzeros: 3\npresolving finished after 0.25 seconds\n",
			Run{Status: reduced, Reduced: &Size{1, 2, 3}, Seconds: 0.25},
		},
	} {
		var got Run
		test.read(&task{Settings: &Settings{Mode: test.mode}}, logOf(test.log), &got)
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s\n%s", test.log, diff)
		}
	}
}

const golden = "testdata/results-v1.json"

func TestGoldenResults(t *testing.T) {
	results, err := Load(golden)
	if err != nil {
		t.Fatal(err)
	}
	// With a shift of 1, the times 1 and 7 give √(2·8) - 1; the times 3 and the limit of 15 give √(4·16) - 1.
	want := []Summary{
		{Solver: "whittle", Runs: 2, Solved: 2, Feasible: 2, Seconds: 3, Ratio: 1, PeakBytes: 9e6, Common: 1, Nodes: 10},
		{Solver: "cbc", Runs: 2, Solved: 1, Feasible: 1, Seconds: 7, Ratio: 3.0 / 7, PeakBytes: 2e7, Common: 1, Nodes: 40},
	}
	ignored := cmpopts.IgnoreFields(Summary{}, "CPUSeconds", "CPURatio", "Iterations")
	if diff := cmp.Diff(want, results.Summaries(), cmpopts.EquateApprox(1e-12, 0), ignored); diff != "" {
		t.Error(diff)
	}

	path := filepath.Join(t.TempDir(), "results.json")
	if err := results.Save(path); err != nil {
		t.Fatal(err)
	}
	original, _ := os.ReadFile(golden)
	if saved, _ := os.ReadFile(path); string(saved) != string(original) {
		t.Errorf("saved as\n%s", saved)
	}

	results.Version++
	if err := results.Save(path); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("a later version gives %v", err)
	}
}

func TestCollectTakesEachFileOnce(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"m.lp", "m.mps"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if instances, err := Collect(t.Context(), []string{dir, dir}, "", Solve); err != nil || len(instances) != 2 {
		t.Errorf("got %v, %v", instances, err)
	}
}

func TestLoadRefusesANegativeCount(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.json")
	results := Results{Version: formatVersion, Solvers: []string{whittle}, Runs: []Run{{Instance: "m", Verdict: Solved, Nodes: -500}}}
	if err := results.Save(path); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "run 1, on m") {
		t.Errorf("got %v", err)
	}
}
