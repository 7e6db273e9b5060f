package proof_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/internal/halt/halttest"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/proof"
)

var (
	models = flag.Uint64("models", 300, "the number of generated models that each test proves")
	first  = flag.Uint64("first", 0, "the seed of the first of them")
)

func noGap() mip.Tolerances { return mip.Tolerances{RelativeGap: -1} }

func solve(tb testing.TB, m mip.Source, tolerances mip.Tolerances) *bnb.Result {
	tb.Helper()
	result, err := bnb.Solve(tb.Context(), m, bnb.Options{Tolerances: tolerances, NodeLimit: claims.NodeLimit})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func same(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }

// prove returns the claim of a certificate that both checkers accept, or the reason why there is none. The other checker may be missing.
func prove(t *testing.T, path string, m *mip.Model, result *bnb.Result, tolerances mip.Tolerances) (*proof.Claim, error) {
	t.Helper()
	written, err := proof.Write(t.Context(), path, m, result, proof.Options{Tolerances: tolerances, NodeLimit: claims.NodeLimit})
	if errors.Is(err, proof.ErrUnproved) {
		return nil, err
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s", m.Name, err, testmodel.Text(m))
	}
	checked, err := proof.Check(t.Context(), path, m)
	if err != nil || checked.Infeasible != written.Infeasible || !same(checked.Objective, written.Objective) || !same(checked.Bound, written.Bound) {
		t.Fatalf("%s: wrote %+v, and checked %+v: %v\n%s", m.Name, written, checked, err, testmodel.Text(m))
	}
	if peer, err := exec.LookPath("viprchk"); err == nil && filepath.Ext(path) == ".vipr" {
		if out, err := exec.CommandContext(t.Context(), peer, path).CombinedOutput(); err != nil {
			t.Fatalf("%s: viprchk: %v\n%s\n%s", m.Name, err, out, testmodel.Text(m))
		}
	}
	return checked, nil
}

func proofPath(t *testing.T) string { return filepath.Join(t.TempDir(), "proof.vipr") }

func TestViprchkAcceptsProofsWithCutsAndBranches(t *testing.T) {
	if _, err := exec.LookPath("viprchk"); err != nil {
		t.Skip("needs VIPR's viprchk on PATH")
	}
	TestMediumModelsAreProved(t)
}

func TestMediumModelsAreProved(t *testing.T) {
	path := proofPath(t)
	for seed := range uint64(12) {
		m := testmodel.Medium(seed)
		result := solve(t, m, mip.Tolerances{})
		claim, err := prove(t, path, m, result, mip.Tolerances{})
		if err != nil || claim.Infeasible != (result.Status == mip.Infeasible) {
			t.Fatalf("seed %d: %v, %+v", seed, err, claim)
		}
		if claim.Infeasible {
			continue
		}
		objective, _ := claim.Objective.Float64()
		if bound, _ := claim.Bound.Float64(); math.Abs(objective-bound) > max(1e-4*math.Abs(objective), 1e-6) {
			t.Errorf("seed %d: the bound %v is not within the gap of %v", seed, bound, objective)
		}
	}
}

func TestProofsAgreeWithTheOracle(t *testing.T) {
	path, seen := proofPath(t), map[mip.Status]uint64{}
	for seed := *first; seed < *first+*models; seed++ {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: seed%3 > 0})
		want := testmodel.Solve(m)
		claim, err := prove(t, path, m, solve(t, m, noGap()), noGap())
		seen[want.Status]++
		if want.Status == mip.Unbounded && err != nil || want.Status == mip.Infeasible && err == nil && claim.Infeasible {
			continue
		}
		if err != nil || claim.Infeasible || !same(claim.Bound, claim.Objective) {
			t.Fatalf("seed %d is %v: %v, %+v\n%s", seed, want.Status, err, claim, testmodel.Text(m))
		}
		if optimum, _ := claim.Objective.Float64(); !testmodel.Near(optimum, want.Objective) {
			t.Fatalf("seed %d: proved %v, not %v", seed, optimum, want.Objective)
		}
	}
	t.Log(seen)
	if seen[mip.Infeasible] == 0 || seen[mip.Optimal] < *models/2 {
		t.Errorf("the models were %v", seen)
	}
}

