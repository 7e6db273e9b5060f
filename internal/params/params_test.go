package params

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

// numbers returns each number of a set by the name of its field.
func numbers(s *Set) map[string]float64 {
	all := map[string]float64{}
	for group, fields := range reflect.ValueOf(*s).Fields() {
		if group.Type.Kind() == reflect.Slice {
			continue
		}
		for field, v := range fields.Fields() {
			all[group.Name+"."+field.Name] = v.Convert(reflect.TypeFor[float64]()).Float()
		}
	}
	return all
}

func TestEachParameterIsWellDefined(t *testing.T) {
	seen := map[string]bool{}
	for _, p := range Table() {
		if seen[p.Name] || p.Reason == "" || p.Default < p.Min || p.Default > p.Max {
			t.Errorf("%+v is a duplicate, has no reason, or has a default out of range", p)
		}
		seen[p.Name] = true
	}
}

func TestEachFieldIsBoundOnce(t *testing.T) {
	bindings, defaults := map[string]int{}, numbers(Default())
	for _, p := range Table() {
		var s Set
		if err := s.Assign(p.Name, p.Max); err != nil {
			t.Fatal(err)
		}
		for field, v := range numbers(&s) {
			if v == 0 {
				continue
			}
			bindings[field]++
			named := strings.NewReplacer("-", "", "/", ".").Replace(p.Name) == strings.ToLower(field)
			if !named || v != p.Max || defaults[field] != p.Default {
				t.Errorf("%s set %s to %v, and its default is %v", p.Name, field, v, defaults[field])
			}
		}
	}
	for field := range defaults {
		if bindings[field] != 1 {
			t.Errorf("%s is bound %d times", field, bindings[field])
		}
	}
}

func TestAssignRefusesBadValues(t *testing.T) {
	for _, c := range []struct {
		name  string
		value float64
		want  string
	}{
		{"tree/none", 1, "no parameter"},
		{"tree/plunge-share", -0.1, "from 0 to 1"},
		{"tree/plunge-share", 1.1, "from 0 to 1"},
		{"tree/plunge-share", math.NaN(), "from 0 to 1"},
		{"tree/max-plunge", 1.5, "an integer"},
		{"threads/epoch-work", 1.5, "an integer"},
	} {
		s := Default()
		if err := s.Assign(c.name, c.value); err == nil || !strings.Contains(err.Error(), c.want) || !reflect.DeepEqual(s, Default()) {
			t.Errorf("%s = %v: got %v, want %q and no change", c.name, c.value, err, c.want)
		}
	}
}

func TestSubMIPIsACheaperCopy(t *testing.T) {
	s := Default()
	s.Skipped = append(make([]string, 0, 2), Conflicts)
	sub := s.SubMIP()
	if !reflect.DeepEqual(numbers(s), numbers(Default())) || s.Skipped[:2][1] != "" {
		t.Errorf("the outer set has become %+v", s)
	}
	if !sub.Skips(Conflicts) || !sub.Skips(Symmetry) || sub.Skips(Restarts) {
		t.Errorf("it skips %v", sub.Skipped)
	}
	if sub.Presolve.Quick != 1 || sub.Cuts.PerNodeRound != 0 || sub.Cuts.MaxRounds >= s.Cuts.MaxRounds || sub.Heuristics.Refine != 0 {
		t.Errorf("got %+v", sub)
	}
}

func TestSubMIPsStopNesting(t *testing.T) {
	s := Default()
	for depth := s.Heuristics.SubMIPDepth - 1; depth >= -1; depth-- {
		s = s.SubMIP()
		if got := s.Heuristics.SubMIPDepth; got != max(depth, 0) {
			t.Errorf("the depth left is %d, want %d", got, max(depth, 0))
		}
	}
}
