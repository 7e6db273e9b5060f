package view

import (
	"strings"
	"testing"

	"github.com/whittle/whittle/cmd/whittle/internal/bench"
)

func TestBenchShowsGapsAndIntervals(t *testing.T) {
	results := &bench.Results{Settings: bench.Settings{TimeLimit: 10, Seeds: []uint64{0, 1}}, Solvers: []string{"whittle", "old --skip <b>"}}
	for k, integral := range []float64{0.1, 0.2, 0.3, 0.6} {
		gaps := bench.Gaps{PrimalGap: new(0.0125), DualGap: new(0.5), PrimalIntegral: &integral, DualIntegral: new(0.75)}
		results.Runs = append(results.Runs, bench.Run{Instance: "<b>", Seed: uint64(k / 2), Verdict: bench.Unsolved, Gaps: gaps})
	}
	html := page(t, Bench(results)...)
	for _, want := range []string{"<td>1.25%", "<td>40.00%<td>0.500 [0.500, 0.500]", "seed 1<td>old --skip &lt;b&gt;", "95% confidence"} {
		if !strings.Contains(html, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	if strings.Contains(html, "<b>") {
		t.Error("a name became markup")
	}
}
