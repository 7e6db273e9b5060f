package audit_test

import (
	"bytes"
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

func random(t *testing.T, n int, options audit.Options) *audit.Report {
	t.Helper()
	report, err := audit.Random(t.Context(), n, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func onlyFault(t *testing.T, report *audit.Report, rule string) audit.Fault {
	t.Helper()
	if len(report.Faults) != 1 || report.Faults[0].Rule != rule || report.Verdict() != audit.Failed {
		t.Fatalf("want one fault in %s; after %d models: %v", rule, report.Models, report.Err())
	}
	return report.Faults[0]
}

// throughFile returns m as it reads back from an LP file.
func throughFile(t *testing.T, m *mip.Model) *mip.Model {
	t.Helper()
	var file bytes.Buffer
	if err := miplib.EncodeModel(t.Context(), &file, m, miplib.WriteOptions{Format: miplib.LP, KeepRanges: true}); err != nil {
		t.Fatal(err)
	}
	m, err := miplib.DecodeModel(t.Context(), &file, "fault.lp", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// TestUnsoundRulesAreCaught prints, with -v, how soon each is caught and how small its model gets.
func TestUnsoundRulesAreCaught(t *testing.T) {
	for _, rule := range unsoundRules() {
		t.Run(rule.Name, func(t *testing.T) {
			options, start := audit.Options{Extra: []presolve.Rule{rule}}, time.Now()
			report := random(t, 20_000, options)
			small := onlyFault(t, report, rule.Name).Shrunk
			rows, cols := small.Model.NumRows(), small.Model.NumCols()
			t.Logf("caught in model %d and shrunk to %d by %d in %v", report.Models, rows, cols, time.Since(start).Round(time.Millisecond))
			if rows > 3 || cols > 3 || small.Step == 0 || len(small.Edits) == 0 {
				t.Errorf("want a step in at most 3 rows and 3 columns: %v", report.Err())
			}
			options.Only = small.Only
			again := model(t, throughFile(t, small.Model), options)
			onlyFault(t, again, rule.Name)
		})
	}
}

// TestBlameAmongSoundRules takes every fault of a run, those that only show after other rules' steps too.
func TestBlameAmongSoundRules(t *testing.T) {
	var builtIn []string
	for _, r := range presolve.Rules() {
		builtIn = append(builtIn, r.Name)
	}
	for _, rule := range unsoundRules() {
		options := audit.Options{Extra: []presolve.Rule{rule}, Only: append(builtIn, rule.Name), MaxFaults: 3, Seed: 1 << 20}
		for _, fault := range random(t, 150, options).Faults {
			if fault.Rule != rule.Name {
				t.Errorf("%s is unsound, yet there is a %v", rule.Name, fault)
			}
		}
	}
}

func TestBuiltInRulesPassAndAllFire(t *testing.T) {
	report := random(t, 2000, audit.Options{Seed: 1000, Threads: 2})
	if err := report.Err(); err != nil || report.Models != 2000 || len(report.Rules) != len(presolve.Rules()) {
		t.Errorf("%d models, %d rules: %v", report.Models, len(report.Rules), err)
	}
}

// Postsolve moves this model's point each time that it mends the blocked row, and a later, sound step was blamed.
func TestMendedPointIsNoFault(t *testing.T) {
	if report := random(t, 1, audit.Options{Seed: 80747}); len(report.Faults) > 0 {
		t.Error(report.Err())
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	options := audit.Options{Extra: []presolve.Rule{{Name: "holes", Column: mergeOverHoles, CutsFeasible: true}}, MaxFaults: 2}
	one := random(t, 5000, options)
	options.Threads = 3
	if three := random(t, 5000, options); len(one.Faults) != 2 || !reflect.DeepEqual(one, three) {
		t.Errorf("one thread gives %+v, three give %+v", one, three)
	}
}

func TestIdleRuleIsUndecided(t *testing.T) {
	report := random(t, 20, audit.Options{Extra: []presolve.Rule{{Name: "idle", Row: func(*problem, int) {}}}})
	if err := report.Err(); report.Verdict() != audit.Undecided || !strings.Contains(err.Error(), "not tested: idle") {
		t.Errorf("%v: %v", report.Verdict(), err)
	}
}

func TestStoppedRunIsUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	rule := presolve.Rule{Name: "stops", Sweep: func(*problem) {
		if calls++; calls == 500 {
			cancel()
		}
	}}
	report, err := audit.Random(ctx, 1_000_000, audit.Options{Extra: []presolve.Rule{rule}})
	if err != nil || report.Models == 0 || report.Verdict() != audit.Undecided || !strings.Contains(report.Err().Error(), "stopped after") {
		t.Errorf("%+v, %v", report, err)
	}
}

func TestBrokenRulesAreFaults(t *testing.T) {
	for symptom, row := range map[string]func(*problem, int){
		"it panics":             func(p *problem, i int) { p.Fix(p.Row(i)[2].Index, p.Row(i)[len(p.Row(i))].Value) },
		"there is no column -1": func(p *problem, _ int) { p.Fix(-1, 0) },
	} {
		fault := onlyFault(t, random(t, 100, audit.Options{Extra: []presolve.Rule{{Name: "broken", Row: row}}}), "broken")
		if !strings.Contains(fault.Shrunk.Symptom, symptom) || fault.Shrunk.Model.NumRows() != 1 {
			t.Errorf("want %q in one row: %v", symptom, fault)
		}
	}
}

func TestBadOptions(t *testing.T) {
	bad := []audit.Options{{Only: []string{"no-such-rule"}}, {Threads: -1}, {Reference: []float64{}}, {Extra: []presolve.Rule{{}}}}
	if slices.ContainsFunc(bad, func(options audit.Options) bool {
		_, err := audit.Random(t.Context(), 1, options)
		return err == nil
	}) {
		t.Error("a bad option was accepted")
	}
}

func BenchmarkRandom(b *testing.B) {
	b.ReportAllocs()
	if _, err := audit.Random(b.Context(), b.N, audit.Options{}); err != nil {
		b.Fatal(err)
	}
}
