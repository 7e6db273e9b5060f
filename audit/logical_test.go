package audit

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// oneOfEach has the columns x, y, z and on.
func oneOfEach(t *testing.T) *mip.Model {
	t.Helper()
	var b mip.Builder
	x, y, z, on := b.Continuous("x", 0, 9, -1), b.Continuous("y", 0, 9, -1), b.Semicontinuous("z", 2, 9, -1), b.Binary("on", -1)
	b.SOS2("", x, y, z)
	b.Indicator("", on, 1, mip.AtMost(8, y.Times(2), z.Times(1)))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestGeneratedLogicalModelsPass(t *testing.T) {
	passed := 0
	for _, family := range claims.LogicalFamilies() {
		for seed := range uint64(4) {
			c, err := claims.Generate(seed, family)
			if err != nil {
				t.Fatal(err)
			}
			report, err := Model(t.Context(), c.Model, Options{})
			if err != nil || report.Verdict() == Failed {
				t.Fatalf("%s, seed %d: %v, %v", family, seed, err, report.Err())
			}
			if report.Verdict() == Passed && report.Checks[0].Steps > 0 {
				passed++
			}
		}
	}
	if passed < 10 {
		t.Errorf("only %d models passed with a step", passed)
	}
}

func TestAReferenceMustMeetTheLogicalConstraints(t *testing.T) {
	for name, x := range map[string][]float64{"SOS0": {1, 0, 2, 0}, "IND0": {0, 5, 0, 1}, "constraint z": {0, 0, 1, 0}} {
		if _, err := Model(t.Context(), oneOfEach(t), Options{Reference: x}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%v: the error %v does not name %s", x, err, name)
		}
	}
}

func TestExtraRulesAreRefusedOnLogicalModels(t *testing.T) {
	options := Options{Extra: []presolve.Rule{{Name: "idle", Row: func(*presolve.Problem, int) {}}}}
	_, modelErr := Model(t.Context(), oneOfEach(t), options)
	_, ablateErr := Ablate(t.Context(), oneOfEach(t), 0, options)
	for _, err := range []error{modelErr, ablateErr} {
		if err == nil || !strings.Contains(err.Error(), "see only rows") {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestShrinkingKeepsTheOtherLogicalConstraints(t *testing.T) {
	m := oneOfEach(t)
	got := withoutColumns(m, 1, []float64{3})
	want := mip.Model{
		SOS:            []mip.SOS{{Name: "SOS0", Order: 2, Members: []mip.Var{0, 1}}},
		Indicators:     []mip.Indicator{{If: 2, Value: 1, Then: mip.Row{Name: "IND0", Terms: mip.Sum(1), Lower: math.Inf(-1), Upper: 2}}},
		Semicontinuous: []mip.Semicontinuous{{Var: 1, Lower: 2, Upper: 9}},
	}
	if diff := cmp.Diff(want, mip.Model{SOS: got.SOS, Indicators: got.Indicators, Semicontinuous: got.Semicontinuous}); diff != "" {
		t.Errorf("without y:\n%s", diff)
	}
	if got = withoutColumns(m, 2, []float64{0, 0}); got.Validate() != nil || len(got.SOS) != 1 || got.NumLogical() != 1 {
		t.Errorf("without z and on: %+v", got)
	}
	if got = withoutLogical(m, 0, 2); len(got.Semicontinuous) != 1 || got.NumLogical() != 1 {
		t.Errorf("without the first two constraints: %+v", got)
	}
	if diff := cmp.Diff(oneOfEach(t), m); diff != "" {
		t.Errorf("the model itself has changed:\n%s", diff)
	}
}

func TestManyLogicalConstraintsAreNotEnumerated(t *testing.T) {
	var b mip.Builder
	for range exactSize {
		b.Semicontinuous("", 1, 2, -1)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if report, err := Model(t.Context(), m, Options{}); err != nil || report.Exact || report.Verdict() != Passed {
		t.Errorf("%+v, %v", report, err)
	}
}
