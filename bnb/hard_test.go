package bnb_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/hardmodel"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var hardModels = flag.Uint64("hard", 30, "the number of hard models of each family")

func TestHardNumerics(t *testing.T) {
	for _, family := range hardmodel.Families() {
		t.Run(family.Name, func(t *testing.T) {
			troubled := uint64(0)
			for seed := range *hardModels {
				c := family.MIP(seed)
				for _, options := range []bnb.Options{{}, {NoPresolve: true}, {NodeLP: bnb.InteriorPoint, NoPresolve: seed%2 == 0}} {
					options.Tolerances, options.NodeLimit = exact(), numericsNodes
					result := mustSolve(t, c.Model, options)
					if err := c.Judge(result.Status, result.Solution); err != nil {
						t.Errorf("seed %d, %+v: %v\n%s", seed, options, err, testmodel.Text(c.Model))
					}
					if result.Status == mip.NumericalTrouble {
						troubled++
					}
				}
			}
			if troubled > *hardModels/5 {
				t.Errorf("%d solves of %d models end in numerical trouble", troubled, *hardModels)
			}
		})
	}
}

// Presolve leaves two rows that miss each other by round-off, which huge duals once turned into a bound.
func TestRoundOffInASideProvesNoBound(t *testing.T) {
	for _, family := range hardmodel.Families() {
		c := family.MIP(2630)
		result := mustSolve(t, c.Model, bnb.Options{Tolerances: exact(), NodeLP: bnb.InteriorPoint})
		if err := c.Judge(result.Status, result.Solution); err != nil {
			t.Errorf("%s: %v", family.Name, err)
		}
	}
}

// The root's LP was once cut off by a bound that ignored a reduced cost of 1e-9 over a step of 5e9.
func TestSmallReducedCostProvesNoBound(t *testing.T) {
	for _, family := range hardmodel.Families() {
		c := family.MIP(2313)
		result := mustSolve(t, c.Model, bnb.Options{Tolerances: exact(), NoPresolve: true})
		if err := c.Judge(result.Status, result.Solution); err != nil {
			t.Errorf("%s: %v", family.Name, err)
		}
	}
}

// A cut misses the only solution by 7e-9, which once proved the root infeasible.
func TestRoundOffInACutProvesNothing(t *testing.T) {
	const seed = 1789
	k, random := &known{model: boxed(testmodel.Random(seed, testmodel.Options{}))}, rand.New(rand.NewPCG(seed, 1))
	scaleRows(k, random)
	scaleContinuousColumns(k, random)
	if err := mip.Check(k.model, []float64{1000, 4}, mip.Tolerances{}); err != nil {
		t.Fatalf("the generator has changed: %v", err)
	}
	if result := mustSolve(t, k.model, bnb.Options{NoPresolve: true, Skip: withoutHeuristics()}); result.Status != mip.Optimal {
		t.Errorf("the status is %v", result.Status)
	}
}
