package lp_test

import (
	"flag"
	"math"
	"testing"

	"github.com/whittle/whittle/internal/hardmodel"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

var hardModels = flag.Uint64("hard", 60, "the number of hard models of each family")

// checkHard solves a case by every method, and returns the share of solves that ended in trouble.
func checkHard(t *testing.T, family hardmodel.Family, seed uint64) (troubled float64) {
	t.Helper()
	c := family.LP(seed)
	methods := []lp.Options{{Method: lp.Dual}, {Method: lp.Primal}, {Method: lp.InteriorPoint}, {Method: lp.InteriorPoint, NoCrossover: true}}
	for _, options := range methods {
		for _, options.NoPresolve = range []bool{false, true} {
			result, err := lp.Solve(t.Context(), c.Model, options)
			if err == nil {
				err = c.Judge(result.Status, result.Solution)
			}
			if err != nil {
				t.Errorf("%s %d, %+v: %v\n%s", family.Name, seed, options, err, testmodel.Text(c.Model))
			}
			if result.Status == mip.NumericalTrouble {
				troubled++
			}
		}
	}
	return troubled / float64(2*len(methods))
}

func TestHardNumerics(t *testing.T) {
	// Each of these once had a wrong answer.
	regressions := map[string][]uint64{
		"penalties":        {312, 384, 493, 1404},                          // round-off on a costly column
		"far-bounds":       {1517, 2109, 4013},                             // an interior point that lost its digits
		"mixed-units":      {1679, 2109},                                   // round-off with a large dual, and a false ray
		"chain":            {62, 113, 124, 162, 254, 382, 406, 2391, 2870}, // false rays, and long edges
		"parallel-columns": {3242, 3629, 4309},                             // slack with a large dual
	}
	for _, family := range hardmodel.Families() {
		t.Run(family.Name, func(t *testing.T) {
			troubled := 0.0
			for seed := range *hardModels {
				troubled += checkHard(t, family, seed)
			}
			if troubled > float64(*hardModels)/50 {
				t.Errorf("%v of %d models end in numerical trouble", troubled, *hardModels)
			}
			for _, seed := range regressions[family.Name] {
				checkHard(t, family, seed)
			}
		})
	}
}

// Two rows that differ in their tenth digit meet far out. That is no round-off, and no proof of infeasibility.
func TestRowsThatMeetFarOut(t *testing.T) {
	var b mip.Builder
	x, y := b.Continuous("x", math.Inf(-1), math.Inf(1), 0), b.Continuous("y", math.Inf(-1), math.Inf(1), 0)
	b.AtLeast("above", 1, x.Times(1), y.Times(-1))
	b.AtMost("below", 0, x.Times(1), y.Times(-1-0x1p-32))
	for _, method := range []lp.Method{lp.Dual, lp.Primal, lp.InteriorPoint} {
		for _, noPresolve := range []bool{false, true} {
			if result, err := lp.Solve(t.Context(), &b, lp.Options{Method: method, NoPresolve: noPresolve}); err != nil || result.Status == mip.Infeasible {
				t.Errorf("%v, NoPresolve %v: %+v, %v", method, noPresolve, result, err)
			}
		}
	}
}
