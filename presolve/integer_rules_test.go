package presolve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// integerRuleCases holds models on which a rule fires, each with an edit that turns it into a near miss.
var integerRuleCases = []struct{ rule, model, from, to string }{
	{"coefficient-tightening", "y - x; st; x - 100 y <= 0; bounds; x <= 7; binary; y", "x <= 7", "x <= 100"},
	{"coefficient-tightening", "- x - y; st; x + 5 y <= 16; bounds; x <= 3; y <= 3; general; y", "general; y", "general; x"},
	{"gcd", "- x - y; st; 0.4 x + 0.6 y <= 2.1; bounds; x <= 9; y <= 9; general; x y", "; x y", "; x"},
	{"gcd", "x; st; 2 x + 4 y + z = 7; bounds; x <= 9; y <= 9; general; x y; binary; z", "4 y", "3 y"},
	{"gcd", "- x - y - z; st; 10 x + 10 y + 2 z <= 25; bounds; x <= 2; y <= 2; z <= 2.5; general; x y", "z <= 2.5", "z <= 2.6"},
	{"gcd", "- x - y + z; st; 0.06 x + 0.06 y - 0.015 z <= 0.1; bounds; x <= 2; y <= 2; 1.4 <= z <= 2; general; x y", "1.4 <=", "1.33333 <="},
	{"chvatal-gomory", "x + y + z; st; 5 x + 6 y + 7 z >= 9; binary; x y z", "5 x + 6 y + 7 z >= 9", "x + 2 y + 3 z >= 4"},
	{"inequality-strengthening", "x + y + z; st; 2 x + 3 y + 4 z + w >= 5; bounds; w <= 0.5; binary; x y z", "w <= 0.5", "w <= 1"},
	{"inequality-strengthening", "- x + y + z; st; 2 x - 3 y - 4 z <= -3; general; y; binary; x z", "4 z", "3 z"},
	{"simple-probing", "x - y; st; x + y + z - 3 w = 0; bounds; x <= 1; binary; y z w", "3 w", "2 w"},
	{"implied-integers", "x; st; 2 x + 4 y - 2 z = 6; bounds; y <= 3; z <= 3; x >= 0.5; general; y z", "4 y", "3 y"},
	{"implied-integers", "x - y; st; x - 2 y >= 1; bounds; y <= 3; x <= 5.5; x <= 6; general; y", "; x <= 6", ""},
	{"stuffing", "- 3 x - w - y - z; st; x + w + y + z <= 3; y - z >= 0; bounds; x <= 1; w <= 1; y <= 1; z <= 1", "<= 3", "<= 2.9"},
	{"stuffing", "- 3 x - y; st; 2 x + 2 y <= 3; binary; x y", "2 y", "1.5 y"},
	{"dual-substitution", "x - y; st; x - 5 y >= 2; binary; y", "5 y", "5 y - z"},
	{"dominated-columns", "x + 2 y; st; 2 x + y >= 3; x + y + z >= 2; bounds; y <= 5; z <= 0.5; x <= inf", "x + 2 y", "3 x + 2 y"},
	{"dominated-columns", "- 3 x - 2 y; st; x + y <= 1; x + 2 y <= 2; binary; x y", "x + 2 y <= 2", "2 x + y <= 2"},
	{"dominated-columns", "x + 2 y; st; x + y >= 1; binary; x y", "x + y >= 1", "x + 2 y >= 2"},
	{"set-covering", "x; st; x >= 1; binary; x", ">= 1", ">= 0"},
	{"set-covering", "x + y + z; st; x + y >= 1; x + y + z >= 1; binary; x y z", "z >= 1", "z >= 2"},
	{"set-covering", "x + y - z; st; x + y = 1; x + y + z = 1; binary; x y z", "x + y = 1", "x + y <= 1"},
	{"set-covering", "x + y + z; st; x + y >= 1; x - y + z >= 0; binary; x y z", "x - y + z >= 0", "- x - y + z >= -1"},
	{"set-covering", "x + y + 2 z; st; x + z >= 1; y + z >= 1; binary; x y z", "2 z", "1.9 z"},
	{"set-covering", "x + y + 2 z; st; x + z = 1; y + z = 1; binary; x y z", "y + z = 1", "y + z = 1; x + y <= 1"},
	{"probing", "- x; st; x - y <= 0; x - z <= 0; y + z <= 1; binary; x y z", "y + z <= 1", "y + z >= 1"},
	{"probing", "x; st; x - y <= 0; y - z <= 0; z - x <= 0; binary; x y z", "; z - x <= 0", ""},
	{"clique-merging", "- x - y - z; st; x + y <= 1; y + z <= 1; x + z <= 1; binary; x y z", "x + z <= 1", "x - z <= 0"},
	{"clique-merging", "- w; st; x + y + z >= 1; x + w <= 1; y + w <= 1; z + w <= 1; binary; x y z w", "; z + w <= 1", ""},
	{"clique-tightening", "- x - y - z; st; x + y <= 1; 2 x + 3 y + z <= 4; binary; x y z", "x + y <= 1", "x + y >= 1"},
	{"clique-tightening", "- x - y - z; st; x + y <= 1; 3 x + 4 y + z <= 5; bounds; z <= 3; binary; x y", "z <= 3", "z <= 5"},
	{"dual-substitution", "y; st; " + sumOf(40) + " - 40 y <= 0; " + sumOf(40) + " >= 3; bounds; " + unitBounds(40) + "; binary; y", "40 y", "39 y"},
	{"clique-bounds", "x; st; x + y + z <= 1; 2 x + 5 y + 6 z - t = 0; bounds; 3 <= t <= 6; binary; x y z", "3 <= t", "2 <= t"},
	{"clique-bounds", "x; st; x + y = 1; 2 x + 3 y + 4 z <= 5; binary; x y z", "x + y = 1", "x + y <= 1"},
	{"row-merging", "t; st; x + y <= 1; t - 5 x >= 0; t - 7 y >= 0; binary; x y", "x + y <= 1", "x + y >= 1"},
	{"row-merging", "t; st; t - u - 5 x >= 0; t - u >= 1; binary; x", "t - u >= 1", "t - 2 u >= 1"},
	{"transitive-reduction", "- x; st; x - y <= 0; y - z <= 1; x - z <= 1; bounds; z <= 5; general; x y z", "x - z <= 1", "x - z <= 0"},
	{"fourier-motzkin", "- x - y; st; z - x <= 0; z - y <= 0; x + y - z <= 1; binary; x y z", "- x - y;", "- x - y + z;"},
	{"fourier-motzkin", "x - y; st; z - x <= 0; y - z <= 0; binary; x y z", "y - z", "y - 2 z"},
	{"blocked-rows", "- x - y + z; st; z - x <= 0; x + y - z <= 1; binary; x y z", "x + y - z <= 1", "x + 2 y - z <= 1"},
	{"parity", "x; st; x + y + z - 2 s = 1; y + z + 2 t = 2; general; s t; binary; x y z", "y + z + 2 t", "y + w + u + 2 t"},
	{"parity", "x; st; x + y + z - 2 s = 1; 3 y + z + w - 2 t = 0; general; s t; binary; x y z w", "general; s t", "general; s"},
	{"dual-chain", "s + r + 9 y; st; a - s = 2; s + b - r = 3; a - 99 y <= 0; bounds; b <= 1; binary; y", "s + r", "s - r"},
	{"integer-shift", "x + y; st; 2 x + 3 y >= 9; bounds; -1 <= x <= 0; general; x", "x <= 0", "x <= 1"},
	{"integer-shift", "x + y; st; 2 x + 3 y >= 9; bounds; 2 <= x <= 7; general; x", "general; x", "general; y"},
	{"enumeration", "x; st; x + y + z = 1; x + y - w >= 0.5; binary; x y z w", "x + y - w", "x + y + w"},
	{"enumeration", "x; st; x + y + 2 z = 2; binary; x y z", "2 z = 2", "z = 2"},
	{"enumeration", "x; st; 3 x + 3 y + z + w <= 4; x + y + u >= 1.5; bounds; u <= 1; binary; x y z w", "1.5", "1"},
	{"components", "3 x + y + u + v; st; 2 x + y >= 1.5; u + v >= 1; binary; x", "y >= 1.5", "y + w >= 1.5; y - w >= 0"},
	{"components", "x + y + u + v; st; 2 x + 3 y >= 2; u + v >= 1; binary; x y", "u + v >= 1", "u + v + x >= 1"},
}

