package miplib_test

import (
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// peerSolutions returns the files that GLPK 5.0 and HiGHS 1.15 wrote, by name. Those
// that start with "mip" solve model.lp, "lp" its relaxation, and "none" an infeasible model.
func peerSolutions(tb testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/solutions/*.sol")
	if len(paths) == 0 {
		tb.Fatal("there are no files")
	}
	files := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		files[filepath.Base(path)] = string(text)
	}
	return files
}

func moreSolutionSeeds(f *testing.F) []string {
	return slices.Concat(slices.Sorted(maps.Values(peerSolutions(f))), slices.Sorted(maps.Values(dialectsWithoutObjective)), []string{
		"column,value\n'=a,1\n\"x\",2\n", "s ipt 0 4 o 1\nj 1 1 0\nj 2 1 0\nj 3 1 0\nj 4 1 0\ne o f\n",
	})
}

func decodeSolution(t *testing.T, text string, m *mip.Model) (solution *mip.Solution, warnings string, err error) {
	options := miplib.ReadOptions{Warn: func(w *miplib.Error) { warnings += w.Error() + "\n" }}
	solution, err = miplib.DecodeSolution(t.Context(), strings.NewReader(text), "s", m, options)
	return solution, warnings, err
}

func TestSolutionsOfPeers(t *testing.T) {
	m, _, err := decode(readFile(t, "testdata/solutions/model.lp"))
	if err != nil {
		t.Fatal(err)
	}
	points := map[string][]float64{"mip": {1, 1, 0, 1.5, -2.5, 1}, "lp": {1, 1, 0.5, 0, -4, 0.5}}
	for name, text := range peerSolutions(t) {
		kind, _, _ := strings.Cut(name, "-")
		got, warnings, err := decodeSolution(t, text, m)
		if kind == "none" {
			if !errors.Is(err, miplib.ErrNoSolution) {
				t.Errorf("%s: got %v, %v", name, got, err)
			}
			continue
		}
		if err != nil || !cmp.Equal(got.Values, points[kind], cmpopts.EquateApprox(0, 1e-7)) {
			t.Fatalf("%s: got %v, %v", name, got, err)
		}
		if math.IsNaN(got.Objective) != strings.Contains(name, "old") || math.Abs(got.Objective-m.Objective(points[kind])) > 1e-6 {
			t.Errorf("%s: the objective is %v", name, got.Objective)
		}
		if strings.Contains(warnings, "may be rounded") != strings.Contains(name, "interior-report") || strings.Contains(warnings, "no column") {
			t.Errorf("%s: the warnings are %q", name, warnings)
		}
		// A file that is cut at a line's end is refused, or has lost none of its values.
		for end := range len(text) {
			if cut, _, err := decodeSolution(t, text[:end+1], m); text[end] == '\n' && err == nil && !slices.Equal(cut.Values, got.Values) {
				t.Errorf("%s, cut after %d bytes: got %v", name, end, cut)
			}
		}
	}
}

func TestSolutionsWithoutObjective(t *testing.T) {
	for name, text := range dialectsWithoutObjective {
		for kind, variant := range variants(t, text) {
			got, warnings, err := decodeSolution(t, variant, smallModel())
			if err != nil || warnings != "" || !math.IsNaN(got.Objective) || !slices.Equal(got.Values, []float64{5, 1.5, 0}) {
				t.Errorf("%s, %s: got %v, %v %s", name, kind, got, err, warnings)
			}
		}
	}
}

func TestNamesThatLookLikeAnotherFormat(t *testing.T) {
	for _, test := range []struct{ first, second, text string }{
		{"0 a", "a", "0 a 1\na 2\n"},
		{"0", "1", "0 1 # 5\n1 2\n"},
		{"c", "s", "c 1\ns 2\n"},
		{"Problem:", "Columns", "Problem: 1\nColumns 2\n"},
		{"a", "b", "0 a True\n0 b 2\n"},
		{"a", "a 1", "Optimal - objective value 0\n0 a 1 0\n1 a 1 2 0\n"},
		{"7", "8", prettyHead + "0 0 9 1 7\n1 BS 0 9 2 0 8\nRows\nObjective value: 0\n"},
		{"x['a 5']", "x['New York 7 8']", reportHead + "     1 x['a 5']     B   1  0\n     2 x['New York 7 8']\n                    NL  2  0\nEnd\n"},
		{"x(1,2)", `"y"`, "name,solution\nx(1,2),1\n\"y\",2\n"},
	} {
		m := &mip.Model{ColNames: []string{test.first, test.second}, Cost: make([]float64, 2)}
		if got, warnings, err := decodeSolution(t, test.text, m); err != nil || warnings != "" || !slices.Equal(got.Values, []float64{1, 2}) {
			t.Errorf("%q: got %v, %v %s", test.text, got, err, warnings)
		}
	}
}

func TestErrorsInSolutionsOfPeers(t *testing.T) {
	for text, want := range map[string]string{
		"s mip 1 4 o 8\n":                        "s:1: the file has 4 columns without names, but the model has 3",
		"s mip 1 3 q 8\n":                        "not a status",
		"c Problem:\np mip min 1 3 2\n":          "s:2: expected GLPK's line",
		"s mip 1 3 o 8\nj 4 1\n":                 "s:2: the column's number",
		"s mip 1 3 o 8\nj 1 b 1 0\n":             "s:2: expected",
		"s mip 1 3 o 8\nj 1 1\ne o f\n":          "fewer columns",
		"s mip 1 3 o 8\nj 1 1\nj 1 2\n":          "two values",
		reportHead + "1 x            B 1,5\nEnd": "s:7: \"1,5\" is not a number",
		reportHead + "1 x B 1\nEnd":              "s:7: expected a name in 12 places",
		prettyHead + "0 0 9 1,5 x\n":             "s:3: \"1,5\" is not a number",
		prettyHead + "0 0 9 x\n":                 miplib.ErrNoSolution.Error(),
		"Columns\nx 1\n":                         "s:2: expected the headings",
		"column,value\nx,1,5\n":                  "s:2: expected two fields",
		"column;value\nx;1,5\n":                  "decimal point",
		"column,value\nx 1\n":                    "s:2: expected",
		"0 x 1\nz 2\n":                           "s:2: expected an index",
		"0 x 1 0\n1 z 2":                         "cut off",
		"0 x 1\n1 z None\n":                      "s:2: \"None\" is not a number",
	} {
		if _, _, err := decodeSolution(t, text, smallModel()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestSolutionWithSwitchOfSemicontinuousColumn(t *testing.T) {
	var b mip.Builder
	b.Semicontinuous("x", 2, 5, 1)
	b.Semicontinuous("y", 2, 5, 1)
	b.Continuous("y_on", 0, 9, 1)
	m, _ := b.Model()
	got, warnings, err := decodeSolution(t, "=obj= 12\nx 2\ny 3\ny_on 7\nx_on 1\ny_on_ 1\ny_on_on 1\n", m)
	if err != nil || !slices.Equal(got.Values, []float64{2, 3, 7}) || warnings != "s:7: the model has no column y_on_on\n" {
		t.Errorf("got %v, %v %s", got, err, warnings)
	}
}
