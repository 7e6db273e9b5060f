package mip_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/whittle/whittle/mip"
)

func hourly(tb testing.TB, hours int) (*mip.Builder, *mip.Model) {
	tb.Helper()
	var b mip.Builder
	for h := range hours {
		b.AtLeast(fmt.Sprint("demand_", h), 1, b.Continuous("", 0, 1, 1).Times(1))
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return &b, m
}

func TestLookingUpFollowsChangedNames(t *testing.T) {
	b, m := hourly(t, 100)
	want := func(name string, row int) {
		t.Helper()
		if got, found := m.FindRow(name); got != row || found != (row >= 0) {
			t.Errorf("%q is row %d, not %d", name, got, row)
		}
	}
	want("demand_70", 70)
	if _, untouched := hourly(t, 100); !reflect.DeepEqual(m, untouched) {
		t.Error("a look-up shows in the model")
	}
	m.RowNames[70], m.RowNames[80], m.RowNames[90], m.RowNames[95] = "peak", "demand_70", "", "R90"
	for name, row := range map[string]int{"peak": 70, "demand_70": 80, "demand_80": -1, "R90": 90, "R090": -1, "R1": -1, "": -1} {
		want(name, row)
	}
	if v, _ := m.FindCol("C99"); v != 99 {
		t.Errorf("C99 is column %d", v)
	}
	b.FindRow("demand_1")
	late := b.AtMost("late", 0)
	b.AtMost("late", 0)
	if row, _ := b.FindRow("late"); row != late {
		t.Errorf("the builder has late at %d, not %d", row, late)
	}
	if _, found := b.FindCol("C100"); found {
		t.Error("the builder finds a column that it lacks")
	}
}

func BenchmarkFindRow(b *testing.B) {
	_, m := hourly(b, 100_000)
	for b.Loop() {
		m.FindRow("demand_87600")
	}
}

func TestABuilderEditsItsCopy(t *testing.T) {
	_, m := hourly(t, 2)
	b := m.Builder()
	extra := b.Continuous("extra", 0, 1, 0)
	b.SetCoefficient(1, extra, 5)
	b.SetCoefficient(1, extra, 7)
	b.SetCoefficient(0, 0, 0)
	b.SetBounds(0, -1e30, 4)
	b.SetCost(1, 9)
	b.SetSides(0, -2, 3)
	edited, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(edited.Matrix, edited.ColLower, edited.ColUpper, edited.Cost, edited.RowLower, edited.RowUpper)
	if want := "{[0 0 1 2] [1 1] [1 7]} [-Inf 0 0] [4 1 1] [1 9 0] [-2 1] [3 +Inf]"; got != want || m.Cost[1] != 1 {
		t.Errorf("got %s, want %s", got, want)
	}
	for k, mistake := range []func(*mip.Builder){
		func(b *mip.Builder) { b.SetCost(2, 1) }, func(b *mip.Builder) { b.SetSides(-1, 0, 1) },
		func(b *mip.Builder) { b.SetCoefficient(0, 0, math.NaN()) }, func(b *mip.Builder) { b.SetBounds(5, 0, 1) },
	} {
		b := m.Builder()
		mistake(b)
		if _, err := b.Model(); err == nil {
			t.Errorf("mistake %d is not reported", k)
		}
	}
}
