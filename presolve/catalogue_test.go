package presolve_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// parse reads a minimisation in LP format, with ";" for a line break.
func parse(tb testing.TB, text string) *mip.Model {
	tb.Helper()
	text = "Minimize\n" + strings.ReplaceAll(text, ";", "\n") + "\nEnd\n"
	m, err := miplib.DecodeModel(context.Background(), strings.NewReader(text), "test.lp", miplib.ReadOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// linearRuleCases holds models on which a rule fires, each with an edit that turns it into a near miss.
var linearRuleCases = []struct{ rule, model, from, to string }{
	{"empty-row", "x; st; 0 x >= -1", "0 x", "2 x"},
	{"empty-column", "x + y; st; 0 x + y >= 1", "0 x", "x"},
	{"fixed-column", "x + y; st; x + y >= 3; bounds; 2 <= x <= 2", "<= 2", "<= 2.001"},
	{"fixed-column", "x + y; st; 1 x + y >= 3; bounds; x <= 1e-10", "1 x", "1e10 x"},
	{"singleton-row", "- x; st; 2 x <= 5; general; x", "2 x", "2 x + y"},
	{"redundant-row", "- x - y; st; x + y <= 2; bounds; x <= 1; y <= 1", "<= 2", "<= 1.99"},
	{"redundant-row", "- x - y; st; x + u <= 1; y + v <= 1; x + y <= 2", "<= 2", "<= 1.99"},
	{"forcing-row", "x + y; st; x + y >= 2; bounds; x <= 1; y <= 1", ">= 2", ">= 1.99"},
	{"bound-rounding", "- x; st; x - y >= 0; bounds; x <= 2.5; general; x", "general; x", "general; y"},
	{"bound-rounding", "- x - y; st; x + 2 y <= 3.5; bounds; x <= 5; y <= 5; general; x y", "2 y", "2.5 y"},
	{"bound-tightening", "- x; st; x + y <= 4; bounds; x <= 9; y <= 4", "; y <= 4", "; -inf <= y <= 4"},
	{"doubleton-equation", "x + y; st; x + 2 y = 7; bounds; x <= 9; y <= 9; general; x y", "x + 2 y", "3 x + 2 y"},
	{"dual-fixing", "x - y; st; x + y <= 4", "x - y", "- x - y"},
	{"dual-fixing", "- y; st; x - 2 y >= 0.5; bounds; y <= 3; general; x", "x - 2 y >= 0.5", "x - 2 y + z - w = 0.5"},
	{"dual-fixing", "x - y; st; 2 x - y >= 0; bounds; x <= 9; y <= 6", "y <= 6", "y <= 18"},
	{"duplicate-rows", "x + y; st; x + 2 y >= 1; - 2 x - 4 y >= -8", "4 y", "4.001 y"},
	{"duplicate-rows", "x + y; st; x + 2 y + 3 z + s = 6; 2 x + 4 y + 6 z - t >= 3", "s = 6", "s <= 6"},
	{"duplicate-columns", "x + 3 y; st; x + 3 y >= 5; bounds; x <= 2; y <= 4; general; x y", "x <= 2", "x <= 1"},
	{"duplicate-columns", "x + 3 y; st; x + 2 y >= 5; bounds; y <= 3; x <= inf", "x <= inf", "x <= 6"},
	{"singleton-column", "x + y; st; x + 2 y + z = 4; y - z >= 0.5; bounds; y <= 1; z <= 1; general; y", "; y <= 1", "; y <= 3"},
	{"singleton-column", "x; st; x - y - z >= 1; y - z >= 0.5", "0.5", "0.5; bounds; x >= 2"},
	{"slack-column", "x + y; st; x + 2 y + z = 4; y - z >= 0.5", "0.5", "0.5; bounds; x <= 4; general; x"},
	{"dual-bounds", "x + 3 y; st; x + 2 y >= 5; bounds; x >= 1; y <= 9", "3 y", "1.5 y"},
	{"substitution", "x + y + z; st; x - y - z = 0; x + 2 y >= 3; y + 3 z >= 1", "z >= 1", "z >= 1; bounds; x <= 5"},
	{"sparsify", "x + y; st; x + y + z = 3; 2 x + 2 y + 2 z + w <= 7", "z = 3", "z <= 3"},
	{"dominated-rows", "x + y + z; st; x + y >= 1; x + y + z >= 1; bounds; x <= 1; y <= 1; z <= 1", "z >= 1", "z >= 1.5"},
	{"dominated-rows", "- x - y; st; 2 x + 3 y <= 6; x + 2 y <= 4", "<= 4", "<= 3.9"},
	{"dependent-columns", "x + y + 2 z; st; x + z >= 1; y + z >= 2; x + y + 2 z <= 9; bounds; x free; y free; z free", "2 z <=", "3 z <="},
	{"dependent-columns", "x + y + 3 z; st; x + z >= 1; y + z >= 2; bounds; x free; y free; z free", "; z free", ""},
	{"dependent-rows", "x; st; x + y = 2; y + z = 3; x + 2 y + z = 5", "2 y + z = 5", "3 y + z = 6"},
}

func TestRulesFireAndHoldBack(t *testing.T) {
	for _, c := range slices.Concat(linearRuleCases, integerRuleCases) {
		t.Run(c.rule, func(t *testing.T) {
			for k, text := range []string{c.model, strings.Replace(c.model, c.from, c.to, 1)} {
				m := parse(t, text)
				result := run(t, m, presolve.Options{Only: []string{c.rule}})
				if fired := didSomething(result.Rules[0]) || result.Status == presolve.InfeasibleOrUnbounded ||
					slices.Contains(result.ImpliedInteger, true); fired != (k == 0) {
					t.Errorf("fired is %v on\n%s", fired, describe(m, result))
				}
				if err := verify(m, testmodel.Solve(m), result, rand.New(rand.NewPCG(1, 1))); err != nil {
					t.Errorf("%v\n%s", err, describe(m, result))
				}
			}
		})
	}
}

func TestDerivedBoundsAreTakenBack(t *testing.T) {
	m := parse(t, "- x - y; st; x + 2 y <= 4; bounds; x <= 100; y <= 100; general; y")
	reduced := run(t, m, presolve.Options{Only: []string{"bound-tightening", "loosen-bounds"}}).Model
	if want := []float64{100, 2}; !slices.Equal(reduced.ColUpper, want) {
		t.Errorf("upper bounds %v, want %v", reduced.ColUpper, want)
	}
}

func TestTheLongestDependentRowGoesInAnyOrder(t *testing.T) {
	rows := []string{"a + b + c - d - e - f = 0", "d - a = 1", "e - b = 2", "f - c = -3"}
	for range rows {
		rows = append(rows[1:], rows[0])
		m := parse(t, "a; st; "+strings.Join(rows, "; "))
		if left := run(t, m, presolve.Options{Only: []string{"dependent-rows"}}).Model; left.NumRows() != 3 || left.NumNonzeros() != 6 {
			t.Errorf("%v leaves\n%s", rows, testmodel.Text(left))
		}
	}
}

func TestInfeasibilityNamesItsRows(t *testing.T) {
	for text, want := range map[string][]int32{
		"x; st; a: x + y >= 5; idle: u + v >= 1; b: x <= 1; c: y <= 1":                         {0, 2, 3},
		"x; st; a: x + y + z >= 5; b: 2 x + 2 y + 2 z <= 9; bounds; x free; y free; z free":    {0, 1},
		"x; st; x + y + u = 2; y + z - u = 3; x + 2 y + z = 6; bounds; x free; y free; z free": {0, 1, 2},
	} {
		result := run(t, parse(t, text), presolve.Options{Only: []string{"singleton-row", "redundant-row", "duplicate-rows", "dependent-rows"}})
		if got := slices.Sorted(slices.Values(result.InfeasibleRows)); result.Status != presolve.Infeasible || !slices.Equal(got, want) {
			t.Errorf("%s: %v by rows %v, want %v", text, result.Status, got, want)
		}
	}
}

func TestSlidesExampleIsSolved(t *testing.T) {
	m := parse(t, "- 2 x1 - x2 + x3; st; 5 x1 - 2 x2 + 8 x3 <= 15; 8 x1 + 3 x2 - x3 >= 9; x1 + x2 + x3 <= 6; bounds; x1 <= 3; x2 <= 1; x3 >= 1")
	for _, duals := range []bool{false, true} {
		result := run(t, m, presolve.Options{Duals: duals})
		if result.Status != presolve.Solved {
			t.Fatalf("duals %v: %v\n%s", duals, result.Status, describe(m, result))
		}
		x, err := result.Record.Values(nil)
		if err != nil || !slices.EqualFunc(x, []float64{1.8, 1, 1}, testmodel.Near) {
			t.Errorf("duals %v: x = %v, %v", duals, x, err)
		}
	}
}
