package bnb_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var symmetricModels = flag.Uint64("symmetric-models", 60, "how many models TestSymmetryKeepsTheOptimum solves")

// likeBins packs items into bins that are all alike. Equations split each bin's
// load in two, and presolve substitutes by whichever it meets first.
func likeBins(t *testing.T, seed uint64) *mip.Model {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	bins, items := 2+random.IntN(3), 8+random.IntN(12)
	b := mip.Builder{Sense: mip.Maximize}
	loads := make([][]mip.Term, bins)
	for item := range items {
		weight, worth := float64(3+random.IntN(12)), float64(5+random.IntN(9))
		var once []mip.Term
		for _, bin := range random.Perm(bins) {
			x := b.Binary("", worth)
			once, loads[bin] = append(once, x.Times(1)), append(loads[bin], x.Times(weight))
		}
		b.AtMost("", 1, once...)
		if item > 0 && random.IntN(3) == 0 {
			for _, load := range loads {
				b.AtMost("", 1, load[len(load)-1].Var.Times(1), load[len(load)-2].Var.Times(1))
			}
		}
	}
	var overflow []mip.Term
	for _, bin := range random.Perm(bins) {
		inside, over := b.Continuous("", 0, 20, 0), b.Continuous("", 0, 100, -0.75)
		b.Equal("", 0, append(loads[bin], inside.Times(-1), over.Times(-1))...)
		overflow = append(overflow, over.Times(1))
	}
	if seed%2 == 0 {
		b.Equal("", 3, overflow...)
	} else {
		b.AtMost("", 5, overflow...)
	}
	return mustBuild(t, &b)
}

func TestSymmetryKeepsTheOptimum(t *testing.T) {
	exact, found := mip.Tolerances{RelativeGap: -1}, int64(0)
	for seed := range *symmetricModels {
		m := likeBins(t, seed)
		plain := mustSolve(t, m, bnb.Options{Tolerances: exact, Skip: []string{"symmetry"}})
		// Without heuristics the optimum must come from the tree.
		result := mustSolve(t, m, bnb.Options{Tolerances: exact, Skip: []string{"jump", "rens", "rins", "face", "neighbourhood", "one-opt"}})
		if result.Status != mip.Optimal || !testmodel.Near(result.Solution.Objective, plain.Solution.Objective) {
			t.Fatalf("seed %d: %v at %v, but %v without symmetry", seed, result.Status, result.Solution.Objective, plain.Solution.Objective)
		}
		found += usageOf(result, "symmetry").Found
	}
	if found == 0 {
		t.Error("no symmetry was used")
	}
}
