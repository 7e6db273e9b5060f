package miplib_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// peerModels is the number of random models that go to and from each program.
var peerModels = flag.Int("peer-models", 8, "exchange this many random models with other programs")

// exchange is one model, written in each format, in a folder where another program works.
type exchange struct {
	*testing.T
	dir     string
	model   *mip.Model
	optimum float64
}

// eachExchange runs visit on the sample and on random models. Portable ones are
// minimisations without a constant, as "convert --portable" writes them.
func eachExchange(t *testing.T, random int, portable bool, visit func(x exchange), probe ...string) {
	if err := exec.Command(probe[0], probe[1:]...).Run(); err != nil {
		t.Skipf("%s is not installed: %v", probe, err)
	}
	sample, _, _ := decode(readFile(t, "testdata/written/source.lp"))
	models := []*mip.Model{sample}
	for seed := uint64(0); len(models) <= random; seed++ {
		m := testmodel.Random(seed, testmodel.Options{Feasible: true, Minimize: portable})
		if portable {
			m.Offset = 0
		}
		if m.NumNonzeros() > 5 && testmodel.Solve(m).Status == mip.Optimal {
			models = append(models, m)
		}
	}
	for k, m := range models {
		t.Run(strconv.Itoa(k), func(t *testing.T) {
			x := exchange{t, t.TempDir(), m, testmodel.Solve(m).Objective}
			x.writeFormats()
			visit(x)
		})
	}
}

func (x exchange) path(name string) string { return filepath.Join(x.dir, name) }

var writtenFormats = map[string]miplib.Format{"free.mps": miplib.FreeMPS, "fixed.mps": miplib.FixedMPS, "our.lp": miplib.LP}

func (x exchange) writeFormats() {
	for name, format := range writtenFormats {
		if err := miplib.WriteModel(x.Context(), x.path(name), x.model, miplib.WriteOptions{Format: format}); err != nil {
			x.Fatal(err)
		}
	}
}

// run returns what the program printed.
func (x exchange) run(program string, args ...string) string {
	x.Helper()
	command := exec.CommandContext(x.Context(), program, args...)
	command.Dir = x.dir
	output, err := command.CombinedOutput()
	if err != nil {
		x.Fatalf("%s %v: %v\n%s", program, args, err, output)
	}
	return string(output)
}

func (x exchange) wantOptimum(what string, got float64) {
	x.Helper()
	if !(math.Abs(got-x.optimum) <= 1e-5*max(1, math.Abs(x.optimum))) {
		x.Errorf("%s gives %v, want %v for\n%.2000s", what, got, x.optimum, readFile(x, x.path("our.lp")))
	}
}

// wantModels checks that the files which the other program wrote have the optimum.
func (x exchange) wantModels(names ...string) {
	x.Helper()
	for _, name := range names {
		paths, _ := filepath.Glob(x.path(name) + "*") // CBC may add .gz
		if len(paths) != 1 {
			x.Fatalf("%s was not written", name)
		}
		m, err := miplib.ReadModel(x.Context(), paths[0], miplib.ReadOptions{})
		if err != nil {
			x.Fatal(err)
		}
		x.wantOptimum(name, testmodel.Solve(m).Objective)
	}
}

// wantSolution checks that a solution of a written model is an optimum of the original, whatever the names.
func (x exchange) wantSolution(name string) {
	x.Helper()
	solution, err := miplib.ReadSolution(x.Context(), x.path(name), x.model, miplib.ReadOptions{Warn: func(w *miplib.Error) { x.Error(w) }})
	if err == nil {
		err = mip.Check(x.model, solution.Values, mip.Tolerances{Feasibility: 1e-4})
	}
	if err != nil {
		x.Fatal(name, err)
	}
	x.wantOptimum(name, solution.Objective)
	x.wantOptimum("the point in "+name, x.model.Objective(solution.Values))
}

func TestWithHiGHS(t *testing.T) {
	eachExchange(t, *peerModels, false, func(x exchange) {
		for _, name := range []string{"free.mps", "fixed.mps", "our.lp"} {
			x.run("highs", name, "--solution_file", name+".sol")
			x.wantSolution(name + ".sol")
		}
		x.run("highs", "free.mps", "--write_model_file", "highs.mps")
		x.run("highs", "free.mps", "--write_model_file", "highs.lp")
		x.wantModels("highs.mps", "highs.lp")
	}, "highs", "--version")
}

