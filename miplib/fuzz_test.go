package miplib_test

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// fuzzModels checks that a text is refused with an *Error that has its place, or
// gives a valid model that survives each writer. Either way, neither line ends
// nor the manner of delivery may change the outcome.
func fuzzModels(f *testing.F, extension string, format miplib.Format, seeds ...string) {
	for name, text := range samples(f) {
		if strings.HasSuffix(name, extension) {
			f.Add(text)
		}
	}
	for _, text := range seeds {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// This reaches the parser with texts that the format's detection would turn away.
		if m, err := miplib.DecodeModel(t.Context(), strings.NewReader(text), "m", miplib.ReadOptions{Format: format}); err != nil {
			checkFault(t, text, err)
		} else if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		m, _, err := decode(text)
		if isPlain(text) {
			stream := io.MultiReader(strings.NewReader(strings.ReplaceAll(text, "\n", "\r\n")))
			again, againErr := miplib.DecodeModel(t.Context(), stream, "m", miplib.ReadOptions{})
			if (err == nil) != (againErr == nil) || err == nil && describe(again) != describe(m) {
				t.Fatalf("with CR LF from a stream: %v, where otherwise: %v", againErr, err)
			}
		}
		if err != nil {
			checkFault(t, text, err)
			return
		}
		for _, format := range formats {
			checkRoundTrip(t, m, format)
		}
	})
}

// isPlain reports whether text is ASCII with LF as its line end, and no archive.
func isPlain(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r == 0 || r == '\r' || r > '~' }) &&
		!strings.HasPrefix(text, "BZh") && !strings.Contains(text, "*M\x18")
}

func checkFault(t *testing.T, text string, err error) {
	fault, ok := errors.AsType[*miplib.Error](err)
	if !ok || fault.File == "" || fault.Err == nil || strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%") && isPlain(text) {
		t.Fatalf("a malformed error: %v", err)
	}
	if isPlain(text) && (fault.Line > strings.Count(text, "\n")+1 || fault.Line < 0) {
		t.Fatalf("there is no such line: %v", err)
	}
}

// checkRoundTrip wants all numbers back exactly, but for the documented changes.
func checkRoundTrip(t *testing.T, m *mip.Model, format miplib.Format) {
	back, warnings := roundTrip(t, m, format)
	if m.NumLogical() > 0 {
		checkLogicalRoundTrip(t, m, back, warnings)
		return
	}
	if back.Sense != m.Sense || !slices.Equal(back.Integer, m.Integer) || back.NumRows() < m.NumRows() {
		t.Fatalf("format %d\ngot  %s\nwant %s", format, describe(back), describe(m))
	}
	if strings.Contains(strings.Join(warnings, "\n"), "numbers are rounded") {
		return
	}
	same := back.Offset == m.Offset && slices.Equal(back.Cost, m.Cost) &&
		slices.Equal(back.ColLower, m.ColLower) && slices.Equal(back.ColUpper, m.ColUpper) &&
		(len(warnings) > 0 || slices.Equal(back.ColNames, m.ColNames) && slices.Equal(back.RowNames[:m.NumRows()], m.RowNames))
	for j := range m.Cost {
		same = same && slices.Equal(entries(back, j, m.NumRows()), entries(m, j, m.NumRows()))
	}
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) <= 3e-16*math.Abs(b) }
	added := m.NumRows()
	for i, upper := range m.RowUpper {
		gotUpper := back.RowUpper[i]
		if math.IsInf(gotUpper, 1) && !math.IsInf(upper, 1) && added < back.NumRows() {
			gotUpper, added = back.RowUpper[added], added+1
		}
		same = same && near(back.RowLower[i], m.RowLower[i]) && near(gotUpper, upper)
	}
	if !same || added != back.NumRows() {
		t.Fatalf("format %d\ngot  %s\nwant %s", format, describe(back), describe(m))
	}
}

