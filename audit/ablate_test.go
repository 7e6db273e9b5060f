package audit_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// oddCycle asks for the fewest of 61 points on a circle that touch every pair of neighbours: 31, where the relaxation has 30.5.
func oddCycle(t *testing.T, sense mip.Sense) *mip.Model {
	t.Helper()
	const points = 61
	b := mip.Builder{Sense: sense}
	for range points {
		b.Binary("", sense.Sign())
	}
	for j := range mip.Var(points) {
		b.AtLeast("", 1, mip.Sum(j, (j+1)%points)...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAblationMeasuresARuleOfYourOwn(t *testing.T) {
	// By symmetry, some optimum has the first point. What is left is a path, whose relaxation is integral.
	rotate := presolve.Rule{Name: "rotate", CutsFeasible: true, Sweep: func(p *presolve.Problem) { p.Fix(0, 1) }}
	idle := presolve.Rule{Name: "idle", Sweep: func(*presolve.Problem) {}}
	for _, sense := range []mip.Sense{mip.Minimize, mip.Maximize} {
		m, options := oddCycle(t, sense), audit.Options{Extra: []presolve.Rule{idle, rotate}, Seed: 7, Seeds: 2}
		runs, err := audit.Ablate(t.Context(), m, 0, options)
		if err != nil || len(runs) != 6 {
			t.Fatalf("%+v, %v", runs, err)
		}
		for k, run := range runs {
			if run.Seed != uint64(7+k%2) || run.Changed != (run.Without == "rotate") || run.PrimalGap > 2e-4 || !(run.DualGap < 2e-4) {
				t.Errorf("run %d is %+v", k, run)
			}
		}
		table := audit.Summarize(runs)
		if table[1].Without != "rotate" || table[0].Solved != 2 || !testmodel.Near(table[0].GapClosed, 1) || !(table[1].Size > table[0].Size) {
			t.Errorf("%v: %+v", sense, table)
		}
	}
}

func TestGapsAreToTheBestKnownObjective(t *testing.T) {
	// The relaxation's optimum is 1.5, and presolve finds the optimum 2.
	var b mip.Builder
	b.AtLeast("", 3, b.Integer("x", 0, 9, 1).Times(2))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		known       *float64
		closed, gap float64
	}{{nil, 1, 0}, {new(5.0), 1, 0}, {new(1.75), 2, 0.125}} {
		runs, err := audit.Ablate(t.Context(), m, 0, audit.Options{Only: []string{"gcd"}, BestKnown: c.known})
		if err != nil || runs[0].GapClosed != c.closed || runs[0].PrimalGap != c.gap || runs[0].DualGap != c.gap {
			t.Errorf("%+v, %v; want %+v", runs, err, c)
		}
	}
	runs, err := audit.Ablate(t.Context(), m.Relaxation(), 0, audit.Options{Only: []string{"gcd"}})
	if err != nil || !math.IsNaN(runs[0].GapClosed) {
		t.Errorf("a linear program has a gap to close: %+v, %v", runs, err)
	}
}

// seeded returns a rule's runs of one model, with a dual gap for each seed.
func seeded(rule string, size int, closed float64, dualGaps ...float64) []audit.Ablation {
	return seq.Map(dualGaps, func(gap float64) audit.Ablation {
		return audit.Ablation{Without: rule, Changed: rule != "" && rule != "idle", Rows: size, GapClosed: closed, DualGap: gap, Status: mip.TimeLimit}
	})
}

func TestSummaryTellsEffectFromNoise(t *testing.T) {
	table := audit.Summarize(slices.Concat(
		seeded("", 1000, 0.5, 0.1, 0.2, 0.3),
		seeded("idle", 1000, 0.5, 0.1, 0.2, 0.3),
		seeded("noisy", 1000, 0.5, 0.9, 0.1, 0.5),
		seeded("steady", 1000, 0.5, 0.15, 0.251, 0.349),
		seeded("larger", 1100, 0.5, 0.1, 0.2, 0.3),
		seeded("weaker", 1000, 0.2, 0.1, 0.2, 0.3),
	))
	order := seq.Map(table, func(w audit.Worth) string { return w.Without })
	if !slices.Equal(order, []string{"", "weaker", "larger", "steady", "noisy", "idle"}) {
		t.Errorf("the order is %q", order)
	}
	for _, w := range table {
		if w.DualGap.Significant != (w.Without == "steady") || w.Solved != 0 {
			t.Errorf("%+v", w)
		}
	}
	if gap := table[0].DualGap; !testmodel.Near(gap.Mean, 0.2) || !testmodel.Near(gap.Deviation, 0.1) {
		t.Errorf("the baseline's gap is %+v", gap)
	}
}

func TestSummaryComparesLikeWithLike(t *testing.T) {
	whole := slices.Concat(seeded("", 10, 0.5, 0), seeded("a", 10, 0.25, 0), seeded("b", 10, 0, 0))
	cutShort := slices.Concat(seeded("", 10, 1, 0), seeded("a", 10, math.NaN(), 0))
	table := audit.Summarize(whole, cutShort)
	if len(table) != 2 || table[0].GapClosed != 0.5 || table[1].GapClosed != 0.25 || table[1].Changed != 2 || !math.IsNaN(table[1].DualGap.Deviation) {
		t.Errorf("%+v", table)
	}
	if table := slices.Concat(audit.Summarize(), audit.Summarize(nil), audit.Summarize(whole, nil)); len(table) > 0 {
		t.Errorf("no runs give %+v", table)
	}
}

func TestBadAblationsAreErrors(t *testing.T) {
	m := testmodel.LotSizing(1)
	for want, options := range map[string]audit.Options{
		"negative":        {Seeds: -1},
		"not a finite":    {BestKnown: new(math.NaN())},
		"rule mine: oops": {Extra: []presolve.Rule{{Name: "mine", Sweep: func(*presolve.Problem) { panic("oops") }}}},
	} {
		if _, err := audit.Ablate(t.Context(), m, 0, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	if _, err := audit.Ablate(t.Context(), nil, 0, audit.Options{}); err == nil {
		t.Error("a nil model was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if runs, err := audit.Ablate(ctx, m, 0, audit.Options{}); len(runs) > 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled ablation gave %+v, %v", runs, err)
	}
}
