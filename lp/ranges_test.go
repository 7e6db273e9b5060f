package lp_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

var rangeSample = flag.Int("range-sample", 1, "the costs, and the sides, whose ranges are confirmed on each Netlib model")

// rangeTest solves a model again with one number moved, from the basis whose ranges it tests.
type rangeTest struct {
	ctx     context.Context
	model   *mip.Model
	optimum *mip.Solution
	// ends counts the finite ends that were passed.
	ends *int
}

// staysOptimal reports whether the basis is optimal for the changed model, within a tolerance.
func (r rangeTest) staysOptimal(changed *mip.Model, tolerance float64) bool {
	options := lp.Options{StartBasis: r.optimum.Basis, Tolerances: mip.Tolerances{Primal: tolerance, Dual: tolerance}}
	solver, err := lp.NewSolver(changed, options)
	if err != nil {
		panic(err)
	}
	before := solver.Basis()
	if solver.Solve(r.ctx, lp.Limits{Iterations: 1}) != mip.Optimal || solver.Iterations() > 0 {
		return false
	}
	after := solver.Basis()
	return slices.Equal(before.Cols, after.Cols) && slices.Equal(before.Rows, after.Rows)
}

// confirm moves a number to just inside and just outside each end of its range.
func (r rangeTest) confirm(found lp.Range, set func(m *mip.Model, value float64)) error {
	const share, far = 1e-2, 1e3
	with := func(value float64) *mip.Model {
		changed := r.model.Clone()
		set(changed, value)
		return changed
	}
	for k, end := range [...]float64{found.Lower, found.Upper} {
		direction := float64(2*k - 1)
		inside := end - share*(end-found.Value)
		if math.IsInf(end, 0) {
			inside = found.Value + direction*far
		}
		if !r.staysOptimal(with(inside), 1e-6) {
			return fmt.Errorf("the basis is not optimal at %v, within %+v", inside, found)
		}
		if math.IsInf(end, 0) {
			continue
		}
		*r.ends++
		if outside := end + direction*share*(1+math.Abs(end-found.Value)); r.staysOptimal(with(outside), 1e-11) {
			return fmt.Errorf("the basis is still optimal at %v, outside %+v", outside, found)
		}
	}
	return nil
}

func confirmRanges(t *testing.T, m *mip.Model, sample int, ends *int) {
	t.Helper()
	result, err := lp.Solve(t.Context(), m, lp.Options{})
	if err != nil || result.Status != mip.Optimal {
		return
	}
	costs, sides, err := lp.Ranges(t.Context(), m, result.Solution.Basis)
	if err != nil {
		t.Fatal(err)
	}
	r, random := rangeTest{t.Context(), m, result.Solution, ends}, rand.New(rand.NewPCG(1, 2))
	for _, j := range random.Perm(len(costs))[:min(sample, len(costs))] {
		if err := r.confirm(costs[j], func(m *mip.Model, cost float64) { m.Cost[j] = cost }); err != nil {
			t.Errorf("%s, column %d: %v", m.Name, j, err)
		}
	}
	for _, i := range random.Perm(len(sides))[:min(sample, len(sides))] {
		side := sides[i].Value
		move := func(m *mip.Model, to float64) {
			for _, ends := range [...][]float64{m.RowLower, m.RowUpper} {
				if ends[i] == side {
					ends[i] = to
				}
			}
		}
		if math.IsInf(side, 0) {
			continue
		}
		if err := r.confirm(sides[i], move); err != nil {
			t.Errorf("%s, row %d: %v", m.Name, i, err)
		}
	}
}

func TestRangesEndWhereTheBasisChanges(t *testing.T) {
	ends := 0
	for seed := range uint64(400) {
		confirmRanges(t, testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true}), math.MaxInt, &ends)
	}
	if ends < 1000 {
		t.Errorf("only %d ends were finite", ends)
	}
}

func TestRangesOnNetlib(t *testing.T) {
	list := testmodel.Shared(t, "instances", "netlib", "quick.txt")
	text, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	ends, names := 0, strings.Fields(string(text))
	for _, name := range names {
		m, err := miplib.ReadModel(t.Context(), filepath.Join(filepath.Dir(list), name), miplib.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		confirmRanges(t, m, *rangeSample, &ends)
	}
	t.Logf("%d finite ends on %d models", ends, len(names))
}

func TestRangesRefuseWhatTheyCannotDo(t *testing.T) {
	m := testmodel.SetCover(1)
	result, _ := lp.Solve(t.Context(), m, lp.Options{})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := lp.Ranges(ended, m, result.Solution.Basis); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context's end: %v", err)
	}
	for _, basis := range []*mip.Basis{nil, {}} {
		if _, _, err := lp.Ranges(t.Context(), m, basis); err == nil {
			t.Errorf("the basis %v is taken", basis)
		}
	}
}