// sumOf returns x0 + x1 + … with n terms, and unitBounds bounds each by 1.
func sumOf(n int) string      { return "x" + strings.Join(numerals(n), " + x") }
func unitBounds(n int) string { return "x" + strings.Join(numerals(n), " <= 1; x") + " <= 1" }

func numerals(n int) []string {
	texts := make([]string, n)
	for k := range texts {
		texts[k] = strconv.Itoa(k)
	}
	return texts
}

func TestIntegerRulesProveInfeasibility(t *testing.T) {
	for rule, text := range map[string]string{
		"gcd":          "x; st; 6 x - 4 y = 7; bounds; x free; y free; general; x y",
		"parity":       "x; st; x + y - 2 s = 1; y + z - 2 t = 0; x + z - 2 u = 0; general; x y z s t u",
		"set-covering": "x; st; 0 x >= 1; binary; x",
		"probing":      "x; st; x + y = 1; y + z = 1; x + z = 1; binary; x y z",
	} {
		result := run(t, parse(t, text), presolve.Options{Only: []string{rule}})
		if result.Status != presolve.Infeasible || len(result.InfeasibleRows) == 0 {
			t.Errorf("%s: %v by rows %v", rule, result.Status, result.InfeasibleRows)
		}
	}
}

// logicModel has the set rows, big-M rows and knapsacks that the integer rules
// look for, more densely than testmodel.Random, around a planted point.
func logicModel(tb testing.TB, seed uint64) *mip.Model {
	tb.Helper()
	random := rand.New(rand.NewPCG(seed, 2))
	var b mip.Builder
	binaries := 5 + random.IntN(6)
	var planted []float64
	for range binaries {
		b.Binary("", float64(random.IntN(6)-int(seed%3)*2))
		planted = append(planted, float64(random.IntN(3)/2))
	}
	for range 2 {
		[]func(string, float64, float64, float64) mip.Var{b.Integer, b.Continuous}[random.IntN(2)]("", 0, 6, float64(random.IntN(5)-2))
		planted = append(planted, float64(random.IntN(7)))
	}
	for range 3 + random.IntN(10) {
		kind := random.IntN(8)
		var terms []mip.Term
		at, negative := 0.0, 0.0
		add := func(j int, a float64) {
			terms, at, negative = append(terms, mip.Var(j).Times(a)), at+a*planted[j], negative+min(a, 0)
		}
		for _, j := range random.Perm(binaries)[:2+random.IntN(2+random.IntN(3))] {
			a := 1.0
			if kind > 5 {
				a += float64(random.IntN(7))
			}
			if seed%2 == 0 && random.IntN(4) == 0 {
				a = -a
			}
			add(j, a)
		}
		one := negative + 1
		switch {
		case kind > 5:
			if kind == 7 {
				add(binaries+random.IntN(2), float64(2*random.IntN(2)-1))
			}
			b.Between("", []float64{at, math.Inf(-1), math.Inf(-1)}[random.IntN(3)], at+float64(random.IntN(3)), terms...)
		case at == one && kind < 2:
			b.Equal("", one, terms...)
		case at < one || at == one && kind < 5:
			b.AtMost("", one, terms...)
		default:
			b.AtLeast("", one, terms...)
		}
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func integerRules() (names []string) {
	for _, c := range integerRuleCases {
		names = append(names, c.rule)
	}
	return slices.Compact(names)
}

// TestLogicModelsSurvive also holds each integer rule to never weakening the relaxation.
func TestLogicModelsSurvive(t *testing.T) {
	fired := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*models/4; seed++ {
		m, random := logicModel(t, seed), rand.New(rand.NewPCG(seed, 1))
		answer, relaxed := testmodel.Solve(m), testmodel.Solve(m.Relaxation())
		choices := [][]string{nil, integerRules()}
		for _, name := range integerRules() {
			choices = append(choices, []string{name})
		}
		for _, only := range choices {
			result := run(t, m, presolve.Options{Only: only})
			if !slices.ContainsFunc(result.Rules, didSomething) && !slices.Contains(result.ImpliedInteger, true) {
				continue
			}
			if len(only) == 1 {
				fired[only[0]]++
			}
			if err := verify(m, answer, result, random); err != nil {
				t.Fatalf("seed %d, only %v: %v\n%s", seed, only, err, describe(m, result))
			}
			if got := testmodel.Solve(result.Model.Relaxation()); got.Status == mip.Optimal && got.Objective < relaxed.Objective-1e-6 {
				t.Fatalf("seed %d, only %v: the relaxation falls from %g to %g\n%s", seed, only, relaxed.Objective, got.Objective, describe(m, result))
			}
		}
	}
	t.Logf("models on which each rule fired: %v", fired)
}

func TestCliquesAndImplicationsHoldInTheReducedModel(t *testing.T) {
	cliques, implications := 0, 0
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		m, random := logicModel(t, seed), rand.New(rand.NewPCG(seed, 1))
		for j := range m.Integer {
			m.Integer[j] = true
		}
		only := []string{"probing", "duplicate-columns"}
		for _, r := range presolve.Rules() {
			if random.IntN(3) == 0 {
				only = append(only, r.Name)
			}
		}
		result := run(t, m, presolve.Options{Only: only})
		if len(result.Cliques)+len(result.Implications) == 0 {
			continue
		}
		cliques, implications = cliques+len(result.Cliques), implications+len(result.Implications)
		testmodel.EachPoint(boxed(result.Model, 50), func(x []float64) {
			if broken := brokenFinding(result, x); broken != "" {
				t.Fatalf("seed %d: %s fails at %v\n%s", seed, broken, x, describe(m, result))
			}
		})
	}
	if min(cliques, implications) < int(*models/50) {
		t.Errorf("only %d cliques and %d implications were tested", cliques, implications)
	}
}

func brokenFinding(result *presolve.Result, x []float64) string {
	holds := func(l probing.Literal) bool { return l.One() == (x[l.Column()] == 1) }
	for _, clique := range result.Cliques {
		if first := slices.IndexFunc(clique, holds); first >= 0 && slices.ContainsFunc(clique[first+1:], holds) {
			return fmt.Sprint("clique ", clique)
		}
	}
	for _, im := range result.Implications {
		if v := x[im.Column]; holds(im.If) && (im.Upper && v > im.Bound || !im.Upper && v < im.Bound) {
			return fmt.Sprint("implication ", im)
		}
	}
	return ""
}

func TestHandOverLeavesOutWhatRowsState(t *testing.T) {
	m := parse(t, "x + y + z + f; st; x - y <= 0; 3 y + 4 z <= 5; f - 8 z <= 0; bounds; f <= 8; binary; x y z")
	result := run(t, m, presolve.Options{Only: []string{"probing"}})
	const x, y, z, f = 0, 1, 2, 3
	wantCliques := [][]probing.Literal{{2*x + 1, 2*z + 1}}
	want := []probing.Implication{{If: 2*x + 1, Column: f, Upper: true}, {If: 2*y + 1, Column: f, Upper: true}}
	if !slices.EqualFunc(result.Cliques, wantCliques, slices.Equal) || !slices.Equal(result.Implications, want) {
		t.Errorf("got %v and %v, want %v and %v", result.Cliques, result.Implications, wantCliques, want)
	}
}

// Propagation pads its bounds. That padding once went into a substitution, left
// the equation 1e-11·x = 1e-11, and made this model look infeasible.
func TestProbingPutsNoPaddingIntoRows(t *testing.T) {
	m := parse(t, "2 x - 5 y + z; st; y - x >= 0; 2 y - 2.5 x - 1.5 z = -3.5; x - 1.6666 y - 2 z >= -4.6667; bounds; 2 <= z <= 3; binary; x y")
	result := run(t, m, presolve.Options{Only: []string{"probing", "singleton-row"}})
	if err := verify(m, testmodel.Solve(m), result, rand.New(rand.NewPCG(1, 1))); err != nil {
		t.Errorf("%v\n%s", err, describe(m, result))
	}
}
