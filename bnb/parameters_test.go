package bnb_test

import (
	"math"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/mip"
)

func TestEachParameterTakesItsDefaultAndItsExtremes(t *testing.T) {
	m := branchy(t, 1, 10)
	answer, plain, defaults := optimumOf(t, m), mustSolve(t, m, bnb.Options{}), map[string]string{}
	for _, p := range bnb.Parameters() {
		defaults[p.Name] = p.Default
		if least, most, numeric := strings.Cut(p.Range, " to "); numeric {
			verify(t, m, answer, bnb.Options{Tolerances: exact(), Threads: 2, Parameters: map[string]string{p.Name: least}})
			verify(t, m, answer, bnb.Options{Tolerances: exact(), Threads: 2, Parameters: map[string]string{p.Name: most}})
		}
	}
	if spelt := mustSolve(t, m, bnb.Options{Parameters: defaults}); spelt.Work != plain.Work {
		t.Errorf("the defaults take %v units when given, and %v when not", spelt.Work, plain.Work)
	}
}

func TestParametersTakeEffect(t *testing.T) {
	m := readModel(t, "../examples/brewery.lp")
	for _, c := range []struct{ name, value, gone string }{
		{"cuts/max-rounds", "1", "cut round 2"},
		{"restarts/limit", "0", "restart 1"},
		{"presolve/skip", "substitution, doubleton-equation", "doubleton-equation"},
		{"presolve/only", "fixed-column", "bound-tightening"},
	} {
		with := eventsOf(t, m, bnb.Options{Verbose: true, Parameters: map[string]string{c.name: c.value}})
		if without := eventsOf(t, m, bnb.Options{Verbose: true}); strings.Contains(with, c.gone) || !strings.Contains(without, c.gone) {
			t.Errorf("%s=%s does not remove %q from the log", c.name, c.value, c.gone)
		}
	}
}

func TestTheFeasibilityToleranceIsAParameter(t *testing.T) {
	var b mip.Builder
	x := b.Integer("x", 0, 1, 1)
	b.AtLeast("", 0.50005, x.Times(0.5))
	m := mustBuild(t, &b)
	loose := mustSolve(t, m, bnb.Options{Start: []float64{1}, Parameters: map[string]string{"tolerances/feasibility": "1e-3"}})
	if usual := mustSolve(t, m, bnb.Options{Start: []float64{1}}); usual.Status != mip.Infeasible || loose.Status != mip.Optimal {
		t.Errorf("%v by default, and %v with a loose tolerance", usual.Status, loose.Status)
	}
}

func TestBadControlsAreRefused(t *testing.T) {
	m := branchy(t, 1, 5)
	for want, options := range map[string]bnb.Options{
		"no parameter":        {Parameters: map[string]string{"cuts/first-allowance": "1"}},
		"from 0 to 1,":        {Parameters: map[string]string{"tree/plunge-share": "2"}},
		"must be a number":    {Parameters: map[string]string{"tree/plunge-share": "half"}},
		"no presolve rule":    {Parameters: map[string]string{"presolve/skip": "none"}},
		"not an Emphasis":     {Emphasis: 9},
		"1 priorities for":    {Priorities: make([]mip.Priority, 1)},
		"limit is negative":   {WorkLimit: math.NaN()},
		"not a finite number": {HasCutoff: true, Cutoff: math.Inf(1)},
	} {
		if _, err := bnb.Solve(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error %v lacks %q", err, want)
		}
	}
}

func TestEmphasisOnNumericsDecidesModelsThatEndInTrouble(t *testing.T) {
	decided := 0
	// About one model in 2,000 will do, so the search starts just before a known one.
	for seed := uint64(1900); seed < 10000 && decided == 0; seed++ {
		c, err := claims.Generate(seed, "nearly-parallel")
		if err != nil {
			t.Fatal(err)
		}
		options := bnb.Options{Tolerances: exact(), NodeLimit: 2000, Skip: withoutHeuristics()}
		if mustSolve(t, c.Model, options).Status != mip.NumericalTrouble {
			continue
		}
		options.Emphasis = bnb.EmphasizeNumerics
		if mustSolve(t, c.Model, options).Status == mip.Optimal {
			decided++
		}
	}
	if decided == 0 {
		t.Error("it decides none")
	}
}

func TestEmphasesShiftTheWork(t *testing.T) {
	solve := func(emphasis bnb.Emphasis) (nodes, heuristicCalls int64) {
		result := mustSolve(t, marketSplit(t), bnb.Options{Emphasis: emphasis, WorkLimit: 0.1})
		for _, name := range withoutHeuristics() {
			heuristicCalls += usageOf(result, name).Calls
		}
		return result.Nodes, heuristicCalls
	}
	nodes, calls := solve(bnb.Balanced)
	if fewer, _ := solve(bnb.EmphasizeFeasibility); 2*fewer > nodes {
		t.Errorf("the heuristics leave work for %d nodes, and by default for %d", fewer, nodes)
	}
	if _, fewer := solve(bnb.EmphasizeBound); fewer >= calls {
		t.Errorf("%d calls of heuristics, and by default %d", fewer, calls)
	}
}
