package presolve_test

import (
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// TestScalingChangesNoAnswer scales rows and columns over seven orders of magnitude.
// That spoils exactness, so the search solves what is left, against the answer before scaling.
func TestScalingChangesNoAnswer(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		random := rand.New(rand.NewPCG(seed, 9))
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: seed%5 > 0, MaxRows: 12, MaxCols: 12})
		answer := testmodel.Solve(m)
		if answer.Status == mip.Unknown {
			continue
		}
		rescaleBy(m, func() float64 { return math.Pow(10, float64(min(1, random.IntN(3)))*(7*random.Float64()-3)) })
		result := run(t, m, presolve.Options{})
		if err := verifyBySearch(m, answer, result); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, describe(m, result))
		}
	}
}

func verifyBySearch(m *mip.Model, answer testmodel.Answer, result *presolve.Result) error {
	if result.Model == nil {
		return verify(m, answer, result, nil)
	}
	if result.Status == presolve.Solved {
		x, err := result.Record.Values(nil)
		if err != nil {
			return err
		}
		return answer.Verify(m, mip.Optimal, x)
	}
	options := bnb.Options{NoPresolve: true, Tolerances: mip.Tolerances{RelativeGap: -1, AbsoluteGap: 1e-8}}
	found, err := bnb.Solve(context.Background(), result.Model, options)
	if err != nil {
		return err
	}
	var x []float64
	if found.Status == mip.Optimal {
		if x, err = result.Record.Values(found.Solution.Values); err != nil {
			return err
		}
	}
	return answer.Verify(m, found.Status, x)
}

// TestAwkwardCases runs every rule, alone and with the others, on the readers' collection of traps.
func TestAwkwardCases(t *testing.T) {
	paths, err := filepath.Glob("../miplib/testdata/cases/*.*p*")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases (%v)", err)
	}
	for _, path := range paths {
		m, err := miplib.ReadModel(context.Background(), path, miplib.ReadOptions{})
		if err != nil {
			continue // a trap for the reader alone
		}
		answer, random := testmodel.Solve(m), rand.New(rand.NewPCG(1, 5))
		for _, options := range ruleChoices(random) {
			result := run(t, m, options)
			if answer.Status == mip.Unknown {
				continue // presolve must still come to an end
			}
			if err := verify(m, answer, result, random); err != nil {
				t.Errorf("%s, only %v: %v\n%s", path, options.Only, err, describe(m, result))
			}
		}
	}
}

// TestRoundOffFixesNoColumn has a big-M whose tightening leaves round-off, to which substitutions reduce an integral row.
func TestRoundOffFixesNoColumn(t *testing.T) {
	m := parse(t, "x + 22 u + 5 y + 14 v; st; x - 1e8 u <= 1e8; y - 10000 v <= 0; 2 x + y >= 2; 3 x + 2 y >= 7;"+
		"bounds; -1 <= u <= 0; v <= 1; general; u v")
	if err := verifyBySearch(m, testmodel.Solve(m), run(t, m, presolve.Options{})); err != nil {
		t.Error(err)
	}
}

func TestTinyEntriesBoundNoColumn(t *testing.T) {
	for _, row := range []string{"7e-9 y >= 7e-9", "7e-9 y + x >= 1.000000007", "7e-8 y + 7e-8 x >= 14e-8"} {
		for _, kind := range []string{"", "; general; y"} {
			m := parse(t, "y; st; "+row+"; bounds; x <= 1; y <= 1"+kind)
			result := run(t, m, presolve.Options{Only: []string{"singleton-row", "redundant-row", "forcing-row", "bound-tightening"}})
			if result.Model.NumCols() != 2 || result.Model.ColLower[0] != 0 {
				t.Errorf("%s%s bounds y\n%s", row, kind, describe(m, result))
			}
		}
	}
}

// TestSmallRowIsNotTakenForRoundOff has a row that no point violates by as much as the tolerance, and that still decides the optimum.
func TestSmallRowIsNotTakenForRoundOff(t *testing.T) {
	var b mip.Builder
	x := b.Continuous("x", 0, 1.004, -1)
	b.AtMost("small", 1e-4, x.Times(1e-4))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if err := verifyBySearch(m, testmodel.Solve(m), run(t, m, presolve.Options{})); err != nil {
		t.Error(err)
	}
}

// A slack's penalty of 1e12 would reach the other columns' costs, and leave those in the last digits.
func TestPenaltiesSwampNoCost(t *testing.T) {
	for _, row := range []string{"7 x + 3 y - s = 35", "7 x - s = 35; x + y >= 1", "7 x + 3 y - s = 35; s + x - y >= -100"} {
		for _, free := range []string{"", "; s free"} {
			m := parse(t, "3 x - 2 y + 1e12 s; st; "+row+"; bounds; x <= 9; y <= 9"+free)
			result := run(t, m, presolve.Options{Only: []string{"singleton-column", "slack-column", "doubleton-equation", "substitution"}})
			if !slices.Contains(result.Record.Columns(), 2) {
				t.Errorf("%s%s: the penalty's column is gone\n%s", row, free, describe(m, result))
			}
		}
	}
}
