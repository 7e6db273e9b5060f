package presolve_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

var netlib = flag.String("netlib", "[a-c]*", "pattern of the netlib models to test; * for all")

func TestDualsAndBasisSurvive(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		checkDualsOfSeed(t, seed)
	}
}

func checkDualsOfSeed(t *testing.T, seed uint64) {
	t.Helper()
	size := 6 + int(seed%5)*6
	m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: seed%4 > 0, MaxRows: size, MaxCols: size})
	random := rand.New(rand.NewPCG(seed, 2))
	if seed%2 == 0 {
		rescale(m, random)
	}
	status, _, _ := simplex(t, m, nil)
	for _, options := range ruleChoices(random) {
		options.Duals = true
		result := run(t, m, options)
		if err := verifyDuals(t, m, status, result); err != nil {
			t.Fatalf("seed %d, only %v: %v\n%s", seed, options.Only, err, describe(m, result))
		}
	}
}

// TestEscapedColumnWithDroppedBoundIsBasic frees a column of a bound that its rows imply, and then lets it escape.
func TestEscapedColumnWithDroppedBoundIsBasic(t *testing.T) { checkDualsOfSeed(t, 11906) }

// rescale multiplies rows and continuous columns by factors that are not exact in binary.
func rescale(m *mip.Model, random *rand.Rand) {
	rescaleBy(m, func() float64 { return []float64{1, 1, 0.1, 0.3, 7, 1.1, 10.0 / 3}[random.IntN(7)] })
}

func rescaleBy(m *mip.Model, factor func() float64) {
	rows := make([]float64, m.NumRows())
	for i := range rows {
		rows[i] = factor()
		m.RowLower[i] *= rows[i]
		m.RowUpper[i] *= rows[i]
	}
	for j, integer := range m.Integer {
		scale := 1.0
		if !integer {
			scale = factor()
		}
		m.Cost[j] *= scale
		m.ColLower[j] /= scale
		m.ColUpper[j] /= scale
		index, values := m.Column(j)
		for k, i := range index {
			values[k] *= scale * rows[i]
		}
	}
}

// simplex solves m without presolve, from the basis start unless that is nil.
func simplex(tb testing.TB, m *mip.Model, start *mip.Basis) (status mip.Status, solution *mip.Solution, pivots int64) {
	tb.Helper()
	s, err := lp.NewSolver(m, lp.Options{Method: lp.Dual})
	if err == nil && start != nil {
		err = s.SetBasis(start)
	}
	if err != nil {
		tb.Fatal(err)
	}
	status = s.Solve(context.Background(), lp.Limits{})
	solution = &mip.Solution{Objective: s.Objective(), Values: s.Values(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: s.Basis()}
	return status, solution, s.Iterations()
}

func verifyDuals(t *testing.T, m *mip.Model, want mip.Status, result *presolve.Result) error {
	t.Helper()
	if result.Model == nil {
		if want == mip.Optimal || result.Status == presolve.Infeasible && want != mip.Infeasible {
			return fmt.Errorf("status %v, want %v", result.Status, want)
		}
		return nil
	}
	status, small, _ := simplex(t, result.Model, nil)
	if status != want {
		return fmt.Errorf("the reduced model is %v, want %v", status, want)
	}
	if status != mip.Optimal {
		return nil
	}
	full, err := result.Record.Solution(small)
	if err != nil {
		return err
	}
	if err := testmodel.CheckDuals(m, full); err != nil {
		return err
	}
	if err := verifyBasis(m, small, full); err != nil {
		return err
	}
	small.Basis = nil
	if full, err = result.Record.Solution(small); err != nil {
		return err
	}
	if full.Basis != nil && result.Status != presolve.Solved {
		return errors.New("a basis came from nowhere")
	}
	return testmodel.CheckDuals(m, full)
}

func verifyBasis(m *mip.Model, small, full *mip.Solution) error {
	for _, status := range slices.Concat(small.Basis.Cols, small.Basis.Rows) {
		// A free nonbasic column or row marks no vertex, so there may be none to return to.
		if status == mip.AtZero {
			return nil
		}
	}
	return testmodel.CheckBasis(m, full)
}

// TestNetlibDuals logs, with -v, how many pivots each postsolved basis still needs.
func TestNetlibDuals(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testmodel.Shared(t, "instances", "netlib"), *netlib+".mps.gz"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no model matches %q (%v)", *netlib, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m := readModel(t, path)
			result := run(t, m, presolve.Options{Duals: true})
			small, err := lp.Solve(context.Background(), result.Model, lp.Options{NoPresolve: true})
			if err != nil || small.Status != mip.Optimal {
				t.Fatal(small, err)
			}
			full, err := result.Record.Solution(small.Solution)
			if err != nil {
				t.Fatal(err)
			}
			if err := testmodel.CheckDuals(m, full); err != nil {
				t.Error(err)
			}
			status, again, pivots := simplex(t, m, full.Basis)
			if status != mip.Optimal || !testmodel.Near(full.Objective, again.Objective) {
				t.Errorf("postsolved objective %v, but the original is %v at %v", full.Objective, status, again.Objective)
			}
			t.Logf("%d pivots", pivots)
		})
	}
}

func readModel(tb testing.TB, path string) *mip.Model {
	tb.Helper()
	m, err := miplib.ReadModel(context.Background(), path, miplib.ReadOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}
