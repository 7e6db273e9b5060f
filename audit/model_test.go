package audit_test

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

func model(t *testing.T, m *mip.Model, options audit.Options) *audit.Report {
	t.Helper()
	report, err := audit.Model(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// choices has n rows, each of which picks one of its two columns. The first costs 1 and the second secondCost.
func choices(t *testing.T, n int, secondCost float64) *mip.Model {
	t.Helper()
	var b mip.Builder
	for range n {
		b.Equal("", 1, b.Binary("", 1).Times(1), b.Binary("", secondCost).Times(1))
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// picker settles each row of choices for its first column, but row odd for its second.
func picker(odd int, cutsFeasible bool) []presolve.Rule {
	return []presolve.Rule{{Name: "picker", CutsFeasible: cutsFeasible, Row: func(p *problem, i int) {
		if row := p.Row(i); len(row) == 2 && (i == odd || p.NumRows() <= odd) {
			p.Fix(row[0].Index, 0)
		} else if len(row) == 2 {
			p.Fix(row[1].Index, 0)
		}
	}}}
}

func TestMediumModelsPass(t *testing.T) {
	for _, m := range []*mip.Model{testmodel.LotSizing(1), testmodel.SetCover(1), testmodel.FixedChargeFlow(1)} {
		report := model(t, m, audit.Options{Threads: 2})
		if err := report.Err(); err != nil || report.Exact || report.Checks[0].Steps == 0 {
			t.Errorf("%s: %+v: %v", m.Name, report.Checks[0], err)
		}
	}
}

func TestBisectionFindsTheOneBadStep(t *testing.T) {
	m, reference := choices(t, 100, 2), slices.Repeat([]float64{1, 0}, 100)
	for _, cutsFeasible := range []bool{false, true} {
		options := audit.Options{Extra: picker(57, cutsFeasible), Only: []string{"picker"}, Reference: reference}
		fault := onlyFault(t, model(t, m, options), "picker")
		if c := fault.Found; c.Step != 58 || !slices.Equal(c.Rows, []string{"R57"}) || !slices.Equal(c.Columns, []string{"C114"}) {
			t.Errorf("want step 58, row R57 and column C114: %v", fault)
		}
		if small := fault.Shrunk.Model; small.NumRows() != 1 || small.NumCols() != 2 {
			t.Errorf("want one row and two columns: %v", fault)
		}
	}
}

func TestDualStepMayReplaceTheReference(t *testing.T) {
	options := audit.Options{Extra: picker(57, true), Only: []string{"picker"}, Reference: slices.Repeat([]float64{0, 1}, 100)}
	if err := model(t, choices(t, 100, 1), options).Err(); err != nil {
		t.Error(err)
	}
}

func TestGainedPointIsFoundInALargeModel(t *testing.T) {
	drop := presolve.Rule{Name: "drop", Row: func(p *problem, i int) {
		if i == p.NumRows()/2 {
			p.RemoveRow(i)
		}
	}}
	fault := onlyFault(t, model(t, choices(t, 20, 2), audit.Options{Extra: []presolve.Rule{drop}}), "drop")
	if !slices.Equal(fault.Found.Rows, []string{"R10"}) || fault.Shrunk.Model.NumRows() != 1 {
		t.Error(fault)
	}
}

// The reduced optimum needs every row dropped, but the first step was unsound already.
func TestFirstOfManyBadStepsIsBlamed(t *testing.T) {
	drop := presolve.Rule{Name: "drop", Row: (*problem).RemoveRow}
	if fault := onlyFault(t, model(t, choices(t, 20, 2), audit.Options{Extra: []presolve.Rule{drop}}), "drop"); fault.Found.Step != 1 {
		t.Error(fault)
	}
}

func TestReferenceThatNeedsTheToleranceIsNoFault(t *testing.T) {
	var b mip.Builder
	b.AtMost("cap", 1e-3, b.Continuous("x", 0, 9, -1).Times(1e-3))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if report := model(t, m, audit.Options{Reference: []float64{1.0005}}); report.Verdict() != audit.Undecided {
		t.Errorf("%v: %v", report.Verdict(), report.Err())
	}
}

func TestBadReferenceIsRefused(t *testing.T) {
	for want, reference := range map[string][]float64{"row R0 is violated by 1": {1, 1}, "1 values for 2 columns": {1}} {
		if _, err := audit.Model(t.Context(), choices(t, 1, 1), audit.Options{Reference: reference}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestNoTimeIsNoPass(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, n := range []int{2, 100} {
		report, err := audit.Model(ctx, choices(t, n, 2), audit.Options{})
		if err != nil || report.Verdict() != audit.Undecided {
			t.Fatalf("%+v, %v", report, err)
		}
		for _, check := range report.Checks {
			if check.Reference != audit.Undecided || check.Optimum != audit.Undecided {
				t.Errorf("%+v", check)
			}
		}
	}
}

func TestAblationShowsWhatARuleIsWorth(t *testing.T) {
	m := testmodel.LotSizing(1)
	all, err := audit.Ablate(t.Context(), m, 0, audit.Options{})
	if err != nil || len(all) != 1+len(presolve.Rules()) || all[0].Without != "" {
		t.Fatalf("%+v, %v", all, err)
	}
	for _, a := range all {
		if a.Status != mip.Optimal || a.Objective > all[0].Objective*1.0002 || !(a.RootBound <= a.Objective) || !a.Changed && a.Nodes != all[0].Nodes {
			t.Errorf("%+v beside %+v", a, all[0])
		}
	}
	if !slices.ContainsFunc(all, func(a audit.Ablation) bool { return a.Changed }) {
		t.Error("no rule matters")
	}
}

func TestOnlyLeavesTheBaselineOfAnAblationAlone(t *testing.T) {
	m := testmodel.LotSizing(1)
	full, err := presolve.Run(t.Context(), m, presolve.Options{})
	if err != nil {
		t.Fatal(err)
	}
	all, err := audit.Ablate(t.Context(), m, 0, audit.Options{Only: []string{"gcd"}})
	if err != nil || len(all) != 2 || all[1].Without != "gcd" || all[0].Nonzeros != full.Model.NumNonzeros() {
		t.Errorf("%+v, %v; all rules leave %d nonzeros", all, err, full.Model.NumNonzeros())
	}
}

// TestMendedFaultsStayMended audits the shrunk models of faults that the built-in rules once had.
func TestMendedFaultsStayMended(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.lp")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no models (%v)", err)
	}
	for _, path := range paths {
		m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if err := model(t, m, audit.Options{}).Err(); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

// Dual fixing leaves a carried point 2e-8 past its new bound, which the row's 300 then magnifies.
func TestSoundStepIsNotBlamedForAnEarlierTolerance(t *testing.T) {
	var b mip.Builder
	x, y := b.Continuous("x", 0, math.Inf(1), -1), b.Binary("y", 0)
	u, v := b.Continuous("u", 0, math.Inf(1), 0), b.Continuous("v", 0, 1, 0)
	b.AtLeast("", 0, x.Times(-1), y.Times(1), u.Times(200))
	b.Between("", 1, 2, x.Times(3), y.Times(2), v.Times(1))
	b.AtMost("", 11, y.Times(1), u.Times(300), v.Times(-1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	report := model(t, m, audit.Options{Only: []string{"coefficient-tightening", "dual-fixing", "probing"}})
	if len(report.Faults) > 0 {
		t.Error(report.Faults)
	}
}