func TestWithCBC(t *testing.T) {
	eachExchange(t, *peerModels, true, func(x exchange) {
		for _, name := range []string{"free.mps", "fixed.mps", "our.lp"} {
			x.run("cbc", name, "-preprocess", "off", "-solve", "-solution", name+".sol", "-printingOptions", "all", "-solution", name+".all")
			x.wantSolution(name + ".sol")
			x.wantSolution(name + ".all")
		}
		x.run("cbc", "free.mps", "-presolve", "off", "-export", "cbc.mps", "-export", "cbc.lp")
		x.wantModels("cbc.mps", "cbc.lp")
	}, "cbc", "-quit")
}

func (x exchange) wantOptimumOfGLPK() {
	objective := regexp.MustCompile(`OPTIMAL\nObjective: +\S+ = (\S+)`)
	for flag, name := range map[string]string{"--freemps": "free.mps", "--mps": "fixed.mps", "--lp": "our.lp"} {
		x.run("glpsol", flag, name, "--output", "report")
		got := math.NaN()
		if match := objective.FindStringSubmatch(readFile(x, x.path("report"))); match != nil {
			got, _ = strconv.ParseFloat(match[1], 64)
		}
		x.wantOptimum(name, got)
	}
}

func TestWithGLPK(t *testing.T) {
	eachExchange(t, *peerModels, true, func(x exchange) {
		x.wantOptimumOfGLPK()
		x.run("glpsol", "--freemps", "free.mps", "--check", "--wlp", "glpk.lp", "--wfreemps", "glpk-free.mps", "--wmps", "glpk-fixed.mps")
		x.wantModels("glpk.lp", "glpk-free.mps", "glpk-fixed.mps")
	}, "glpsol", "--version")
}

func TestWithPuLP(t *testing.T) {
	script, err := filepath.Abs("testdata/with_pulp.py")
	if err != nil {
		t.Fatal(err)
	}
	python := "python3"
	if exec.CommandContext(t.Context(), python, "-c", "import pulp").Run() != nil {
		python = "/usr/bin/python3" // the system's own may not be first on PATH
	}
	unreadable := regexp.MustCompile(`(?m)^( MI | PL |RANGES)`) // by PuLP 2.6, even in its own files
	read := 0
	eachExchange(t, *peerModels/2, true, func(x exchange) {
		if err := os.WriteFile(x.path("model.json"), asJSON(x.model), 0o600); err != nil {
			x.Fatal(err)
		}
		x.run(python, script, "model.json", "pulp.mps")
		x.run(python, script, "model.json", "pulp.lp")
		x.wantModels("pulp.mps", "pulp.lp")
		if !unreadable.MatchString(readFile(x, x.path("free.mps"))) {
			read++
			x.run(python, script, "free.mps", "back.mps")
			x.wantModels("back.mps")
		}
	}, python, "-c", "import pulp")
	if read == 0 {
		t.Error("PuLP was given no file to read")
	}
}

func asJSON(m *mip.Model) []byte {
	m = m.Clone()
	for _, values := range [][]float64{m.ColLower, m.ColUpper, m.RowLower, m.RowUpper} {
		for k, value := range values {
			values[k] = max(min(value, 1e30), -1e30)
		}
	}
	m.ColNames = slices.Grow(m.ColNames, m.NumCols())
	for j := len(m.ColNames); j < m.NumCols(); j++ {
		m.ColNames = append(m.ColNames, fmt.Sprint("x", j))
	}
	text, _ := json.Marshal(m) // all its numbers are finite
	return text
}

// TestFilesOfOtherPrograms needs none of them.
func TestFilesOfOtherPrograms(t *testing.T) {
	const optimum = -27.4616666666667
	paths, _ := filepath.Glob("testdata/written/*")
	for _, path := range paths {
		m, _, err := decode(readFile(t, path))
		if err != nil || !testmodel.Near(testmodel.Solve(m).Objective, optimum) {
			t.Errorf("%s: %v", path, err)
		}
	}
	if len(paths) < 10 {
		t.Errorf("only %v", paths)
	}
}