// TestTheTestersModelsAreProved takes those of the tester of false claims. A refutation fails it, as in prove.
func TestTheTestersModelsAreProved(t *testing.T) {
	path, reasons, unproved := proofPath(t), map[string][]string{}, 0
	for seed := *first; seed < *first+*models; seed++ {
		c, err := claims.Generate(seed, "")
		if err != nil {
			t.Fatal(err)
		}
		tolerances := [...]mip.Tolerances{{}, noGap()}[seed/100%2]
		if _, err := prove(t, path, c.Model, solve(t, c.Model, tolerances), tolerances); err != nil {
			reason, _, _ := strings.Cut(err.Error(), ";")
			reasons[reason] = append(reasons[reason], c.Model.Name)
			// Rows that were divided may leave no exact solution, and then there is nothing to prove.
			if !strings.Contains(reason, "only within the tolerances") {
				unproved++
			}
		}
	}
	for reason, names := range reasons {
		t.Log(len(names), reason, names[:min(len(names), 12)])
	}
	if float64(unproved) > 0.01*float64(*models) {
		t.Errorf("%d of %d models are not proved", unproved, *models)
	}
}

// thirds has decimals that no float holds, and an optimum that no decimal does.
func thirds(tb testing.TB) *mip.Model {
	tb.Helper()
	b := mip.Builder{Sense: mip.Maximize, Offset: 0.1}
	x, y, z := b.Integer("% x", 0, 10.5, 0.7), b.Continuous("y y", math.Inf(-1), math.Inf(1), 1), b.Integer("z", 0, math.Inf(1), 0.2)
	b.Between("a", -5, 1.05, x.Times(0.1), y.Times(0.3), z.Times(0.1))
	b.AtMost("b", 3.5, x.Times(2), z.Times(-0.1))
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestDecimalsAreReadAsWritten(t *testing.T) {
	m := thirds(t)
	for _, name := range []string{"p.vipr", "p.vipr.gz", "p.zst", "p.xz"} {
		claim, err := prove(t, filepath.Join(t.TempDir(), name), m, solve(t, m, noGap()), noGap())
		// 0.1 + 0.7 + (1.05 − 0.1)/0.3
		if want := big.NewRat(119, 30); err != nil || !same(claim.Objective, want) || !same(claim.Bound, want) || !same(claim.Values[1], big.NewRat(19, 6)) {
			t.Errorf("%s: %+v, %v", name, claim, err)
		}
	}
}

func wantNoFile(t *testing.T, path string) {
	t.Helper()
	if left, _ := os.ReadDir(filepath.Dir(path)); len(left) > 0 {
		t.Errorf("%s is left", left[0].Name())
	}
}

func TestAWrongResultIsRefuted(t *testing.T) {
	m, path := testmodel.MultiKnapsack(1), proofPath(t)
	optimum, empty := solve(t, m, noGap()).Solution, make([]float64, m.NumCols())
	for _, wrong := range []*bnb.Result{
		{Status: mip.Infeasible},
		{Status: mip.Optimal, Solution: &mip.Solution{Values: empty, Objective: m.Objective(empty)}, Bound: m.Objective(empty)},
	} {
		claim, err := proof.Write(t.Context(), path, m, wrong, proof.Options{Tolerances: noGap()})
		if !errors.Is(err, proof.ErrRefuted) || claim.Bound != nil || !same(claim.Objective, new(big.Rat).SetFloat64(optimum.Objective)) {
			t.Errorf("%v: got %+v, %v", wrong.Status, claim, err)
		}
		wantNoFile(t, path)
	}
}

func TestWhatCannotBeProvedLeavesNoFile(t *testing.T) {
	for reason, build := range map[string]func(b *mip.Builder){
		"VIPR cannot state":                 func(b *mip.Builder) { b.SOS1("", b.Continuous("", 0, 1, -1), b.Continuous("", 0, 1, -1)) },
		"the status is unbounded":           func(b *mip.Builder) { b.Integer("", 0, math.Inf(1), -1) },
		"there is none":                     func(b *mip.Builder) { b.Equal("", 1, b.Integer("", 0, 9, 1).Times(0.33333333333)) },
		"exact arithmetic the optimum is 4": func(b *mip.Builder) { b.AtLeast("", 1, b.Integer("", 0, 9, 1).Times(0.33333333333)) },
	} {
		var b mip.Builder
		build(&b)
		path := proofPath(t)
		if _, err := proof.Write(t.Context(), path, &b, solve(t, &b, noGap()), proof.Options{}); !errors.Is(err, proof.ErrUnproved) || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
		wantNoFile(t, path)
	}
}

func TestAnInterruptedProofLeavesNoFile(t *testing.T) {
	m := testmodel.FixedChargeFlow(2)
	result, path, interrupted := solve(t, m, noGap()), proofPath(t), 0
	for polls := 0; ; polls += 1 + polls/2 {
		_, err := proof.Write(halttest.After(polls), path, m, result, proof.Options{})
		if err == nil {
			break
		}
		if interrupted++; !errors.Is(err, proof.ErrUnproved) || !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: %v", polls, err)
		}
		wantNoFile(t, path)
	}
	if _, err := proof.Check(t.Context(), path, m); err != nil || interrupted < 10 {
		t.Errorf("after %d interrupted runs: %v", interrupted, err)
	}
}
