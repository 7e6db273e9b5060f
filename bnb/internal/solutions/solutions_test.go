package solutions

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/mip"
)

func build(t *testing.T, b *mip.Builder) *mip.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAnIntegerObjectiveForgivesNothing(t *testing.T) {
	var b mip.Builder
	b.Integer("x", 0, 1e16, 1)
	m := build(t, &b)
	gap, best := NewGap(m, mip.Tolerances{}), At(m, []float64{8e15})
	if c := gap.Cutoffs(best, problem.LatticeOf(m, m.Integer), math.Inf(1)); c.Cutoff < 8e15-1 || c.Cutoff >= 8e15 {
		t.Errorf("the cutoffs are %+v", c)
	}
	if gap.IsClosed(best, 8e15-1) || !gap.IsClosed(best, 8e15) {
		t.Error("a bound one below the incumbent must leave the gap open, and an equal one close it")
	}
}

func TestTheBoundCoversTheLossOfComponents(t *testing.T) {
	var b mip.Builder
	b.Continuous("x", 0, 100, 1)
	m := build(t, &b)
	gap, best := NewGap(m, mip.Tolerances{AbsoluteGap: 1}), At(m, []float64{50})
	gap.Loss = 0.25
	cutoff := gap.Cutoffs(best, problem.Lattice{}, math.Inf(1)).Cutoff
	if bound := gap.Bound(best, cutoff); bound > cutoff-0.25 || bound < 49 {
		t.Errorf("the cutoff is %v and the bound %v", cutoff, bound)
	}
}

func TestViolationDoesNotGrowWithTheRow(t *testing.T) {
	var b mip.Builder
	x := b.Continuous("x", 0, 2, 0)
	b.AtMost("", 1e10, x.Times(1e10))
	m, point := build(t, &b), []float64{1 + 1e-10}
	if v := Violation(m, point); mip.Check(m, point, mip.Tolerances{}) != nil || math.Abs(v-1) > 1e-4 {
		t.Errorf("the violation is %v", v)
	}
}

func TestTidy(t *testing.T) {
	var b mip.Builder
	for range 5 {
		b.Continuous("", 0, 100, 0)
	}
	got := Tidy(build(t, &b), []float64{-4.5e-9, 99.9999999999, 69.99999999999997, 0.30000000000000004, 1.0 / 3})
	if want := []float64{0, 100, 70, 0.3, 1.0 / 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
