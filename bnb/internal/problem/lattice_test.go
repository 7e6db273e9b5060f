package problem

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/mip"
)

func modelWithCosts(costs ...float64) *mip.Model {
	n := len(costs)
	return &mip.Model{
		Cost: costs, ColLower: make([]float64, n), ColUpper: slices.Repeat([]float64{1e9}, n), Integer: slices.Repeat([]bool{true}, n),
		Matrix: mip.Matrix{Start: make([]int32, n+1)},
	}
}

func TestLatticeOf(t *testing.T) {
	for _, c := range []struct {
		costs []float64
		want  Lattice
	}{
		{[]float64{6, -9, 0}, Lattice{Step: 3, Exact: true}},
		{[]float64{4e15, 4e15 + 1}, Lattice{Step: 1, Exact: true}},
		{[]float64{0.5, 1.25}, Lattice{Step: 0.25}},
		// Over a range of 1e9 the last digits of the second cost add up to a part of a step.
		{[]float64{0.5, 1 + 1e-14}, Lattice{}},
		// So do those of a decimal that is very many steps.
		{[]float64{0.001, 8.124}, Lattice{Step: 0.001}},
		{[]float64{0.001, 8500.124}, Lattice{}},
	} {
		m := modelWithCosts(c.costs...)
		if got := LatticeOf(m, m.Integer); got != c.want {
			t.Errorf("%v: got %+v, want %+v", c.costs, got, c.want)
		}
	}
}

func TestACutoffKeepsTheNextValueAndABoundPastItReachesTheLimit(t *testing.T) {
	l := Lattice{Offset: 1, Step: 3, Exact: true}
	for _, limit := range []float64{-5, 1, 7, 3e12 + 1, 9e14 + 1} {
		cutoff := l.Below(limit)
		if cutoff < limit-3 || cutoff > limit-2 || l.Ceil(limit-3) != limit-3 || l.Ceil(limit-2) != limit {
			t.Errorf("below %v is %v, and %v rises to %v", limit, cutoff, limit-2, l.Ceil(limit-2))
		}
	}
}

func TestFixLeavesNoLeak(t *testing.T) {
	var b mip.Builder
	open, flow, spare := b.Binary("open", 1), b.Continuous("flow", 0, 5, -1), b.Integer("spare", 0, 1e16, 0)
	b.AtMost("", 0, flow.Times(1), open.Times(-1e12))
	b.AtMost("", 4e15, spare.Times(1), open.Times(1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if rest := Fix(m, m.Integer, []float64{0, 0, 4e15}, Widened); rest.Contradicted || !slices.Equal(rest.RowUpper, []float64{0}) {
		t.Errorf("closed: %+v", rest)
	}
	if rest := Fix(m, m.Integer, []float64{1, 0, 4e15}, Widened); !rest.Contradicted {
		t.Error("a row of integers may be exceeded by 1")
	}
}
