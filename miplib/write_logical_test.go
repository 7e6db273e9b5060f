package miplib_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// drawLogicalModel draws a small model whose logical constraints have every awkward form.
func drawLogicalModel(t *rapid.T) *mip.Model {
	halves := rapid.Map(rapid.IntRange(-8, 8), func(k int) float64 { return float64(k) / 2 })
	lower, upper := rapid.OneOf(halves, rapid.Just(math.Inf(-1))), rapid.OneOf(halves, rapid.Just(math.Inf(1)))
	name := rapid.SampledFrom([]string{"", "", "a", "a_upper", "a_neg", "obj", "S1", "s2", "SOS", "SOS0", "IND0", "IF", "end", "a b", "RHS", "1"})
	b := mip.Builder{Sense: mip.Sense(rapid.IntRange(0, 1).Draw(t, "sense"))}
	bounds := rapid.SampledFrom([][2]float64{{0, 1}, {0, 1}, {0, 0}, {1, 1}, {-0.5, 1.5}}).Draw(t, "binary")
	columns := []mip.Var{b.Integer(name.Draw(t, "name"), bounds[0], bounds[1], halves.Draw(t, "cost"))}
	for range 3 {
		add := b.Continuous
		if rapid.Bool().Draw(t, "integer") {
			add = b.Integer
		}
		bounds := rapid.SampledFrom([][2]float64{{0, 5}, {-5, 5}, {-2, 3}, {-5, 0}, {1, 4}, {0, math.Inf(1)}}).Draw(t, "bounds")
		columns = append(columns, add(name.Draw(t, "name"), bounds[0], bounds[1], halves.Draw(t, "cost")))
	}
	some := rapid.SliceOfDistinct(rapid.SampledFrom(columns), rapid.ID)
	row := func() mip.Row {
		on := some.Draw(t, "columns")
		return mip.Between(lower.Draw(t, "lower"), upper.Draw(t, "upper"), mip.Dot(rapid.SliceOfN(halves, len(on), len(on)).Draw(t, "values"), on)...)
	}
	b.AtMost(name.Draw(t, "name"), 9, mip.Sum(some.Draw(t, "columns")...)...)
	for range rapid.IntRange(0, 2).Draw(t, "indicators") {
		b.Indicator(name.Draw(t, "name"), columns[0], rapid.IntRange(0, 1).Draw(t, "value"), row())
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	for range rapid.IntRange(0, 2).Draw(t, "sets") {
		set := mip.SOS{Name: name.Draw(t, "name"), Order: rapid.IntRange(1, 2).Draw(t, "order"), Members: some.Draw(t, "members")}
		if count := len(set.Members); rapid.Bool().Draw(t, "weighted") {
			set.Weights = slices.Sorted(slices.Values(rapid.SliceOfN(halves, count, count).Draw(t, "weights")))
		}
		m.SOS = append(m.SOS, set)
	}
	for _, v := range some.Draw(t, "semicontinuous") {
		m.Semicontinuous = append(m.Semicontinuous, mip.Semicontinuous{Var: v, Lower: lower.Draw(t, "lower"), Upper: upper.Draw(t, "upper")})
	}
	return m
}

func TestLogicalRoundTripKeepsTheAnswer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawLogicalModel(t)
		before, answer := describe(m), testmodel.Solve(m)
		for _, format := range formats {
			back, warnings := roundTrip(t, m, format)
			checkLogicalRoundTrip(t, m, back, warnings)
			got := testmodel.Solve(back)
			if got.Status != answer.Status || got.Status == mip.Optimal && !testmodel.Near(got.Objective, answer.Objective) {
				t.Fatalf("format %d: %v for %s\nwant %v for %s", format, got, describe(back), answer, before)
			}
			if got.Status == mip.Optimal {
				checkSolutionCarriesOver(t, m, back, got.Values)
			}
		}
		if describe(m) != before {
			t.Fatalf("writing changed the model %s", before)
		}
	})
}

// checkSolutionCarriesOver wants a solution of the written model to be read as one of the original.
func checkSolutionCarriesOver(t *rapid.T, m, back *mip.Model, values []float64) {
	var text strings.Builder
	if err := miplib.EncodeSolution(&text, back, &mip.Solution{Values: values}); err != nil {
		t.Fatal(err)
	}
	got, err := miplib.DecodeSolution(context.Background(), strings.NewReader(text.String()), "s", m, miplib.ReadOptions{})
	if err != nil || !slices.Equal(got.Values, values[:m.NumCols()]) {
		t.Fatalf("got %v, %v from\n%s", got, err, &text)
	}
}

// checkLogicalRoundTrip wants the same columns and sets back, and no indicator lost without a warning.
func checkLogicalRoundTrip(t fataler, m, back *mip.Model, warnings []string) {
	sets := slices.DeleteFunc(slices.Clone(m.SOS), func(set mip.SOS) bool { return len(set.Members) == 0 })
	sameSet := func(a, b mip.SOS) bool { return a.Order == b.Order && slices.Equal(a.Members, b.Members) }
	lost := len(back.Indicators) < len(m.Indicators) || len(sets) < len(m.SOS)
	if back.Validate() != nil || back.NumCols() < m.NumCols() || !slices.Equal(back.Integer[:m.NumCols()], m.Integer) ||
		!slices.EqualFunc(back.SOS, sets, sameSet) || lost && !strings.Contains(strings.Join(warnings, "\n"), "left out") {
		t.Fatalf("got  %s\nwant %s", describe(back), describe(m))
	}
}

func TestPlainLogicalFormsComeBackExactly(t *testing.T) {
	m, _, err := decode("max\n x + y + n + b\nst\n r: x + y <= 9\n i: b = 0 -> x - 2 y + b = 3\n j: b = 1 -> 0 x >= -1\n" +
		"bounds\n x >= 2\n 1.5 <= n <= 7\ngen\n n\nbin\n b\nsemi\n x n\nsos\n s: S2:: y:-1.5 x:0 n:1e15\n t: S1:: b:4\nend")
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range formats {
		if back, warnings := roundTrip(t, m, format); describe(back) != describe(m) || len(warnings) > 0 {
			t.Errorf("format %d, warnings %q\ngot  %s\nwant %s", format, warnings, describe(back), describe(m))
		}
	}
}
