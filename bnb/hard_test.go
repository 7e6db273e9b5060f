package bnb_test

import (
	"flag"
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
