package mip_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/whittle/whittle/mip"
)

// eachKind has the columns a, b, c, on and lot.
func eachKind(t *testing.T) *mip.Model {
	t.Helper()
	var b mip.Builder
	x := []mip.Var{b.Continuous("a", -9, 9, 0), b.Continuous("b", -9, 9, 0), b.Continuous("c", -9, 9, 0)}
	b.SOS2("curve", x...)
	b.Indicator("cap", b.Binary("on", 0), 1, mip.AtMost(3, x[0].Times(1), x[1].Times(1), x[0].Times(1)))
	b.Semicontinuous("lot", 2, math.Inf(1), 0)
	return built(t, &b)
}

func TestCheckNamesALogicalConstraint(t *testing.T) {
	m := eachKind(t)
	for _, c := range []struct {
		x    []float64
		want string
	}{
		{[]float64{1, 1, 0, 1, 0}, ""},
		{[]float64{1e-7, 5, -2, 0, 7e9}, ""},
		{[]float64{-1, 0, 1, 0, 0}, "SOS2 curve has both a at -1 and c at 1"},
		{[]float64{2, 0, 0, 1, 0}, "indicator cap is 4, outside [-Inf, 3], with on at 1"},
		{[]float64{0, 0, 0, 0, 1.5}, "semicontinuous column lot is 1.5, neither 0 nor in [2, +Inf]"},
	} {
		got := ""
		if err := mip.Check(m, c.x, mip.Tolerances{}); err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%v: got %q, want %q", c.x, got, c.want)
		}
		if err := mip.Check(m.Relaxation(), c.x, mip.Tolerances{}); err != nil {
			t.Errorf("%v in the relaxation: %v", c.x, err)
		}
	}
}

func TestAnIndicatorOfIntegersHoldsExactly(t *testing.T) {
	var b mip.Builder
	x, y := b.Integer("x", 0, 1e12, 0), b.Integer("y", 0, 1e12, 0)
	b.Indicator("", b.Binary("on", 0), 0, mip.AtMost(0, x.Times(1), y.Times(-1)))
	if mip.Check(built(t, &b), []float64{2e9 + 1 + 5e-7, 2e9, 0}, mip.Tolerances{}) == nil {
		t.Error("a whole unit went unseen")
	}
}

func TestBadLogicalConstraintsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*mip.Model){
		"set curve: the order 3":                  func(m *mip.Model) { m.SOS[0].Order = 3 },
		"set curve: column a is listed twice":     func(m *mip.Model) { m.SOS[0].Members[1] = 0 },
		"set curve: column 9 is not in the model": func(m *mip.Model) { m.SOS[0].Members[1] = 9 },
		"set curve: the weights":                  func(m *mip.Model) { m.SOS[0].Weights = []float64{1, 3, 2} },
		"indicator cap: column lot is not binary": func(m *mip.Model) { m.Indicators[0].If = 4 },
		"indicator cap: the value 2":              func(m *mip.Model) { m.Indicators[0].Value = 2 },
		"indicator cap: the coefficient of a":     func(m *mip.Model) { m.Indicators[0].Then.Terms[0].Coef = math.NaN() },
		"a semicontinuous column: the lower":      func(m *mip.Model) { m.Semicontinuous[0].Lower = math.NaN() },
	} {
		m := eachKind(t)
		spoiled := m.Clone()
		spoil(spoiled)
		if err := spoiled.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if diff := cmp.Diff(eachKind(t), m); diff != "" {
			t.Errorf("%s: the clone shares storage: %s", want, diff)
		}
	}
}

func TestFixedHoldsTheLogicalChoices(t *testing.T) {
	fixed, err := eachKind(t).Fixed([]float64{0, 1, 2, 1, 5})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(fixed.ColLower, []float64{0, -9, -9, 1, 2}) || !slices.Equal(fixed.ColUpper, []float64{0, 9, 9, 1, math.Inf(1)}) ||
		fixed.NumLogical() != 0 || !slices.Equal(fixed.RowNames, []string{"cap"}) {
		t.Errorf("got %+v", fixed)
	}
}

func TestPiecewiseRefusesBadPoints(t *testing.T) {
	for _, xs := range [][]float64{nil, {2, 1}, {1, 2, 3}, {math.NaN(), 1}} {
		var b mip.Builder
		b.Piecewise("f", b.Continuous("x", 0, 9, 0), xs, []float64{0, 1}, 1)
		if _, err := b.Model(); err == nil {
			t.Errorf("%v was taken", xs)
		}
	}
}
