package mip_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/whittle/whittle/mip"
)

// bigM is flow ≤ 1e7·open.
func bigM(t *testing.T) *mip.Model {
	t.Helper()
	var b mip.Builder
	flow, open := b.Continuous("flow", 0, 1e30, 1), b.Binary("open", 1)
	b.AtMost("link", 0, flow.Times(1), open.Times(-1e7))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestBuilderMergesTermsAndDropsZeros(t *testing.T) {
	var b mip.Builder
	x, y := b.Continuous("x", -1e20, 1, 0), b.Binary("y", 0)
	b.Equal("a", 1, x.Times(1), y.Times(2), x.Times(3))
	b.AtLeast("b", 0, x.Times(5), y.Times(1), y.Times(-1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	want := mip.Matrix{Start: []int32{0, 2, 3}, Index: []int32{0, 1, 0}, Value: []float64{4, 5, 2}}
	if diff := cmp.Diff(want, m.Matrix); diff != "" {
		t.Error(diff)
	}
	if !math.IsInf(m.ColLower[x], -1) {
		t.Errorf("a bound of -1e20 became %v", m.ColLower[x])
	}
	b.AtMost("c", 0, mip.Var(7).Times(1))
	if _, err := b.Model(); err == nil {
		t.Error("a foreign column was accepted")
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(*mip.Model){
		"column flow: the cost is NaN": func(m *mip.Model) { m.Cost[0] = math.NaN() },
		"row link: the upper bound":    func(m *mip.Model) { m.RowUpper[0] = 1e25 },
		"row index 4 is out of range":  func(m *mip.Model) { m.Matrix.Index[1] = 4 },
		"two entries in row link":      func(m *mip.Model) { m.Matrix.Start[1] = 2 },
		"decrease at column 1":         func(m *mip.Model) { m.Matrix.Start[1] = 3 },
		"and Integer differ":           func(m *mip.Model) { m.Integer = nil },
	} {
		m := bigM(t)
		spoil(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		name string
		x    []float64
		ok   bool
	}{
		{"feasible", []float64{5, 1}, true},
		{"round-off in large terms", []float64{1e7 + 1e-3, 1}, true},
		{"leak through a closed big-M row", []float64{1e-3, 0}, false},
		{"fractional", []float64{0, 0.5}, false},
		{"below a bound", []float64{-1, 0}, false},
		{"NaN", []float64{math.NaN(), 1}, false},
		{"infinite", []float64{math.Inf(1), 1}, false},
		{"too short", []float64{0}, false},
	} {
		if err := mip.Check(bigM(t), c.x, mip.Tolerances{}); (err == nil) != c.ok {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestIntegerRowHoldsExactly(t *testing.T) {
	for _, c := range []struct {
		name       string
		coef, side float64
		integer    bool
		x          []float64
		ok         bool
	}{
		{"met", 7083464495, 7083464496, true, []float64{1, 1}, true},
		{"one over", 7083464495, 7083464495, true, []float64{1, 1}, false},
		{"one over, lost in the sum", 1 << 53, 1 << 53, true, []float64{1, 1}, false},
		{"one over once rounded", 1e7, 1e7, true, []float64{1 - 1e-7, 1}, false},
		{"met once rounded", 1, 2, true, []float64{1 + 1e-9, 1}, true},
		{"a continuous column", 7083464495, 7083464495, false, []float64{1, 1}, true},
		{"a fractional coefficient", 7083464495.5, 7083464496, true, []float64{1, 1}, true},
	} {
		var b mip.Builder
		x, y := b.Binary("x", 0), b.Binary("y", 0)
		b.AtMost("row", c.side, x.Times(c.coef), y.Times(1))
		m, _ := b.Model()
		m.Integer[y] = c.integer
		if err := mip.Check(m, c.x, mip.Tolerances{}); (err == nil) != c.ok {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
	if mip.AtLeast(-7083464495, mip.Var(0).Times(-7083464495), mip.Var(1).Times(-1)).Holds([]float64{1, 1}, mip.Tolerances{}) {
		t.Error("a lazy row holds that is exceeded by one")
	}
}
