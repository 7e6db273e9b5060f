package presolve_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// randomForms returns short linear forms over so many columns.
func randomForms(random *rand.Rand, cols int) (forms sparse.Matrix) {
	for range 12 {
		for _, j := range random.Perm(cols)[:1+random.IntN(min(cols, 3))] {
			forms.Push(int32(j), float64(random.IntN(8))-3.5)
		}
		forms.EndLine()
	}
	return forms
}

func TestForwardedRowsKeepTheirValue(t *testing.T) {
	compared := 0
	for seed := range uint64(1500) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: true})
		// One rule at a time leaves more of the model than all of them do.
		var options presolve.Options
		if rules := presolve.Rules(); seed%3 != 0 {
			options.Only = []string{rules[int(seed/12)%len(rules)].Name}
		}
		result, err := presolve.Run(context.Background(), m, options)
		if err != nil {
			t.Fatal(err)
		}
		if result.Record == nil {
			continue
		}
		answer := testmodel.Solve(result.Model)
		if answer.Status != mip.Optimal {
			continue
		}
		x, err := result.Record.Values(answer.Values)
		if err != nil {
			t.Fatal(err)
		}
		forms := randomForms(rand.New(rand.NewPCG(seed, 0)), m.NumCols())
		matrix, shifts := result.Record.ForwardRows(mip.Matrix(forms))
		mapped := sparse.Matrix(matrix)
		for k, shift := range shifts {
			index, value := mapped.Line(k)
			if math.IsNaN(shift) && len(index) == 0 {
				continue
			}
			got := sparse.Dot(index, value, answer.Values) + shift
			index, value = forms.Line(k)
			if want := sparse.Dot(index, value, x); !testmodel.Near(got, want) {
				t.Fatalf("seed %d, only %v: %v on columns %v is %v, and %v once mapped\n%s",
					seed, options.Only, value, index, want, got, testmodel.Text(m))
			}
			compared++
		}
	}
	if compared < 5000 {
		t.Errorf("only %d forms could be mapped", compared)
	}
}

// The coefficient that x = y/3 leaves on y rounds, and y is wide enough to magnify that.
func TestForwardedRowsPayForRounding(t *testing.T) {
	m := parse(t, "y + z; st; 3 x - y = 0; y + z >= 1; bounds; x free; -3e9 <= y <= 3e9; z <= 1")
	record := run(t, m, presolve.Options{Only: []string{"doubleton-equation"}}).Record
	x, y := int32(slices.Index(m.ColNames, "x")), int32(slices.Index(m.ColNames, "y"))
	for _, coef := range []float64{1, -1, 1000, 0.7} {
		mapped, shifts := record.ForwardRows(mip.Matrix{Start: []int32{0, 1}, Index: []int32{x}, Value: []float64{coef}})
		if len(mapped.Index) != 1 || record.Columns()[mapped.Index[0]] != y {
			t.Fatalf("%v x becomes %v", coef, mapped)
		}
		for _, at := range []float64{-3e9, 0, 3e9} {
			above := safe.Of(shifts[0])
			above.AddProduct(mapped.Value[0], at)
			above.AddProduct(-coef, at/3)
			if by := above.Value(); by > 0 || by < -1e-6*math.Abs(coef) {
				t.Errorf("at y = %v, the image of %v x is %g above it", at, coef, by)
			}
		}
	}
}

func TestMalformedRowsAreNotForwarded(t *testing.T) {
	record := run(t, smallModel(), presolve.Options{}).Record
	for name, rows := range map[string]mip.Matrix{
		"column out of range": {Start: []int32{0, 1}, Index: []int32{7}, Value: []float64{1}},
		"negative start":      {Start: []int32{-1, 1}, Index: []int32{0}, Value: []float64{1}},
		"falling starts":      {Start: []int32{1, 0}, Index: []int32{0}, Value: []float64{1}},
		"short of indices":    {Start: []int32{0, 2}, Index: []int32{0}, Value: []float64{1, 1}},
		"short of values":     {Start: []int32{0, 1}, Index: []int32{0}},
	} {
		if mapped, shifts := record.ForwardRows(rows); len(mapped.Index) != 0 || len(shifts) != 1 || !math.IsNaN(shifts[0]) {
			t.Errorf("%s: got %v and %v, want an empty line and NaN", name, mapped, shifts)
		}
	}
}
