package program

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func scale(t *testing.T, m *mip.Model) *Scaled {
	t.Helper()
	a, err := Scale(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func newProgram(t *testing.T, m *mip.Model, a *Scaled) *Program {
	t.Helper()
	p, err := New(t.Context(), m, a, 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checkCopiesAgree compares the columns, whole and gathered, with the rows and their priced parts.
func checkCopiesAgree(t *testing.T, p *Program) {
	t.Helper()
	var all []int32
	for j := range int32(p.NumCols) {
		all = append(all, j)
	}
	gathered, entries := p.A.Gather(all), 0
	for _, j := range all {
		rows, values := gathered.Column(j)
		for k, i := range rows {
			columns, byRow := p.A.Rows.Line(int(i))
			from, to := p.A.PricedRange(i)
			if q := slices.Index(columns, j); q < 0 || byRow[q] != values[k] || (q < int(to-from)) != p.A.priced[j] {
				t.Fatalf("row %d does not have column %d as it should", i, j)
			}
		}
		entries += int(p.A.Length(j))
	}
	if entries != p.NumNonzeros() {
		t.Fatalf("the columns have %d entries and the rows %d", entries, p.NumNonzeros())
	}
}

func TestEditsLeaveSharedColumnsAlone(t *testing.T) {
	for seed := range uint64(200) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true})
		if m.NumCols() < 2 || m.NumRows() == 0 {
			continue
		}
		a, original := scale(t, m), m.Clone()
		scaled, random := a.columns.Clone(), rand.New(rand.NewPCG(seed, 0))
		var row, column sparse.Matrix
		row.Append([]int32{0, 1}, []float64{3, -2})
		column.Append([]int32{0}, []float64{5})
		for _, edit := range []func(p *Program){
			func(p *Program) { p.RemoveRows(append(make([]bool, p.NumRows-1), true), p.NumRows-1) },
			func(p *Program) { p.RemoveRows(append([]bool{true}, make([]bool, p.NumRows-1)...), 0) },
			func(p *Program) { p.SetCoefficient(0, 1, 7) },
			func(p *Program) { p.AddColumns(&column, []float64{1}) },
			func(p *Program) { p.RemoveColumns([]bool{true}) },
		} {
			p := newProgram(t, m, a)
			for _, step := range []func(p *Program){func(p *Program) { p.AddRows(&row, []float64{0}, []float64{1}) }, edit} {
				step(p)
				for range p.NumCols {
					j := random.Int32N(int32(p.NumCols))
					p.A.SetPriced(j, !p.A.priced[j])
				}
				checkCopiesAgree(t, p)
			}
		}
		if !reflect.DeepEqual(a.columns.Clone(), scaled) || !reflect.DeepEqual(m.Clone(), original) {
			t.Fatalf("seed %d: an edit changed what is shared", seed)
		}
	}
}

func TestEditedProgramReadsBackExactly(t *testing.T) {
	for seed := range uint64(200) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true})
		p := newProgram(t, m, scale(t, m))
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
