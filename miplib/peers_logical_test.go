package miplib_test

import (
	"flag"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var logicalModels = flag.Int("logical-models", 8, "have SCIP solve this many models with logical constraints, of each kind")

func needProgram(t *testing.T, probe ...string) {
	if err := exec.CommandContext(t.Context(), probe[0], probe[1:]...).Run(); err != nil {
		t.Skipf("%s is not installed: %v", probe, err)
	}
}

var scipOptimum = regexp.MustCompile(`(?s)\[optimal solution found\].*Primal Bound +: (\S+)`)

// wantOptimumOfSCIP has SCIP solve a file. Its presolve and tolerances can cost it the optimum, so a
// second, stricter run decides whether the file is to blame.
func (x exchange) wantOptimumOfSCIP(name string) {
	solve := func(settings string) float64 {
		got := math.NaN()
		if match := scipOptimum.FindStringSubmatch(x.run("scip", "-c", "set limits time 5 "+settings+" read "+name+" optimize quit")); match != nil {
			got, _ = strconv.ParseFloat(match[1], 64)
		}
		return got
	}
	if got := solve(""); !(math.Abs(got-x.optimum) <= 1e-5*max(1, math.Abs(x.optimum))) {
		x.Logf("by default SCIP gives %v for %s, where the optimum is %v", got, name, x.optimum)
		x.wantOptimum(name, solve("set presolving emphasis off set numerics epsilon 1e-11 set numerics feastol 1e-10"))
	}
}

func TestSCIPSolvesLogicalFamilies(t *testing.T) {
	needProgram(t, "scip", "--version")
	families := claims.LogicalFamilies()
	for seed, count := uint64(0), 0; count < *logicalModels; seed++ {
		c, err := claims.Generate(seed, families[seed%uint64(len(families))])
		if err != nil {
			t.Fatal(err)
		}
		answer := testmodel.Solve(c.Model)
		if c.Model.NumLogical() == 0 || answer.Status != mip.Optimal || c.AskOracle(t.Context()) != mip.Optimal {
			continue
		}
		if best := c.Best(); best == nil || !testmodel.Near(c.Model.Objective(best.Floats()), answer.Objective) {
			continue // the optimum hangs on the last bit of a divided row
		}
		count++
		t.Run(fmt.Sprint(c.Family, "-", seed), func(t *testing.T) {
			x := exchange{t, t.TempDir(), c.Model, answer.Objective}
			x.writeFormats()
			x.wantOptimumOfSCIP("our.lp")
			x.wantOptimumOfSCIP("free.mps")
		})
	}
}

func TestSCIPSolvesAwkwardLogicalForms(t *testing.T) {
	needProgram(t, "scip", "--version")
	for seed, count := 0, 0; count < *logicalModels; seed++ {
		m := rapid.Custom(drawLogicalModel).Example(seed)
		answer := testmodel.Solve(m)
		if answer.Status != mip.Optimal {
			continue
		}
		count++
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			x := exchange{t, t.TempDir(), m, answer.Objective}
			x.writeFormats()
			for name := range writtenFormats {
				x.wantOptimumOfSCIP(name)
			}
		})
	}
}

func TestLogicalFilesOfSCIP(t *testing.T) {
	needProgram(t, "scip", "--version")
	for name, optimum := range map[string]float64{"sos-and-indicators.lp": 11, "sos-unnamed.lp": 8, "indicators.mps": 0, "semicontinuous.mps": 8} {
		m, _, err := decode(readFile(t, "testdata/cases/"+name))
		if err != nil {
			t.Fatal(err)
		}
		x := exchange{t, t.TempDir(), m, optimum}
		x.writeFormats()
		written := []string{"scip.lp", "scip.mps"}
		if len(m.Semicontinuous) > 0 {
			written = nil // SCIP makes a disjunction of such a column, which it cannot write
		}
		for _, file := range written {
			x.run("scip", "-c", "read our.lp write problem "+file+" quit")
		}
		x.wantModels(written...)
		x.wantOptimumOfSCIP("free.mps")
	}
}

func TestSetsOfPyomoAndPuLP(t *testing.T) {
	script, err := filepath.Abs("testdata/write_logical.py")
	if err != nil {
		t.Fatal(err)
	}
	for module, files := range map[string][]string{"pyomo": {"pyomo.lp", "pyomo.mps"}, "pulp": {"pulp.lp"}} {
		t.Run(module, func(t *testing.T) {
			needProgram(t, "python", "-c", "import "+module)
			x := exchange{T: t, dir: t.TempDir(), optimum: 14}
			x.run("python", script, module)
			x.wantModels(files...)
		})
	}
}
