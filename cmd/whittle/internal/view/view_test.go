package view

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/bench"
	"github.com/whittle/whittle/internal/ordering"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// randomModel packs binaries, each into one row of each of some bands of rows.
func randomModel(seed uint64, rows, columns, bands int) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	var a sparse.Matrix
	a.Reset()
	for range columns {
		for band := range bands {
			a.Push(int32(band*(rows/bands)+random.IntN(rows/bands)), 1)
		}
		a.EndLine()
	}
	return &mip.Model{
		Matrix: mip.Matrix(a), Cost: slices.Repeat([]float64{-1}, columns), Integer: slices.Repeat([]bool{true}, columns),
		ColLower: make([]float64, columns), ColUpper: slices.Repeat([]float64{1}, columns),
		RowLower: make([]float64, rows), RowUpper: slices.Repeat([]float64{1}, rows),
	}
}

func page(t testing.TB, sections ...Section) string {
	t.Helper()
	var html strings.Builder
	if err := (&Report{Sections: sections}).Write(&html); err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(html.String(), "<body>")
	for _, fault := range []string{"ZgotmplZ", ">NaN", "NaN,", "NaN%", ">+Inf", "Inf,", "%!"} {
		if k := strings.Index(body, fault); k >= 0 {
			t.Errorf("the page holds %s: %.200s", fault, body[max(k-100, 0):])
		}
	}
	return html.String()
}

// denseFactor eliminates AAᵀ in full. An entry is 2 where the product has one, and 1 for fill.
func denseFactor(a *sparse.Matrix, order []int32) [][]int8 {
	position, factor := ordering.Inverse(order), make([][]int8, len(order))
	for j := range factor {
		factor[j] = make([]int8, len(order))
		factor[j][j] = 2
	}
	for k := range a.Lines() {
		rows, _ := a.Line(k)
		for _, i := range rows {
			for _, j := range rows {
				factor[position[j]][position[i]] = 2
			}
		}
	}
	for j, column := range factor {
		for k := j + 1; k < len(order); k++ {
			for i := k; column[k] > 0 && i < len(order); i++ {
				factor[k][i] = max(factor[k][i], min(column[i], 1))
			}
		}
	}
	return factor
}

func TestFactorPattern(t *testing.T) {
	for seed, n := range []int{2, 30, maxCells, 2*maxCells + 57} {
		a := (*sparse.Matrix)(&randomModel(uint64(seed), n, n, 2).Matrix)
		sparsest, err := ordering.Sparsest(t.Context(), n, a)
		if err != nil {
			t.Fatal(err)
		}
		natural := slices.Sorted(slices.Values(sparsest.Order))
		for tree, order := range map[*ordering.Tree][]int32{sparsest: sparsest.Order, ordering.Natural(n, a): natural} {
			p := factorPattern(a, order, tree)
			want, got := make([]int8, len(p.plain)), make([]int8, len(p.plain))
			for j, column := range denseFactor(a, order) {
				for i := j; i < n; i++ {
					cell := p.y(int32(i))*p.width + p.x(j)
					want[cell], got[cell] = max(want[cell], column[i]), int8(2*min(p.plain[cell], 1)+min(p.marked[cell], 1))
				}
			}
			if !slices.Equal(want, got) {
				t.Errorf("the pattern of %d rows is not that of the dense factor", n)
			}
		}
	}
}

func TestRemovedEntriesAreMarked(t *testing.T) {
	m := &mip.Model{Cost: make([]float64, 2), RowLower: make([]float64, 2), Matrix: mip.Matrix{
		Start: []int32{0, 2, 3}, Index: []int32{0, 1, 1}, Value: []float64{1, 1, 1},
	}}
	p := matrixPattern(m, removed(2, []int32{1, -1}), removed(2, []int32{0}))
	if diff := cmp.Diff([]uint8{2 * shades, 0, shades, 2 * shades}, p.inks()); diff != "" {
		t.Error(diff)
	}
}

