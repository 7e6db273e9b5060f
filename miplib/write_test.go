package miplib_test

import (
	"bytes"
	"context"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

var formats = []miplib.Format{miplib.FreeMPS, miplib.FixedMPS, miplib.LP}

// TestMain seeds the property tests. -rapid.seed on the command line overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

type fataler interface {
	Fatalf(format string, args ...any)
}

// roundTrip returns m as written and read again, and the writer's warnings.
func roundTrip(t fataler, m *mip.Model, format miplib.Format) (back *mip.Model, warnings []string) {
	var text strings.Builder
	options := miplib.WriteOptions{Format: format, Warn: func(err error) { warnings = append(warnings, err.Error()) }}
	if err := miplib.EncodeModel(context.Background(), &text, m, options); err != nil {
		t.Fatalf("%v", err)
	}
	back, _, err := decode(text.String())
	if err != nil {
		t.Fatalf("%v in\n%s", err, &text)
	}
	return back, warnings
}

func TestRoundTripKeepsTheAnswer(t *testing.T) {
	for seed := range uint64(500) {
		m := testmodel.Random(seed, testmodel.Options{})
		answer := testmodel.Solve(m)
		for _, format := range formats {
			back, warnings := roundTrip(t, m, format)
			if len(warnings) > 0 || answer.Status == mip.Unknown {
				continue // digits were lost, or the oracle gave up
			}
			if got := testmodel.Solve(back); got.Status != mip.Unknown {
				if err := answer.Verify(m, got.Status, got.Values); err != nil {
					t.Fatalf("seed %d, format %d: %v", seed, format, err)
				}
			}
		}
	}
}

// drawModel draws any finite numbers, and rows of one side or none, or equations.
func drawModel(t *rapid.T, name *rapid.Generator[string]) *mip.Model {
	number := rapid.Map(rapid.Float64Range(-9e19, 9e19), func(v float64) float64 { return v + 0 })
	lower, upper := rapid.OneOf(number, rapid.Just(0.0), rapid.Just(math.Inf(-1))), rapid.OneOf(number, rapid.Just(math.Inf(1)))
	b := mip.Builder{Name: name.Draw(t, "name"), Sense: mip.Sense(rapid.IntRange(0, 1).Draw(t, "sense")), Offset: number.Draw(t, "offset")}
	columns := rapid.IntRange(0, 5).Draw(t, "columns")
	for range columns {
		add := b.Continuous
		if rapid.Bool().Draw(t, "integer") {
			add = b.Integer
		}
		add(name.Draw(t, "column"), lower.Draw(t, "lower"), upper.Draw(t, "upper"), number.Draw(t, "cost"))
	}
	for range rapid.IntRange(0, 4).Draw(t, "rows") {
		var terms []mip.Term
		for j := range columns {
			terms = append(terms, mip.Var(j).Times(rapid.OneOf(rapid.Just(0.0), number).Draw(t, "coefficient")))
		}
		side := number.Draw(t, "side")
		b.Between(name.Draw(t, "row"), rapid.SampledFrom([]float64{side, math.Inf(-1)}).Draw(t, "lower"),
			rapid.SampledFrom([]float64{side, math.Inf(1)}).Draw(t, "upper"), terms...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// awkwardNames draws names that repeat, are keywords, or hold anything at all.
func awkwardNames() *rapid.Generator[string] {
	return rapid.OneOf(rapid.String(), rapid.StringMatching(`[ -~]{0,10}`), rapid.SampledFrom([]string{
		"", "a b", "a%20b", "C1", "R0", "obj", "end", "st", "Max", "free", "inf", "e1", "2", "RHS", "BOUND", "MARKER", "'MARKER'",
		"$", "#", "*", "=obj=", "=infeas=", "objective value:", "x (obj:1)", "x[1]", "lazy", "semi", "\xff", strings.Repeat("long", 1025),
	}))
}

func TestRoundTripIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawModel(t, awkwardNames())
		unnamed := *m
		unnamed.ColNames, unnamed.RowNames = nil, nil
		for _, format := range []miplib.Format{miplib.FreeMPS, miplib.LP} {
			back, _ := roundTrip(t, m, format)
			back.ColNames, back.RowNames = nil, nil
			if got, want := describe(back), describe(&unnamed); got != want {
				t.Fatalf("format %d\ngot  %s\nwant %s", format, got, want)
			}
		}
	})
}

// A solution of the written model must be one of the original, whatever became of the names.
func TestRenamingIsUndone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawModel(t, awkwardNames())
		solution := &mip.Solution{Objective: 0.1, Values: make([]float64, m.NumCols())}
		for j := range solution.Values {
			solution.Values[j] = rapid.Float64().Draw(t, "value") + 0
		}
		written := []*mip.Model{m}
		for _, format := range formats {
			back, _ := roundTrip(t, m, format)
			written = append(written, back)
		}
		for k, back := range written {
			var text strings.Builder
			if err := miplib.EncodeSolution(&text, back, solution); err != nil {
				t.Fatal(err)
			}
			got, err := miplib.DecodeSolution(context.Background(), strings.NewReader(text.String()), "s", m, miplib.ReadOptions{})
			if err != nil || !cmp.Equal(got, solution) {
				t.Fatalf("model %d: got %v, %v from\n%s", k, got, err, &text)
			}
		}
	})
}