// entries returns the first rows of column j, densely.
func entries(m *mip.Model, j, rows int) []float64 {
	dense := make([]float64, m.NumRows())
	index, values := m.Column(j)
	for p, i := range index {
		dense[i] = values[p]
	}
	return dense[:rows]
}

func FuzzMPS(f *testing.F) {
	fuzzModels(f, ".mps", miplib.FixedMPS,
		mps(" y r 1.5D+1 z -.5e-3\nRHS\n r 1 z 7\nRANGES\n r -2\nBOUNDS\n LI x -3\n SI x 4\n MI y\n PL y\n FR w\n BV v 1"),
		"OBJNAME\n c\nROWS\n N z\n N c\nUSERCUTS\n L u\nLAZYCONS\n E é $ a note\nCOLUMNS\n x c 1 u 1\n x é 9e19\nRANGES\n s é 1e30\nENDATA\nnotes",
		gzipped(mps("")), "\xff\xfeR\x00O\x00W\x00S\x00\n\x00E\x00N\x00D\x00A\x00T\x00A\x00", mps(" caf\xe9 r 1\nSOS"),
		mps(" b r 1\n S1 z 1\nRANGES\n r 2\nBOUNDS\n BV b\n LO x 2\n SC x\nSOS\n S2 SOS s 1\n SOS x 2\n SOS b 1\n S1\n  S1\n  x\nINDICATORS\n IF r b 0"),
		mps("BOUNDS\n LO b x -4 *note\n SI b x -2\nSOS\n S1 empty"))
}

func FuzzLP(f *testing.F) {
	fuzzModels(f, ".lp", miplib.LP,
		"max: 2x-3e1y+2e - -4\nsuch that\n 1: 4 >= x + x >= 1\n c: f[-1,2] =< inf\nlazy constraints\n x == 2\nuser cuts\n y > 1\nend",
		lp("bounds\n 2 <= x <= 5\n -inf <= y <= -1\n z free\n caf\xe9 = 2\nsemi-continuous\n x\nbin\n b\ngeneral\n y \\ a note\nsos"),
		lp("st\n i: b = 1 -> -1 <= x + b <= 3\n b = 0 -> 0 x >= -inf\nbin\n b\nsos\n s: S2 :: x : -1 b:-1\nS1::\n x b"),
		"min x /* a\n note */ + y st c: x >= 2 bounds x <= 4 gen y end", pulpHead+"min\no: a:1\nst\na_<=_b: a:1 >= 1\nc:0 <= 1\nsos\nS1::\n a:1: 2\nend")
}

// FuzzSolution checks that what is read is finite, and is read back exactly once written.
func FuzzSolution(f *testing.F) {
	for _, text := range solutionDialects {
		f.Add(text, "w", false)
	}
	for _, text := range moreSolutionSeeds(f) {
		f.Add(text, "'=a", false)
	}
	f.Add("=obj= -1e-3\na%20b 2\nC3 2\n", "a b", true)
	f.Add("=infeas=\n", "=obj=", true)
	f.Fuzz(func(t *testing.T, text, name string, partial bool) {
		m := &mip.Model{ColNames: []string{"x", "crème 2", "z", name}, Cost: make([]float64, 4)}
		solution, err := miplib.DecodeSolution(t.Context(), strings.NewReader(text), "s", m, miplib.ReadOptions{Partial: partial})
		if err != nil {
			checkFault(t, text, err)
			return
		}
		for j, value := range solution.Values {
			if partial && math.IsNaN(value) {
				solution.Values[j] = float64(j)
			}
		}
		if math.IsNaN(solution.Objective) {
			solution.Objective = 0
		}
		var written strings.Builder
		if err := miplib.EncodeSolution(&written, m, solution); err != nil {
			t.Fatal(err)
		}
		back, err := miplib.DecodeSolution(t.Context(), strings.NewReader(written.String()), "s", m, miplib.ReadOptions{})
		if err != nil || back.Objective != solution.Objective || !slices.Equal(back.Values, solution.Values) {
			t.Fatalf("got %v, %v from\n%s", back, err, &written)
		}
	})
}
