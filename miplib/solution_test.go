package miplib_test

import (
	"errors"
	"fmt"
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

// smallModel has a row that shares its name with a column.
func smallModel() *mip.Model {
	var b mip.Builder
	x, y, z := b.Continuous("x", 0, 9, 1), b.Continuous("crème 2", 0, 9, 2), b.Continuous("z", 0, 9, 3)
	b.AtLeast("z", 2, x.Times(1), y.Times(1))
	b.AtMost("cap", 8, z.Times(1))
	m, _ := b.Model()
	return m
}

const highsHead = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8\n"

var solutionDialects = map[string]string{
	"MIPLIB":       "# found today\n=obj= 8\nx 5 # the most\ncrème 2  1.5\nz 0\n",
	"escaped":      "=obj= 8\nx 5\ncrème%202 1.5\n",
	"SCIP":         "solution status: optimal solution found\nobjective value:   8\nx   5 \t(obj:1)\ncrème 2  1.5 \t(obj:2)\n",
	"Gurobi":       "# Solution for model m\n# Objective value = 8\nx 5\ncrème 2 1.5\n",
	"HiGHS":        highsHead + "# Columns 3\nx 5\ncrème 2 1.5\nz 0\n# Rows 2\nz 6.5\ncap 0\n\n# Dual solution values\nNone\n",
	"HiGHS sparse": highsHead + "# Columns -2\nx 5 0\ncrème 2 1.5 1\n",
	"CBC":          "Optimal - objective value 8.00000000\n      0 x     5     1\n      1 crème 2   1.5    2\n",
	"CBC all":      "Stopped on time - objective value 8\n  0 z  6.5  0\n  1 cap  0  0\n  0 x  5  1\n** 1 crème 2  1.5  2\n",
	"GLPK raw":     "c Problem:  m\nc\ns bas 2 3 f f 8\ni 1 b 6.5 0\ni 2 b 0 0\nj 1 b 5 0\nj 2 u 1.5 2\nj 3 l 0 3\ne o f\n",
	"HiGHS pretty": prettyHead + "0  BS  0  9  5  0  x\n1  UB  -inf  9  1.5  2  crème 2\n2  0  inf  0  z\nRows\nModel status: Optimal\nObjective value: 8\n",
}

const (
	prettyHead = "Columns\n  Index Status  Lower  Upper  Primal  Dual  Name\n"
	reportHead = "Problem:\nColumns: 2\nStatus: OPTIMAL\nObjective: 8 (MINimum)\nNo. Column name St Activity\n-----\n"
)

// dialectsWithoutObjective hold the same point as solutionDialects.
var dialectsWithoutObjective = map[string]string{
	"python-mip":     "Feasible solution - objective 0.0\n0 x 5.0 1.0\n1 crème 2 1.5 2.0\n",
	"Pyomo":          "0 x 5\n1 crème 2 1.5\n2 z False\n",
	"CSV":            "column,value\nx,5\ncrème 2,1.5\nz,0\n",
	"CSV of CBC":     "name,solution\nx,5\ncrème 2,1.5\n",
	"CSV saved anew": "\"column\";\"value\"\n\"crème 2\";\"1.5\"\n\"x\";5\n",
	"HiGHS old":      "3 2 : Number of columns and rows for primal or dual solution or basis\nT Primal solution\nColumns\n5 1\n1.5 2\n0 3\nRows\n",
}

func TestSolutionFormats(t *testing.T) {
	for name, text := range solutionDialects {
		for kind, variant := range variants(t, text) {
			warn := func(warning *miplib.Error) { t.Errorf("%s, %s: %v", name, kind, warning) }
			got, err := miplib.DecodeSolution(t.Context(), strings.NewReader(variant), "s", smallModel(), miplib.ReadOptions{Warn: warn})
			if err != nil || !cmp.Equal(got, &mip.Solution{Objective: 8, Values: []float64{5, 1.5, 0}}) {
				t.Errorf("%s, %s: got %v, %v", name, kind, got, err)
			}
		}
	}
}

func TestSolutionErrors(t *testing.T) {
	none := miplib.ErrNoSolution.Error()
	for text, want := range map[string]string{
		"":                                     "empty",
		"=infeas=":                             none,
		"Infeasible - objective value 3\n":     none,
		"Model status\nInfeasible\n\nNone\n":   none,
		"Model status\nOptimal\n# Columns 3\n": "cut off",
		"Stopped on time (no integer solution - continuous used) - objective value 2\n": none,
		"Optimal - objective value 8 or 9\n":                                            "not a number",
		"\x1b[1mOptimal - objective value 8\n":                                          "colour codes",
		"x\u00a01":                                                                      "no-break",
		"<html>":                                                                        "HTML",
		"x 1,5":                                                                         "s:1: \"1,5\" is not a number",
		"x 1 000":                                                                       "one value",
		"x":                                                                             "s:1: expected",
		"x inf":                                                                         "not finite",
		"x 1\nx 2":                                                                      "s:2: column x is given two values",
		"=obj= 1\n=obj= 1":                                                              "twice",
		"=obj= 1\nq 1":                                                                  "no name in the file is a column",
	} {
		_, err := miplib.DecodeSolution(t.Context(), strings.NewReader(text), "s", smallModel(), miplib.ReadOptions{})
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, miplib.ErrNoSolution) != (want == none) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestSolutionWithUnknownName(t *testing.T) {
	var warning error
	options := miplib.ReadOptions{Warn: func(w *miplib.Error) { warning = w }}
	got, err := miplib.DecodeSolution(t.Context(), strings.NewReader("x 1\nq 2\n"), "s", smallModel(), options)
	if err != nil || !math.IsNaN(got.Objective) || got.Values[0] != 1 || fmt.Sprint(warning) != "s:2: the model has no column q" {
		t.Errorf("got %v, %v and the warning %v", got, err, warning)
	}
}

func TestPartialSolution(t *testing.T) {
	got, err := miplib.DecodeSolution(t.Context(), strings.NewReader("x 1\nz 0\n"), "s", smallModel(), miplib.ReadOptions{Partial: true})
	if err != nil || fmt.Sprint(got.Values) != "[1 NaN 0]" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestDualsAndBasis(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	if err := miplib.WriteDuals(path, smallModel(), &mip.Solution{Duals: []float64{0.1, 0}}); err != nil {
		t.Fatal(err)
	}
	if got := readFile(t, path); got != "z 0.1\ncap 0\n" {
		t.Errorf("duals:\n%s", got)
	}
	basis := &mip.Basis{Cols: []mip.BasisStatus{mip.Basic, mip.AtUpper, mip.Basic}, Rows: []mip.BasisStatus{mip.AtLower, mip.AtUpper}}
	if err := miplib.WriteBasis(path, smallModel(), basis); err != nil {
		t.Fatal(err)
	}
	if got := readFile(t, path); got != "NAME          \n XL x         z\n UL crème%202 _dummy_\n XU z         cap\nENDATA\n" {
		t.Errorf("basis:\n%s", got)
	}
}

func writeTemporary(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSolu(t *testing.T) {
	want := map[string]miplib.Reference{
		"a": {Status: mip.Optimal, Feasible: true, Objective: -1.5}, "é": {Feasible: true, Objective: 2},
		"c": {Status: mip.Infeasible, Objective: math.NaN()}, "d": {Status: mip.Unbounded, Feasible: true, Objective: math.NaN()},
		"e": {Objective: math.NaN()}, "f": {Feasible: true, Objective: math.NaN()},
	}
	for kind, text := range variants(t, "=opt=  a  -1.5\n=best= é 2\n=inf= c\n=unbd= d\n=unkn= e 3\n=feas= f\n") {
		if got, err := miplib.ReadSolu(t.Context(), writeTemporary(t, text)); err != nil || !cmp.Equal(got, want, cmpopts.EquateNaNs()) {
			t.Errorf("%s: got %v, %v", kind, got, err)
		}
	}
	for _, text := range []string{"=opt= a", "=opt= a 1,5", "=what= a", "=inf=", "=opt= a 1\n=opt= a 2"} {
		if _, err := miplib.ReadSolu(t.Context(), writeTemporary(t, text)); err == nil {
			t.Errorf("read %q", text)
		}
	}
}

func TestList(t *testing.T) {
	for kind, text := range variants(t, "# two\na.mps.gz\nmore/é 1.LP\n") {
		path := writeTemporary(t, text)
		got, err := miplib.ReadList(t.Context(), path)
		if err != nil || len(got) != 2 || got[0] != filepath.Join(filepath.Dir(path), "a.mps.gz") || miplib.InstanceName(got[1]) != "é 1" {
			t.Errorf("%s: got %q, %v", kind, got, err)
		}
	}
}
