package presolve_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/presolve"
)

// TestEditsOfUsersRulesAreUndone audits one sound rule for each edit.
func TestEditsOfUsersRulesAreUndone(t *testing.T) {
	rules := []presolve.Rule{
		{Name: "my-singleton", Row: func(p *presolve.Problem, i int) {
			if row := p.Row(i); len(row) == 1 && row[0].Value == 1 {
				lower, upper := p.Sides(i)
				p.Tighten(row[0].Index, lower, upper)
				p.RemoveRow(i)
			}
		}},
		{Name: "my-split", Row: func(p *presolve.Problem, i int) {
			if lower, upper := p.Sides(i); lower < upper && !math.IsInf(upper-lower, 1) {
				p.AddRow(p.Row(i), math.Inf(-1), upper)
				p.SetSides(i, lower, math.Inf(1))
			}
		}},
		{Name: "my-conflict", Row: func(p *presolve.Problem, i int) {
			lower, _ := p.Sides(i)
			if _, most := p.Activity(i); most < lower-0.1 {
				p.Infeasible()
			}
		}},
		{Name: "my-substitution", Row: func(p *presolve.Problem, i int) {
			lower, upper := p.Sides(i)
			if row := p.Row(i); lower == upper && len(row) > 1 && !p.IsInteger(row[0].Index) && row[0].Value == 1 && len(p.Column(row[0].Index)) == 1 {
				p.Substitute(row[0].Index, i)
			}
		}},
		{Name: "my-empty-column", CutsFeasible: true, Column: func(p *presolve.Problem, j int) {
			switch lower, _ := p.Bounds(j); {
			case len(p.Column(j)) > 0 || p.Cost(j) < 0.01:
			case math.IsInf(lower, -1):
				p.Unbounded()
			case lower == math.Round(lower):
				p.Fix(j, lower)
			}
		}},
		{Name: "my-twins", CutsFeasible: true, Sweep: func(p *presolve.Problem) {
			for j := range p.NumCols() {
				for k := range j {
					if !p.IsInteger(j) && !p.IsInteger(k) && p.Cost(j) == p.Cost(k) && slices.Equal(p.Column(j), p.Column(k)) {
						p.Merge(j, k, 1)
					}
				}
			}
		}},
	}
	report, err := audit.Random(t.Context(), 2000, audit.Options{Extra: rules})
	if err != nil {
		t.Fatal(err)
	}
	if err := report.Err(); err != nil {
		t.Error(err)
	}
}

func TestMisuseByARuleIsAnError(t *testing.T) {
	m := parse(t, "x + y; st; x + 2 y >= 1; general; x")
	for want, sweep := range map[string]func(*presolve.Problem){
		"there is no row 1":         func(p *presolve.Problem) { p.Row(1) },
		"there is no column -1":     func(p *presolve.Problem) { p.Bounds(-1) },
		"there is no row 2":         func(p *presolve.Problem) { p.RowName(2) },
		"there is no column 2":      func(p *presolve.Problem) { p.ColName(2) },
		"NaN is no usable number":   func(p *presolve.Problem) { p.SetCoefficient(0, 0, math.NaN()) },
		"+Inf is no usable number":  func(p *presolve.Problem) { p.Tighten(0, math.Inf(1), math.Inf(1)) },
		"row 0 is no equation":      func(p *presolve.Problem) { p.Substitute(0, 0) },
		"cannot absorb 0.5":         func(p *presolve.Problem) { p.Merge(0, 1, 0.5) },
		"has a column twice":        func(p *presolve.Problem) { p.AddRow(slices.Repeat(p.Row(0), 2), 0, 1) },
		"column 0 has been removed": func(p *presolve.Problem) { row := p.Row(0); p.Fix(0, 1); p.AddRow(row, 0, 1) },
	} {
		options := presolve.Options{Extra: []presolve.Rule{{Name: "mine", Sweep: sweep}}, Only: []string{"mine"}}
		if _, err := presolve.Run(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestUsersRulesAreChosenByName(t *testing.T) {
	m, idle := parse(t, "x; st; x >= 1"), func(*presolve.Problem) {}
	mine := presolve.Rule{Name: "mine", Sweep: idle}
	for _, c := range []struct {
		options presolve.Options
		want    int
	}{
		{presolve.Options{}, len(presolve.Rules()) + 1},
		{presolve.Options{Skip: []string{"mine"}}, len(presolve.Rules())},
		{presolve.Options{Only: []string{"mine", "gcd"}}, 2},
		{presolve.Options{Only: []string{"mine"}, Duals: true}, 0},
	} {
		c.options.Extra = []presolve.Rule{mine}
		if got := len(run(t, m, c.options).Rules); got != c.want {
			t.Errorf("only %v, skip %v: %d rules, want %d", c.options.Only, c.options.Skip, got, c.want)
		}
	}
	for _, bad := range [][]presolve.Rule{{mine, mine}, {{Name: "gcd", Sweep: idle}}, {{Name: "a,b", Sweep: idle}}, {{Name: "empty"}}} {
		if _, err := presolve.Run(t.Context(), m, presolve.Options{Extra: bad}); err == nil {
			t.Errorf("rule %s was accepted", bad[0].Name)
		}
	}
}

func TestARuleReadsNames(t *testing.T) {
	for _, c := range []struct{ rows, cols, want []string }{
		{[]string{"demand"}, []string{"x", "y"}, []string{"demand", "added1", "x", "y"}},
		{[]string{"added1"}, []string{"", "y"}, []string{"added1", "added_1", "C0", "y"}},
		{nil, nil, []string{"R0", "added1", "C0", "C1"}},
	} {
		m := parse(t, "x + y; st; x + 2 y >= 1")
		m.RowNames, m.ColNames = c.rows, c.cols
		var got []string
		read := func(p *presolve.Problem) {
			if got == nil {
				p.AddRow(p.Row(0), 1, math.Inf(1))
				p.RemoveRow(0)
				p.Fix(0, 0)
				got = []string{p.RowName(0), p.RowName(1), p.ColName(0), p.ColName(1)}
			}
		}
		run(t, m, presolve.Options{Extra: []presolve.Rule{{Name: "mine", Sweep: read}}, Only: []string{"mine"}})
		if !slices.Equal(got, c.want) {
			t.Errorf("the names are %q, want %q", got, c.want)
		}
	}
}