// A numbered name must not stand for one column in LP and for another in fixed MPS.
func TestNumberedNamesAgree(t *testing.T) {
	var b mip.Builder
	for _, name := range []string{"nine_long", strings.Repeat("long", 70), "C0"} {
		b.Binary(name, 1)
	}
	m, _ := b.Model()
	fixed, _ := roundTrip(t, m, miplib.FixedMPS)
	got, err := miplib.DecodeSolution(t.Context(), strings.NewReader(fixed.ColNames[0]+" 1"), "s", m, miplib.ReadOptions{})
	if err != nil || !slices.Equal(got.Values, []float64{1, 0, 0}) {
		t.Errorf("got %v, %v for the names %q", got, err, fixed.ColNames)
	}
}

func TestRangesKeepTheirSides(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lower, upper := rapid.Float64Range(-9e19, 9e19).Draw(t, "lower"), rapid.Float64Range(-9e19, 9e19).Draw(t, "upper")
		var b mip.Builder
		b.Between("r", lower, upper, b.Binary("x", 1).Times(1))
		m, _ := b.Model()
		for _, format := range []miplib.Format{miplib.FreeMPS, miplib.LP} {
			back, _ := roundTrip(t, m, format)
			gotLower, gotUpper := slices.Max(back.RowLower), slices.Min(back.RowUpper)
			if math.Abs(gotLower-lower) > 3e-16*math.Abs(lower) || math.Abs(gotUpper-upper) > 3e-16*math.Abs(upper) {
				t.Fatalf("format %d: got [%v, %v]", format, gotLower, gotUpper)
			}
		}
	})
}

func TestKeepRanges(t *testing.T) {
	for _, text := range []string{lp("st\n r: -4 <= x - y <= 6\n s: 1 <= 0 x <= 2\n t: x = 1"), "min\nst\n r: -1 <= <= 1\nend"} {
		m, _, _ := decode(text)
		var written strings.Builder
		if err := miplib.EncodeModel(t.Context(), &written, m, miplib.WriteOptions{Format: miplib.LP, KeepRanges: true}); err != nil {
			t.Fatal(err)
		}
		if back, _, err := decode(written.String()); err != nil || describe(back) != describe(m) {
			t.Errorf("%v from\n%s", err, &written)
		}
	}
}

func TestFixedIsNotTakenForFree(t *testing.T) {
	for _, name := range []string{"a b", "a r 1", "a $"} {
		var b mip.Builder
		b.AtLeast("r", 1, b.Continuous(name, 0, math.Inf(1), 0).Times(2))
		m, _ := b.Model()
		checkRoundTrip(t, m, miplib.FixedMPS)
	}
}

