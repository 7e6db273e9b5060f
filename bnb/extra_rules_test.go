package bnb_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// splitting returns a sound rule that makes two rows of one with two sides, and counts its edits.
func splitting(edits *int) []presolve.Rule {
	return []presolve.Rule{{Name: "split", Row: func(p *presolve.Problem, i int) {
		if lower, upper := p.Sides(i); !math.IsInf(upper-lower, 1) {
			p.AddRow(p.Row(i), math.Inf(-1), upper)
			p.SetSides(i, lower, math.Inf(1))
			*edits++
		}
	}}}
}

func sweeping(sweep func(*presolve.Problem)) []presolve.Rule {
	return []presolve.Rule{{Name: "mine", Sweep: sweep}}
}

func TestExtraRulesKeepTheOptimum(t *testing.T) {
	var plain, linear, lazy int
	for seed := range uint64(300) {
		m := boxed(testmodel.Random(seed, testmodel.Options{}))
		verify(t, m, testmodel.Solve(m), bnb.Options{Tolerances: exact(), ExtraRules: splitting(&plain)})
		verifyLazily(t, m, testmodel.Solve(m), bnb.Options{Tolerances: exact(), ExtraRules: splitting(&lazy)})
		m = m.Relaxation()
		verify(t, m, testmodel.Solve(m), bnb.Options{Tolerances: exact(), ExtraRules: splitting(&linear)})
	}
	if min(plain, linear, lazy) == 0 {
		t.Errorf("the rule made %d edits, %d in linear programs and %d beside lazy rows", plain, linear, lazy)
	}
}

func TestExtraRulesAreChosenByName(t *testing.T) {
	m := testmodel.LotSizing(1)
	for _, c := range []struct {
		options       bnb.Options
		mine, builtIn bool
	}{
		{bnb.Options{}, true, true},
		{bnb.Options{Skip: []string{"mine", "restarts"}}, false, true},
		{bnb.Options{NoPresolve: true}, false, false},
		{bnb.Options{Parameters: map[string]string{"presolve/skip": "gcd, mine"}}, false, true},
		{bnb.Options{Parameters: map[string]string{"presolve/only": "mine"}}, true, false},
		{bnb.Options{Parameters: map[string]string{"presolve/only": "gcd"}}, false, false},
	} {
		ran, before := false, fmt.Sprint(c.options.Skip, c.options.Parameters)
		c.options.ExtraRules = sweeping(func(*presolve.Problem) { ran = true })
		reduced := usageOf(mustSolve(t, m, c.options), "presolve").Found > 0
		if after := fmt.Sprint(c.options.Skip, c.options.Parameters); ran != c.mine || reduced != c.builtIn || after != before {
			t.Errorf("%s became %s; the rule ran: %v; others did: %v", before, after, ran, reduced)
		}
	}
}

// namedByContent names each row after its columns.
func namedByContent(m *mip.Model) *mip.Model {
	m.ColNames, m.RowNames = make([]string, m.NumCols()), make([]string, m.NumRows())
	for j := range m.NumCols() {
		m.ColNames[j] = fmt.Sprintf("<%d>", j)
		rows, _ := m.Column(j)
		for _, i := range rows {
			m.RowNames[i] += m.ColNames[j]
		}
	}
	return m
}

func TestNamesOutliveRestartsSymmetryAndCheckpoints(t *testing.T) {
	// These rules never add a column to a row, so a row's name lists all that it holds.
	parameters := map[string]string{"presolve/only": "mine,fixed-column,redundant-row,empty-row"}
	var shrunk, added int
	for seed := range uint64(12) {
		for _, m := range []*mip.Model{testmodel.Medium(seed), likeBins(t, seed)} {
			check := func(p *presolve.Problem) {
				for i := range p.NumRows() {
					name := p.RowName(i)
					isStranger := func(e presolve.Entry) bool { return !strings.Contains(name, p.ColName(e.Index)) }
					switch {
					case strings.HasPrefix(name, "added"):
						added++
					case slices.ContainsFunc(p.Row(i), isStranger):
						t.Errorf("model %d: row %s holds another column", seed, name)
					case p.NumCols() < m.NumCols():
						shrunk++
					}
				}
			}
			solveAcrossARestart(t, namedByContent(m), bnb.Options{ExtraRules: sweeping(check), Parameters: parameters, NodeLimit: 300})
		}
	}
	if shrunk == 0 || added == 0 {
		t.Errorf("the rule saw %d rows of models that had lost columns, and %d added rows", shrunk, added)
	}
}

// solveAcrossARestart interrupts a solve at its second restart, if it has one, and resumes it.
func solveAcrossARestart(t *testing.T, m *mip.Model, options bnb.Options) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Checkpoint = func(state []byte) { options.Resume = state }
	options.Progress = func(p bnb.Progress) {
		if strings.HasPrefix(p.Event, "restart 2") {
			cancel()
		}
	}
	if _, err := bnb.Solve(ctx, m, options); err != nil {
		t.Fatal(err)
	}
	mustSolve(t, m, options)
}

func TestAClusterSearchesWhatAnExtraRuleLeaves(t *testing.T) {
	m, edits := branchy(t, 0, 17), 0
	m.RowLower[0] = 1 // a second side, for the rule to split off
	cluster := &rough{random: rand.New(rand.NewPCG(0, 2))}
	verify(t, m, optimumOf(t, m), bnb.Options{
		Tolerances: exact(), Cluster: cluster, ExtraRules: append(splitting(&edits), sweeping(func(*presolve.Problem) {})...),
		Skip: append(withoutHeuristics(), "mine"), Parameters: map[string]string{"presolve/only": "split,fixed-column"},
	})
	if edits == 0 || cluster.received == 0 {
		t.Errorf("%d edits, and %d reports", edits, cluster.received)
	}
}

func TestBadExtraRulesAreErrors(t *testing.T) {
	idle, plain := func(*presolve.Problem) {}, testmodel.LotSizing(1)
	logical := plain.Clone()
	logical.SOS = []mip.SOS{{Order: 1, Members: []mip.Var{0, 1}}}
	for _, c := range []struct {
		want    string
		m       *mip.Model
		options bnb.Options
	}{
		{"see only rows", logical, bnb.Options{ExtraRules: sweeping(idle)}},
		{"has none of Row", plain, bnb.Options{ExtraRules: sweeping(nil)}},
		{"name of a technique", plain, bnb.Options{ExtraRules: []presolve.Rule{{Name: "restarts", Sweep: idle}}}},
		{`no technique "mien"`, plain, bnb.Options{ExtraRules: sweeping(idle), Skip: []string{"mien"}}},
		{`no rule "mien"`, plain, bnb.Options{ExtraRules: sweeping(idle), Parameters: map[string]string{"presolve/only": "mien"}}},
		{"rule mine: there is no row -1", plain, bnb.Options{ExtraRules: sweeping(func(p *presolve.Problem) { p.Row(-1) })}},
		{"in the extra rule mine: oops", plain, bnb.Options{ExtraRules: sweeping(func(*presolve.Problem) { panic("oops") })}},
		{"lazy rows accept", plain, bnb.Options{
			ExtraRules: []presolve.Rule{{Name: "mine", CutsFeasible: true, Sweep: idle}}, Lazy: func([]float64) []mip.Row { return nil },
		}},
	} {
		if _, err := bnb.Solve(t.Context(), c.m, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}
