package presolve_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func TestIntegerRowsHoldExactly(t *testing.T) {
	for _, text := range []string{
		"x; st; 3000000001 x = 3000000001000001; bounds; x <= 1e8; general; x",
		"x; st; 1000000007 x = 10000000070001; general; x",
		"x; st; 4000000000 x + 3000000000 y >= 7000000001; binary; x y",
		"x; st; 4000000000 x + 3000000000 y <= 6999999999; x + y >= 2; binary; x y",
		"x; st; x - y >= 1; y >= 2000000000; bounds; x <= 2000000000; general; x y",
	} {
		if result := run(t, parse(t, text), presolve.Options{}); result.Status != presolve.Infeasible {
			t.Errorf("%s is %v", text, result.Status)
		}
	}
}

func TestTheLastDigitsOfCostsDecide(t *testing.T) {
	for _, c := range []struct {
		model string
		want  float64
	}{
		{"4000000000000001 x + 4000000000000000 y; st; x + y = 1; binary; x y", 4e15},
		{"4000000000000000 x + 4000000000000001 y; st; x + y >= 1; binary; x y", 4e15},
		{"2000000000003 x - 2000000000000 y; st; x - y = 0; bounds; -5 <= x <= 5; -5 <= y <= 5; general; x y", -15},
		{"- 1e-9 x; st; x - y <= 0; bounds; y <= 1024", -1024e-9},
	} {
		m := parse(t, c.model)
		result := run(t, m, presolve.Options{})
		if result.Status != presolve.Solved {
			t.Errorf("%s is %v", c.model, result.Status)
			continue
		}
		x, err := result.Record.Values(nil)
		if err != nil || mip.Check(m, x, mip.Tolerances{}) != nil || m.Objective(x) != c.want || result.Model.Offset != c.want {
			t.Errorf("%s: got %v, with the offset %v and the error %v; want the objective %v", c.model, x, result.Model.Offset, err, c.want)
		}
	}
}

func TestSmallCostsAreNotZero(t *testing.T) {
	for _, text := range []string{"- 1e-9 x + 1e-9 y; st; y >= 1", "- 1e-9 x + y; st; x + y >= 1"} {
		if result := run(t, parse(t, text), presolve.Options{}); result.Status != presolve.InfeasibleOrUnbounded {
			t.Errorf("%s is %v", text, result.Status)
		}
	}
}

// Each model is reduced while its columns are narrow. Once they are wide, the same round-off could be noticed.
func TestWideColumnsMagnifyRoundOff(t *testing.T) {
	for _, c := range []struct{ rule, model string }{
		{"duplicate-rows", "x; st; x + y >= 1; x + 1.0000000000001 y >= 2; bounds; 0 <= x <= WIDTH; y <= WIDTH"},
		{"duplicate-columns", "x + 1.0000000000001 y; st; x + y >= 1; bounds; x <= 2; y <= WIDTH"},
		{"singleton-column", "x; st; 3 x - y + z = 0; y + z >= 1; bounds; x free; y <= WIDTH; z <= WIDTH"},
		{"gcd", "x; st; 0.3333333333333 x + y >= 0.5; bounds; x <= WIDTH; y <= 9; general; x y"},
	} {
		for width, want := range map[string]bool{"10": true, "9e7": false} {
			result := run(t, parse(t, strings.ReplaceAll(c.model, "WIDTH", width)), presolve.Options{Only: []string{c.rule}})
			if fired := didSomething(result.Rules[0]); fired != want {
				t.Errorf("%s: fired is %v at a width of %s", c.rule, fired, width)
			}
		}
	}
}

func TestWideRowsAreCrossMultiplied(t *testing.T) {
	m := parse(t, "y; st; 3 x - y = 0; x - z >= 0; bounds; y <= 1e9")
	result := run(t, m, presolve.Options{Only: []string{"doubleton-equation"}})
	if got := slices.Sorted(slices.Values(result.Model.Matrix.Value)); !slices.Equal(got, []float64{-1.5, 0.5}) {
		t.Errorf("the entries are %v", got)
	}
}
