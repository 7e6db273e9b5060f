package census_test

import (
	"strings"
	"testing"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/miplib"
)

// take describes a model of one row, in which a to d are binary, n is integer and y is free.
func take(t *testing.T, row string) census.Census {
	t.Helper()
	text := "max\n a + b + c + d + n + 0.5 x + 4 y\nst\n" + row + "\nbounds\n n <= 9\n y free\nbinary\n a b c d\ngeneral\n n\nend\n"
	m, err := miplib.DecodeModel(t.Context(), strings.NewReader(text), "model.lp", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return census.Take(m)
}

func TestColumnsAndRanges(t *testing.T) {
	c := take(t, "3 a - 20 x + 0.1 y <= -7")
	if c.Sense != "maximize" || c.Rows != 1 || c.Columns != 7 || c.Nonzeros != 3 || c.Integers != 5 || len(c.Warnings) != 0 {
		t.Errorf("%+v", c)
	}
	if got, want := c.ColumnKinds.String(), ": 4 binary, 1 continuous, 1 free, 1 integer"; got != want {
		t.Errorf("columns%s, want%s", got, want)
	}
	want := census.Ranges{
		Coefficients: census.Range{Min: 0.1, Max: 20}, IntegerCoefficients: census.Range{Min: 3, Max: 3},
		Costs: census.Range{Min: 0.5, Max: 4}, Bounds: census.Range{Min: 1, Max: 9}, Sides: census.Range{Min: 7, Max: 7},
	}
	if c.Ranges != want {
		t.Errorf("ranges %+v, want %+v", c.Ranges, want)
	}
}

func TestRowKinds(t *testing.T) {
	for row, want := range map[string]string{
		"2 x <= 3":           "singleton",
		"1 <= x + y <= 3":    "ranged",
		"a + b + c = 1":      "set_partitioning",
		"a + b + c <= 1":     "set_packing",
		"a + b - c <= 0":     "set_packing",
		"a + b + c >= 1":     "set_covering",
		"a + b + c <= 2":     "set_covering",
		"a + b + c + d <= 2": "cardinality",
		"2 a + 3 b <= 4":     "knapsack",
		"x + n = 4":          "equation",
		"x - 5 a <= 0":       "variable_bound",
		"x - 5 n <= 0":       "inequality",
	} {
		if got := take(t, row).RowKinds; got[want] != 1 {
			t.Errorf("%s%v, want %s", row, got, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for row, want := range map[string]string{
		"1e-5 x + 1e5 y <= 1": "coefficients run from 1e-05 to 1e+05",
		"x - 1e6 a <= 0":      "big-M",
		"x + y <= 1e10":       "sides reach 1e+10",
	} {
		if got := take(t, row).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%s: %q, want one with %q", row, got, want)
		}
	}
}