func largeReport(t testing.TB, m *mip.Model) string {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	reduced, err := presolve.Run(stopped, m, presolve.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var trace Trace
	solution := &mip.Solution{Values: m.ColUpper}
	const steps = 100_000
	for k := range steps {
		trace.Follow(bnb.Progress{Elapsed: time.Duration(k) * time.Millisecond, Bound: float64(k - steps), Objective: float64(steps - k), Found: solution})
	}
	result := &bnb.Result{Status: mip.Optimal, Solution: solution}
	reduced.Stopped = true
	return page(t, Search(m, &trace, result, steps*time.Millisecond), Presolve(m, reduced, 0), Solution(m, solution), Statistics(m))
}

func TestLargeReportIsSmall(t *testing.T) {
	if size := len(largeReport(t, randomModel(1, 50_000, 200_000, 5))); size > 300_000 {
		t.Errorf("the report of a million nonzeros takes %d bytes", size)
	}
}

func BenchmarkLargeReport(b *testing.B) {
	m := randomModel(1, 250_000, 1_000_000, 5)
	for b.Loop() {
		b.ReportMetric(float64(len(largeReport(b, m))), "bytes")
	}
}

func TestEmptyModel(t *testing.T) {
	m := &mip.Model{}
	reduced, err := presolve.Run(t.Context(), m, presolve.Options{})
	if err != nil {
		t.Fatal(err)
	}
	factor, err := Cholesky(t.Context(), m)
	html := page(t, Statistics(m), Matrix(m), Presolve(m, reduced, 0), factor, Search(m, &Trace{}, nil, 0), Solution(m, &mip.Solution{}))
	if err != nil || !strings.Contains(html, "nothing to solve") || !strings.Contains(html, "no bound and no solution yet") {
		t.Errorf("%v: %s", err, html)
	}
}

func TestHistoryKeepsItsEnds(t *testing.T) {
	var h history
	for k := range 10 * maxSteps {
		h.add(time.Duration(k), float64(k))
		h.add(time.Duration(k), math.Inf(1))
	}
	rising := slices.IsSortedFunc(h, func(a, b point) int { return int(a.y - b.y) })
	if len(h) > maxSteps || h[0].y != 0 || h[len(h)-1].y != 10*maxSteps-1 || !rising {
		t.Errorf("the history is %v", h)
	}
}

func TestPoorFirstSolutionIsLeftOut(t *testing.T) {
	chart := progressChart(history{{0, 90}, {1, 95}, {3, 100}}, history{{0, 1e9}, {1, 110}, {2, 100}}, 3*time.Second)
	if chart.Note == "" || chart.Y.low > 90 || chart.Y.high < 110 || chart.Y.high > 120 {
		t.Errorf("the chart spans %v to %v", chart.Y.low, chart.Y.high)
	}
}

func TestAxisLabelsDiffer(t *testing.T) {
	for _, span := range [][2]float64{{0, 0}, {0, 1}, {-3, 103}, {1e15, 1e15}, {1e6, 1e6 + 1e-2}, {5, 5 + 1e-13}, {-1e-12, 1e-12}, {-1e30, 7}} {
		var labels []string
		for _, tick := range linearAxis(span[0], span[1], "").Ticks {
			labels = append(labels, tick.Label)
		}
		if len(labels) < 3 || len(labels) > 8 || len(slices.Compact(slices.Clone(labels))) < len(labels) || slices.Contains(labels, "-0") {
			t.Errorf("the labels of %v are %q", span, labels)
		}
	}
}

func TestPerformanceProfile(t *testing.T) {
	solved := func(seconds float64) bench.Run { return bench.Run{Verdict: bench.Solved, Seconds: seconds} }
	results := &bench.Results{Solvers: []string{"</svg><b>", "peer"}, Runs: []bench.Run{
		solved(4), solved(1),
		solved(1), solved(2),
		{Instance: "<b>", Verdict: bench.Wrong, Seconds: 1, Note: `"><b>`}, solved(9),
		{Verdict: bench.Unsolved}, {Verdict: bench.Crashed},
		solved(0), solved(0),
	}}
	if diff := cmp.Diff([][]float64{{1, 1, 4}, {1, 1, 1, 2}}, slowdowns(results)); diff != "" {
		t.Error(diff)
	}
	if html := page(t, Bench(results)...); strings.Contains(html, "<b>") || !strings.Contains(html, "4×") {
		t.Error(html)
	}
	page(t, Bench(&bench.Results{Solvers: []string{"whittle"}})...)
}

func TestCSVHoldsNoFormula(t *testing.T) {
	m := &mip.Model{ColNames: []string{"=A1", "+x", "-x", "@x", " =x", "\t=x", "a;=x", `a,"b`, "x-1"}}
	var file bytes.Buffer
	if err := WriteCSV(&file, m, &mip.Solution{Values: slices.Repeat([]float64{-1.5}, len(m.ColNames))}); err != nil {
		t.Fatal(err)
	}
	cells := []string{"'=A1", "'+x", "'-x", "'@x", `" '=x"`, "\"\t'=x\"", "a;'=x", `"a,""b"`, "x-1", ""}
	if diff := cmp.Diff("column,value\n"+strings.Join(cells, ",-1.5\n"), file.String()); diff != "" {
		t.Error(diff)
	}
}

func TestPresolveWarnsOnlyIfItWasStopped(t *testing.T) {
	m := &mip.Model{}
	for _, stopped := range []bool{false, true} {
		section := Presolve(m, &presolve.Result{Status: presolve.Reduced, Stopped: stopped, Model: m, Record: &presolve.Record{}}, 0)
		if warned := len(section.Warnings) > 0; warned != stopped {
			t.Errorf("stopped is %v, and the warnings are %q", stopped, section.Warnings)
		}
	}
}

func TestCountTakesAnyNumber(t *testing.T) {
	for n, want := range map[int64]string{0: "0", -999: "-999", 1000: "1,000", -1002003: "-1,002,003", math.MinInt64: "-9,223,372,036,854,775,808"} {
		if got := count(n); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
