package audit

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func TestSoundRulesPassOnGeneratedModels(t *testing.T) {
	pair := func(seed uint64) (*mip.Model, error) {
		var b mip.Builder
		b.AtMost("", float64(seed), b.Integer("", 0, 99, -1).Times(2), b.Integer("", 0, 99, -2).Times(3))
		return b.Model()
	}
	for exact, generator := range map[bool]func(uint64) (*mip.Model, error){true: pair, false: lotSizing(2)} {
		report, err := Random(t.Context(), 3, Options{Generate: generator, Only: []string{"bound-tightening"}, Seed: 7})
		if err != nil || report.Err() != nil || report.Models != 3 || report.Exact != exact {
			t.Errorf("%+v, %v; want exact to be %t", report, err, exact)
		}
	}
}

func TestGeneratedFaultRepeatsFromItsSeed(t *testing.T) {
	// Only the model of seed 12 is large enough to tempt the rule.
	options := Options{Seed: 10, Threads: 2, Only: []string{"late"}}
	options.Generate = func(seed uint64) (*mip.Model, error) { return lotSizing(int(seed) - 9)(seed) }
	options.Extra = []presolve.Rule{{Name: "late", Row: func(p *presolve.Problem, i int) {
		if p.NumCols() == 90 {
			boundDespiteNegativeTerms(p, i)
		}
	}}}
	first, err := Random(t.Context(), 5, options)
	if err != nil || len(first.Faults) != 1 || first.Models != 3 || first.Faults[0].Found.Model.Name != "lots-seed12" {
		t.Fatalf("%+v, %v", first, err)
	}
	options.Seed, options.Threads = 12, 1
	if again, err := Random(t.Context(), 1, options); err != nil || !reflect.DeepEqual(first.Faults, again.Faults) {
		t.Errorf("first %v, then %+v, %v", first.Faults, again, err)
	}
}

func TestBadGeneratorsAreErrors(t *testing.T) {
	idle := []presolve.Rule{{Name: "idle", Row: func(*presolve.Problem, int) {}}}
	for want, generator := range map[string]func(uint64) (*mip.Model, error){
		"the generator gives no model":         func(uint64) (*mip.Model, error) { return nil, nil },
		"the generator fails: no data":         func(uint64) (*mip.Model, error) { return nil, errors.New("no data") },
		"the generator panics: 5":              func(seed uint64) (*mip.Model, error) { panic(seed) },
		"the generator gives an invalid model": func(uint64) (*mip.Model, error) { return &mip.Model{Cost: []float64{math.NaN()}}, nil },
		"see only rows":                        func(uint64) (*mip.Model, error) { return oneOfEach(t), nil },
	} {
		_, err := Random(t.Context(), 4, Options{Generate: generator, Extra: idle, Seed: 5, Threads: 2})
		if text := fmt.Sprint(err); !strings.HasSuffix(text, "(seed 5)") || !strings.Contains(text, want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
