package lp_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// oneRow is: maximise 2x + y subject to x + y ≤ 4, 0 ≤ x ≤ 3 and y ≥ 0.
func oneRow() *mip.Model {
	return &mip.Model{
		Sense: mip.Maximize, Cost: []float64{2, 1}, Integer: make([]bool, 2),
		ColLower: []float64{0, 0}, ColUpper: []float64{3, math.Inf(1)}, RowLower: []float64{math.Inf(-1)}, RowUpper: []float64{4},
		Matrix: mip.Matrix{Start: []int32{0, 1, 2}, Index: []int32{0, 0}, Value: []float64{1, 1}},
	}
}

func ExampleMeasure() {
	// The point is over the row's side, and the dual too small to price y out.
	accuracy, err := lp.Measure(context.Background(), oneRow(), &mip.Solution{Values: []float64{3, 1.001}, Duals: []float64{0.99}})
	fmt.Printf("XFEAS %.3f, ZFEAS %.3f, SIGF %d, %v\n", accuracy.Primal, accuracy.Dual, accuracy.Figures, err)
	// Output: XFEAS 0.001, ZFEAS 0.010, SIGF 2, <nil>
}

func TestMeasureAnExactSolution(t *testing.T) {
	solution := &mip.Solution{Values: []float64{3, 1}, Duals: []float64{1}}
	solution.Basis = &mip.Basis{Cols: []mip.BasisStatus{mip.AtUpper, mip.Basic}, Rows: []mip.BasisStatus{mip.AtUpper}}
	if got, err := lp.Measure(t.Context(), oneRow(), solution); err != nil || got != (lp.Accuracy{Figures: 16, Condition: 1}) {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, bad := range []*mip.Solution{nil, {Values: solution.Values}, {Values: solution.Values, Duals: solution.Duals, Basis: &mip.Basis{}}} {
		if _, err := lp.Measure(t.Context(), oneRow(), bad); err == nil {
			t.Errorf("%+v is accepted", bad)
		}
	}
}

func TestConditionIsNearThatOfTheDenseBasis(t *testing.T) {
	for seed := range uint64(60) {
		m := testmodel.Medium(seed)
		s := newSolver(t, m, lp.Options{})
		s.Solve(t.Context(), lp.Limits{})
		basis := mat.NewDense(m.NumRows(), m.NumRows(), nil)
		for k, j := range basicVariables(s.Basis()) {
			rows, values := []int32{j - int32(m.NumCols())}, []float64{1}
			if int(j) < m.NumCols() {
				rows, values = m.Column(int(j))
			}
			for p, i := range rows {
				basis.Set(int(i), k, values[p])
			}
		}
		var inverse mat.Dense
		if err := inverse.Inverse(basis); err != nil {
			t.Fatal(err)
		}
		want := basis.Norm(1) * inverse.Norm(1)
		if got, err := lp.Measure(t.Context(), m, solutionOf(s)); err != nil || got.Condition > want*(1+1e-9) || got.Condition < want/10 {
			t.Errorf("seed %d: estimate %v of %v, %v", seed, got.Condition, want, err)
		}
	}
}

// basicVariables numbers the rows after the columns.
func basicVariables(b *mip.Basis) (basic []int32) {
	for j, status := range slices.Concat(b.Cols, b.Rows) {
		if status == mip.Basic {
			basic = append(basic, int32(j))
		}
	}
	return basic
}