func TestFixedWarnsOfLostDigits(t *testing.T) {
	m, _, _ := decode("min\n 0.33333333333333 a_long_name\nend")
	back, warnings := roundTrip(t, m, miplib.FixedMPS)
	if got := describe(back); got != "min 0; 0.33333333333 C0 [0,+Inf]" || len(warnings) != 2 {
		t.Errorf("got %s with the warnings %q", got, warnings)
	}
}

func TestWriteByName(t *testing.T) {
	m, _, _ := decode(mps(""))
	dir := t.TempDir()
	for name, start := range map[string]string{
		"a.mps": "NAME", "a.LP": "Minimize", "a.mps.gz": "\x1f\x8b", "a.lp.xz": "\xfd7z", "a.MPS.ZST": "\x28\xb5",
	} {
		path := filepath.Join(dir, name)
		if err := miplib.WriteModel(t.Context(), path, m, miplib.WriteOptions{}); err != nil {
			t.Fatal(err)
		}
		text := readFile(t, path)
		if back, _, err := decode(text); err != nil || describe(back) != describe(m) || !strings.HasPrefix(text, start) {
			t.Errorf("%s: %v in %q", name, err, text)
		}
	}
}

func TestFailedWriteLeavesNothing(t *testing.T) {
	m, _, _ := decode(mps(""))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	for k, err := range []error{
		miplib.WriteModel(t.Context(), filepath.Join(dir, "a.txt"), m, miplib.WriteOptions{}),
		miplib.WriteModel(t.Context(), filepath.Join(dir, "a.mps"), &mip.Model{Cost: []float64{1}}, miplib.WriteOptions{}),
		miplib.WriteModel(cancelled, filepath.Join(dir, "a.mps"), m, miplib.WriteOptions{}),
		miplib.WriteSolution(filepath.Join(dir, "a.sol"), m, &mip.Solution{Values: []float64{math.NaN()}}),
		miplib.WriteDuals(filepath.Join(dir, "a.duals"), m, &mip.Solution{}),
		miplib.WriteBasis(filepath.Join(dir, "a.bas"), m, &mip.Basis{Cols: []mip.BasisStatus{mip.Basic}, Rows: []mip.BasisStatus{mip.Basic}}),
	} {
		if err == nil {
			t.Errorf("call %d succeeded", k)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestALongModelNameIsCutBetweenCharacters(t *testing.T) {
	var file bytes.Buffer
	m := &mip.Model{Name: "x" + strings.Repeat("é", 100)}
	if err := miplib.EncodeModel(t.Context(), &file, m, miplib.WriteOptions{}); err != nil || !utf8.Valid(file.Bytes()) {
		t.Errorf("got %q, %v", file.Bytes(), err)
	}
}

// TestNamesThatPeersMisread needs none of the peers.
func TestNamesThatPeersMisread(t *testing.T) {
	long := func(length int) string { return strings.Repeat("w", length) }
	for _, test := range []struct {
		format     miplib.Format
		name, want string
	}{
		{miplib.FreeMPS, "Name", "%4Eame"}, {miplib.FreeMPS, "names", "names"}, {miplib.FreeMPS, "-", "%2D"}, {miplib.FixedMPS, "a b", "a%20b"},
		{miplib.FreeMPS, long(159), long(159)}, {miplib.FreeMPS, long(160), "C0"}, {miplib.LP, long(100), long(100)}, {miplib.LP, long(101), "C0"},
	} {
		var b mip.Builder
		b.Binary(test.name, 1)
		m, _ := b.Model()
		if back, _ := roundTrip(t, m, test.format); back.ColNames[0] != test.want {
			t.Errorf("format %d writes %q as %q", test.format, test.name, back.ColNames[0])
		}
	}
	m, _, _ := decode(readFile(t, "testdata/cases/row-called-rhs.mps"))
	var text strings.Builder
	if err := miplib.EncodeModel(t.Context(), &text, m, miplib.WriteOptions{}); err != nil || !strings.Contains(text.String(), " RH1       RHS ") {
		t.Errorf("the set is called like a row: %v\n%s", err, &text)
	}
}
