package program

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
)

func TestEditedProgramReadsBackExactly(t *testing.T) {
	for seed := range uint64(200) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true})
		p, err := New(t.Context(), m, 0)
		if err != nil {
			t.Fatal(err)
		}
		if p.NumCols == 0 {
			continue
		}
		// The first new row has crossed sides and goes again. The second takes its place.
		var rows, columns sparse.Matrix
		rows.Append([]int32{0}, []float64{0.007})
		rows.Append([]int32{0}, []float64{3000})
		first := p.NumRows
		p.AddRows(&rows, []float64{2, -5}, []float64{1, 7})
		crossed := p.Crossed
		p.RemoveRows(append(make([]bool, first), true, false), first)
		if lower, upper := p.RowBounds(first); lower != -5 || upper != 7 || crossed != 1 || p.Crossed != 0 {
			t.Fatalf("seed %d: the sides are %v and %v; %d then %d crossed", seed, lower, upper, crossed, p.Crossed)
		}
		p.ExportColumns(&columns)
		y := make([]float64, p.NumRows)
		for j := range p.NumCols {
			index, value := m.Column(j)
			clear(y)
			for k, i := range index {
				y[i] = value[k]
			}
			if j == 0 {
				y[first] = 3000
			}
			index, value = columns.Line(j)
			for k, i := range index {
				y[i] -= value[k]
			}
			lower, upper := p.ColumnBounds(j)
			if slices.Max(y) != 0 || slices.Min(y) != 0 || lower != m.ColLower[j] || upper != m.ColUpper[j] || p.Sign*p.ColumnCost(j) != m.Cost[j] {
				t.Fatalf("seed %d: column %d differs", seed, j)
			}
		}
	}
}
