package mip_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"

	"github.com/whittle/whittle/mip"
)

func built(t *testing.T, b *mip.Builder) *mip.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestRowsReadEveryKindOfMatrixAlike(t *testing.T) {
	band := mat.NewBandDense(3, 3, 1, 0, []float64{0, 1, 2, 3, 0, 5})
	for name, a := range map[string]mat.Matrix{
		"banded":     band,
		"transposed": band.T(),
		"triangular": mat.NewTriDense(3, mat.Upper, []float64{1, 2, 0, 0, 4, 5, 0, 0, 6}),
		"symmetric":  mat.NewSymBandDense(3, 1, []float64{1, 2, 3, 4, 5, 0}),
		"dense":      mat.NewDense(3, 3, []float64{1, 0, 2, 0, 0, 0, 3, 4, 0}),
	} {
		var integral, byTerms mip.Builder
		costs, lower := []float64{1, 2, 3}, []float64{4, 5, 6}
		rows := integral.Rows("", lower, a, integral.Reals("x", 0, 1, costs), nil)
		x := byTerms.Reals("x", 0, 1, costs)
		for i, side := range lower {
			if row := byTerms.AtLeast("", side, mip.Dot(mat.Row(nil, i, a), x)...); row != rows[i] {
				t.Errorf("%s: row %d has the index %d", name, row, rows[i])
			}
		}
		if diff := cmp.Diff(built(t, &byTerms), built(t, &integral)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestBuilderNamesTheMistake(t *testing.T) {
	wide := mat.NewDense(1, 3, nil)
	for want, spoil := range map[string]func(b *mip.Builder, x []mip.Var){
		"row r: the coefficients and the columns differ": func(b *mip.Builder, x []mip.Var) { b.Equal("r", 1, mip.Dot([]float64{1}, x)...) },
		"row R0: column 2 is not in the model":           func(b *mip.Builder, _ []mip.Var) { b.Add(mip.AtLeast(1, mip.Sum(2)...)) },
		"column x_1: the coefficient in row R0 is NaN":   func(b *mip.Builder, x []mip.Var) { b.Add(mip.Equal(1, x[1].Times(math.NaN()))) },
		`rows "r": the matrix has 3 columns, for 2`:      func(b *mip.Builder, x []mip.Var) { b.Rows("r", nil, wide, x, nil) },
		"has 3 rows, for 0 lower and 1 upper":            func(b *mip.Builder, x []mip.Var) { b.Rows("r", nil, wide.T(), x[:1], []float64{1}) },
		"the matrix is nil":                              func(b *mip.Builder, x []mip.Var) { b.Rows("r", nil, nil, x, nil) },
	} {
		var b mip.Builder
		spoil(&b, b.Binaries("x", []float64{1, 2}))
		if _, err := b.Model(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestItsBuilderLeavesTheModelAlone(t *testing.T) {
	m := bigM(t)
	m.ColNames, m.RowNames = nil, nil
	before := m.Clone()
	row := mip.AtLeast(3, mip.Sum(0, 1, 0)...)
	row.Name = "twice"
	b := m.Builder()
	b.Add(row)
	more, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(before, m); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]float64{5 - 1e7, 11}, more.Activities([]float64{5, 1})); diff != "" {
		t.Error(diff)
	}
	if i, found := more.FindRow("twice"); i != 1 || !found {
		t.Errorf("the new row is at %d, %v", i, found)
	}
	if _, found := more.FindCol("twice"); found {
		t.Error("a row was found among the columns")
	}
	if _, err := (*mip.Model)(nil).Builder().Model(); err == nil {
		t.Error("a nil model gave a builder that works")
	}
}

func TestRowHoldsAgreesWithCheck(t *testing.T) {
	row := mip.AtMost(0, mip.Dot([]float64{1, -1e7}, []mip.Var{0, 1})...)
	for _, x := range [][]float64{{5, 1}, {1e7 + 1e-3, 1}, {1e7 + 1, 1}, {1e-3, 0}, {math.NaN(), 1}, {0}} {
		if got, err := row.Holds(x, mip.Tolerances{}), mip.Check(bigM(t), x, mip.Tolerances{}); got != (err == nil) {
			t.Errorf("at %v the row holds: %v; Check says %v", x, got, err)
		}
	}
}

func TestFixedRefusesABadPoint(t *testing.T) {
	for _, x := range [][]float64{{1}, {0, math.NaN()}} {
		if _, err := bigM(t).Fixed(x); err == nil {
			t.Errorf("%v was accepted", x)
		}
	}
}
