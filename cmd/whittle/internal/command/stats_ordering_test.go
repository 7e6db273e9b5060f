package command

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

func TestFillOfAnArrow(t *testing.T) {
	// Each column joins the first row to one of the others.
	const rows = 6
	m := &mip.Model{RowLower: make([]float64, rows), Matrix: mip.Matrix{Start: []int32{0}}}
	for i := int32(1); i < rows; i++ {
		a := &m.Matrix
		a.Start, a.Index, a.Value = append(a.Start, 2*i), append(a.Index, 0, i), append(a.Value, 1, 1)
	}
	got, err := measureFill(t.Context(), m)
	if want := (fillStats{Product: 16, Before: 21, After: 11, Bordered: 11}); err != nil || got != want {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}

// BenchmarkFill reports the nonzeros of the factor of AAᵀ, after presolve and
// ordering, over those that Ndayikengurutse and Huang publish for netlib. Both
// are geometric means with a shift of 100.
func BenchmarkFill(b *testing.B) {
	const shift = 100
	folder := testmodel.Shared(b, "instances", "netlib")
	published := publishedFill(b, filepath.Join(folder, "reference.tsv"))
	for b.Loop() {
		var paper, product, bordered float64
		for name, nonzeros := range published {
			fill := presolvedFill(b, filepath.Join(folder, name+".mps.gz"))
			paper += math.Log(nonzeros + shift)
			product += math.Log(float64(fill.After) + shift)
			bordered += math.Log(float64(fill.Bordered) + shift)
		}
		mean := func(logs float64) float64 { return math.Exp(logs/float64(len(published))) - shift }
		b.ReportMetric(mean(product)/mean(paper), "ordered/paper")
		b.ReportMetric(mean(bordered)/mean(paper), "bordered/paper")
		b.ReportMetric(float64(len(published)), "models")
	}
}

func publishedFill(b *testing.B, path string) map[string]float64 {
	b.Helper()
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	table, err := reader.ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	published, column := map[string]float64{}, slices.Index(table[0], "paper_cholesky")
	for _, row := range table[1:] {
		if nonzeros, err := strconv.ParseFloat(row[column], 64); err == nil {
			published[row[0]] = nonzeros
		}
	}
	return published
}

func presolvedFill(b *testing.B, path string) fillStats {
	b.Helper()
	m, err := miplib.ReadModel(b.Context(), path, miplib.ReadOptions{})
	if err != nil {
		b.Fatal(err)
	}
	reduced, err := presolve.Run(b.Context(), m, presolve.Options{})
	if err != nil || reduced.Model == nil {
		b.Fatalf("%s is not presolved: %v", path, err)
	}
	fill, err := measureFill(b.Context(), reduced.Model)
	if err != nil {
		b.Fatal(err)
	}
	return fill
}
