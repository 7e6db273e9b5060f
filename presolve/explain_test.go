package presolve_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// scripted presolves a model by one pass of the given edits.
func scripted(t *testing.T, b *mip.Builder, edits func(*presolve.Problem)) *presolve.Result {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	done := false
	script := presolve.Rule{Name: "script", CutsFeasible: true, Sweep: func(p *presolve.Problem) {
		if !done {
			done = true
			edits(p)
		}
	}}
	return run(t, m, presolve.Options{Extra: []presolve.Rule{script}, Only: []string{"script"}})
}

func explained(t *testing.T, result *presolve.Result, patterns ...string) []string {
	t.Helper()
	story, err := result.ExplainMatching(patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return seq.Map(story, func(e presolve.Explanation) string { return e.Text })
}

func TestPatternsChooseNames(t *testing.T) {
	var b mip.Builder
	names := []string{"x[1,2]", "x[1,3]", "x[2,2]", "x1", "a*", "ab", `c\d/é`}
	for _, name := range names {
		b.Continuous(name, 0, 9, 1)
	}
	result := scripted(t, &b, func(p *presolve.Problem) {
		for j := range names {
			p.Tighten(j, 0, 5)
		}
	})
	for patterns, want := range map[string]string{
		"x[1,2]":             "x[1,2]",
		"x[1,*]":             "x[1,2] x[1,3]",
		"x?":                 "x1",
		"a*":                 "a*",
		"a?":                 "a* ab",
		`c\*/?`:              `c\d/é`,
		"ab x[?,2] *2] x1 *": strings.Join(names, " "),
	} {
		got := seq.Map(explained(t, result, strings.Fields(patterns)...), func(text string) string { return strings.Fields(text)[1] })
		if strings.Join(got, " ") != want {
			t.Errorf("%s chooses %v, want %s", patterns, got, want)
		}
	}
	for _, pattern := range []string{"", "x", "x[12]", "y*", "\xff*"} {
		if _, err := result.ExplainMatching("x1", pattern); err == nil {
			t.Errorf("%q matches nothing, yet is accepted", pattern)
		}
	}
	if _, err := result.Explain("x*"); err == nil {
		t.Error("Explain took a name for a pattern")
	}
}

func TestOldValuesStandBesideTheNew(t *testing.T) {
	b := mip.Builder{Sense: mip.Maximize}
	x, y, s := b.Continuous("x", 0, 9, 1), b.Continuous("y", 0, 9, 0), b.Continuous("s", 0, 4, 3)
	b.AtMost("cap", 8, x.Times(5), y.Times(1))
	b.Equal("link", 6, x.Times(2), s.Times(1))
	b.Continuous("u", 0, 1, 0)
	b.Continuous("v", 0, 2, 0)
	result := scripted(t, &b, func(p *presolve.Problem) {
		p.Tighten(0, 1, 7)
		p.SetCoefficient(0, 0, 4)
		p.SetSides(0, 2, 8-1e-12)
		p.Substitute(2, 1)
		p.Merge(3, 4, 1)
	})
	want := []string{
		"column x gets the lower bound 1 (was 0)",
		"column x gets the upper bound 7 (was 9)",
		"row cap gets the coefficient 4 (was 5) for column x",
		"row cap gets the lower side 2 (was -Inf)",
		"row cap gets the upper side 7.999999999999 (was 8)",
		"column s is removed, to be computed from row link",
		"column x gets the cost -5 (was 1), because of row link and column s",
		"row link gives up column s and takes over its bounds",
		"row link gets the lower side 2 (was 6), because of column s",
		"column v is 1 times column u and is merged into it",
		"column u gets the upper bound 3 (was 1), because of column v",
	}
	if got := explained(t, result, "*", "x", "cap"); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if got := explained(t, result, "x"); !slices.Contains(got, want[2]) {
		t.Errorf("a column's story lacks its coefficient: %q", got)
	}
}
