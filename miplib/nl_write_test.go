package miplib_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// fitsNL reports whether no column is in two sets.
func fitsNL(m *mip.Model) bool {
	var members []mip.Var
	for _, set := range m.SOS {
		members = append(members, set.Members...)
	}
	return len(slices.Compact(slices.Sorted(slices.Values(members)))) == len(members)
}

// byNames lists the parts of a model in a way that does not depend on the order of its columns and sets.
func byNames(m *mip.Model) []string {
	parts := []string{fmt.Sprint(m.Sense, m.Offset+0, m.RowNames)}
	for i := range m.RowLower {
		parts = append(parts, fmt.Sprint(i, m.RowLower[i]+0, m.RowUpper[i]+0))
	}
	for j := range m.Cost {
		parts = append(parts, fmt.Sprint(m.ColNames[j], m.Cost[j]+0, m.Integer[j], m.ColLower[j]+0, m.ColUpper[j]+0, entries(m, j, m.NumRows())))
	}
	for _, set := range m.SOS {
		parts = append(parts, fmt.Sprint(set.Order, seq.Map(set.Members, func(v mip.Var) string { return m.ColNames[v] })))
	}
	return slices.Sorted(slices.Values(parts))
}

// checkThroughNL wants all numbers and names back exactly.
func checkThroughNL(t *testing.T, m *mip.Model) {
	path := filepath.Join(t.TempDir(), "m.nl")
	if err := miplib.WriteModel(t.Context(), path, m, miplib.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	back, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{Warn: func(w *miplib.Error) { t.Error(w) }})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := byNames(back), byNames(m); !slices.Equal(got, want) {
		t.Fatalf("got  %q\nwant %q", got, want)
	}
}

func TestNLKeepsTheCases(t *testing.T) {
	checked := 0
	for name, text := range samples(t) {
		if m, _, err := decode(text); err == nil && len(m.Indicators)+len(m.Semicontinuous) == 0 && fitsNL(m) {
			t.Run(name, func(t *testing.T) { checkThroughNL(t, m) })
			checked++
		}
	}
	if checked < 20 {
		t.Errorf("only %d cases", checked)
	}
}

func TestNLKeepsTheOrderOfTiedMembers(t *testing.T) {
	b := new(mip.Builder)
	n, x, y := b.Integer("n", -1, math.Inf(1), 1), b.Continuous("a b", 0, 1, 2), b.Binary("y", 0)
	b.AtMost("r", 3, n.Times(1), y.Times(0.1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	m.SOS = []mip.SOS{{Order: 2, Members: []mip.Var{n, x, y}, Weights: []float64{1, 1, 1}}}
	checkThroughNL(t, m)
}

func TestNLRefusesWhatItCannotHold(t *testing.T) {
	for lines, want := range map[string]string{
		"st\n i: b = 1 -> x <= 1\nbin\n b":                     "indicator constraints, such as i",
		"bounds\n x >= 2\nsemi-continuous\n x":                 "semicontinuous columns, such as x",
		"st\n x + y >= 1\nsos\n S1:: x:1 y:2\n S1:: y:1 x:2\n": "a column in two special ordered sets",
	} {
		m, _, err := decode(lp(lines))
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		err = miplib.WriteModel(t.Context(), filepath.Join(dir, "m.nl"), m, miplib.WriteOptions{})
		if left, _ := os.ReadDir(dir); !strings.Contains(fmt.Sprint(err), want) || len(left) > 0 {
			t.Errorf("got %v and the files %v, want %s", err, left, want)
		}
	}
}

func TestNLOnAStreamWarnsOfLostNames(t *testing.T) {
	m, _, err := decode(lp("st\n x + y >= 1\nsos\n s: S1:: x:1 y:2"))
	if err != nil {
		t.Fatal(err)
	}
	back, warnings := roundTrip(t, m, miplib.NL)
	if len(back.SOS) != 1 || len(warnings) != 2 || !strings.Contains(warnings[0], "sets are lost") || !strings.Contains(warnings[1], "names are lost") {
		t.Errorf("got %v with %q", back.SOS, warnings)
	}
}
