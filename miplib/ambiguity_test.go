package miplib_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const pulpHead = "\\* p *\\\n"

// kinds lists the columns, with ":int" or ":bin" after the integer ones.
func kinds(m *mip.Model) string {
	var list []string
	for j, name := range m.ColNames {
		switch {
		case m.Integer[j] && m.ColUpper[j] == 1:
			name += ":bin"
		case m.Integer[j]:
			name += ":int"
		}
		list = append(list, name)
	}
	for _, c := range m.Semicontinuous {
		list[c.Var] += ":semi"
	}
	return strings.Join(list, " ")
}

// outcome is a text with what it reads as, or with no reading if it is refused.
// The message is part of the error or of a warning; if it is empty, there is neither.
type outcome struct{ text, reading, message string }

func checkOutcomes(t *testing.T, show func(*mip.Model) string, tests []outcome) {
	t.Helper()
	for _, test := range tests {
		m, warnings, err := decode(test.text)
		reading, message := "", fmt.Sprint(err)
		if err == nil {
			reading, message = show(m), strings.Join(warnings, "\n")
		}
		if reading != test.reading || !strings.Contains(message, test.message) || test.message == "" && message != "" {
			t.Errorf("%q\ngives %q with %q\nwant  %q with %q", test.text, reading, message, test.reading, test.message)
		}
	}
}

func TestKeywordsInLists(t *testing.T) {
	const head, either = "min\n a + bin + z\n", "m:5: bin is a column, but could as well open a section"
	checkOutcomes(t, kinds, []outcome{
		{head + "Generals\n a\n bin\n z\nEnd", "a:int bin:int z:int", ""},
		{head + "Generals\nbin\nz\nEnd", "a bin:int z:int", "m:4: bin is read as the column"},
		{head + "Generals\na\nbin\nEnd", "a:int bin:int z", "m:5: bin is read as the column"},
		{head + "Binaries\na\nbin\nz\nEnd", "a:bin bin:bin z:bin", ""},
		{head + "gen\n a\nbin\n bin\n z\nEnd", "a:int bin:bin z:bin", ""},
		{head + "Generals\na\nbin\nz\nEnd", "", either},
		{head + "Generals\na\nbin z\nEnd", "", either},
		{head + "Generals\n a\nbin\n z\nEnd", "", either},
		{head + " Generals\n  a\n bin\n  z\n End", "", either},
		{head + "Generals\n\nbin\n z\nEnd", "", either},
		{"min\n a + end + z\ngen\na\nend\nz\nend", "a:int end:int z:int", ""},
		{"min\n a + end\ngen\n a\nend", "a:int end", ""},
		{"min\n user + cuts\ngen\n user cuts\nend", "user:int cuts:int", ""},
		{"\\ File written by HiGHS\nmin\n gen + semi + z\nst\nbin\n z\ngen\nsemi\nend", "gen semi z:bin", ""},
		{lp("gen\n x\n bin"), "x:int", "m:5: bin is indented like a name"},
		{pulpHead + "min\n a + Binaries + z\nGenerals\na\nBinaries\nz\nEnd", "", "m:6: Binaries is a column, but"},
	})
}

// PuLP indents no name, and spells its headings in one way.
func TestKeywordsInListsOfPuLP(t *testing.T) {
	for _, word := range strings.Fields("bin Bin binary gen GEN general int integer semi semis semicontinuous st bound Bounds sos SOS end End min") {
		var tests []outcome
		for _, list := range []string{"%s\na\nz", "a\n%s\nz", "a\nz\n%s"} {
			for heading, kind := range map[string]string{"Generals": "int", "Binaries": "bin"} {
				text := fmt.Sprintf(pulpHead+"Minimize\nOBJ: a + z + %s\nSubject To\n%s\n%s\nEnd\n", word, heading, fmt.Sprintf(list, word))
				tests = append(tests, outcome{text, fmt.Sprintf("a:%s z:%[1]s %s:%[1]s", kind, word), ""})
			}
		}
		checkOutcomes(t, kinds, tests)
	}
}

func TestKeywordsInSumsAndBounds(t *testing.T) {
	const x = "min 0; 1 x [0,+Inf]"
	checkOutcomes(t, describe, []outcome{
		{"min\n gen + x\nend", "min 0; 1 gen [0,+Inf]; 1 x [0,+Inf]", ""},
		{lp("st\nst - x >= 0"), x + " R0:-1; 0 st [0,+Inf] R0:1; R0 [0,+Inf]", ""},
		{lp("st -x >= -1"), x + " R0:-1; R0 [-1,+Inf]", ""},
		{lp("bounds\nbin <= 4\ngen free"), x + "; 0 bin [0,4]; 0 gen [-Inf,+Inf]", ""},
		{"max\n gen\nst\n gen <= 4\nend", "", "m:2: gen could be a column of the objective"},
		{"max\n x + 2\n st\nsubject to\n c: st <= 4\nend", "", "m:3: st could be a column of the objective"},
		{"min\nst\n x >= 1\nend", "min 0; 0 x [0,+Inf] R0:1; R0 [1,+Inf]", ""},
		{lp("st\nBounds:\n x >= -5"), x + " Bounds:1; Bounds [-5,+Inf]", "m:4: Bounds: is read as a row's name"},
	})
}

func TestHeadingsOfOtherDialects(t *testing.T) {
	const head = "min\n x + y\nbounds\n 2 <= x <= 5\n"
	var tests []outcome
	for _, heading := range []string{"semicontinuous", "SemiContinuous", "semi continuous", "Semi-Continuous", "SEMI_CONTINUOUS"} {
		tests = append(tests, outcome{head + "gen\n y\n" + heading + "\n x\nend", "x:semi y:int", ""},
			outcome{head + heading + "\n x\nend", "x:semi y", ""})
	}
	for _, heading := range []string{"sec", "sin", "s.c.", "Semi integer", "bins", "free", "sos2", "partial integer", "y Binaries"} {
		tests = append(tests, outcome{head + "gen\n y\n" + heading + "\n x\nend", "", "looks like a section's heading"})
	}
	checkOutcomes(t, kinds, append(tests,
		outcome{"min\n sec + free\ngen\nsec\nfree\nend", "sec:int free:int", ""},
		outcome{head + "semi-integer\n x\nend", "", "semi-integer sections"},
		outcome{head + "gen\n x, y\nend", "", `m:6: "x," is no column`}))
}

func TestNameOrProduct(t *testing.T) {
	checkOutcomes(t, kinds, []outcome{
		{"min\n 3x + 2y\nst\n x + 2y >= 1\nend", "x y", ""},
		{"min\n 3x + 2y\nst\n 4x + 2y >= 1\nend", "x y", "m:2: 3x is read as 3 times the column x"},
		{"min\n 2030_a + 2040_a\nend", "2030_a 2040_a", "m:2: 2030_a is read as a name"},
		{"min\n _a + 2_a\nend", "_a", "m:2: 2_a is read as 2 times the column _a"},
		{"min\n 1st + 2nd\nst\n 1e+2 2nd >= 1e-1\nend", "1st 2nd", "1st is read as a name"},
		{"min\n 1st + 2nd\nbounds\n 2nd <= 4\nend", "1st 2nd", "1st is read as a name"},
		{"min\n 1st + 2nd\nbounds\n 1 <= 2nd\nend", "1st 2nd", "1st is read as a name"},
		{"min\n 1st + 2nd\ngen\n 2nd\nend", "1st 2nd:int", "1st is read as a name"},
		{"min\n x\nbounds\n 2x <= 4\nend", "", "m:4: 2x could be a name or 2 times the column x"},
		{pulpHead + "min\n 1st + 2x + x\nend", "1st 2x x", "2x is read as a name"},
		{pulpHead + "min\n 2x + x\nend", "x", "2x is read as 2 times the column x"},
	})
}

func TestSecondReadingOfAStream(t *testing.T) {
	const text = "min\n 1_a + 2_a\nend\n"
	for _, format := range []miplib.Format{miplib.Auto, miplib.LP} {
		m, err := miplib.DecodeModel(t.Context(), io.MultiReader(strings.NewReader(text)), "m", miplib.ReadOptions{Format: format})
		if err != nil || kinds(m) != "1_a 2_a" {
			t.Errorf("got %v, %v", m, err)
		}
	}
	long := io.MultiReader(strings.NewReader(text), strings.NewReader(strings.Repeat(strings.Repeat(" ", 1023)+"\n", 9<<10)))
	if _, err := miplib.DecodeModel(t.Context(), long, "m", miplib.ReadOptions{}); !strings.Contains(fmt.Sprint(err), "m:2: 1_a seems to be a name") {
		t.Errorf("got %v", err)
	}
}

func TestDoubtfulLP(t *testing.T) {
	checkOutcomes(t, kinds, []outcome{
		{"min\n load_08:30 + y\nend", "y", "m:2: load_08:30 is read as a label and a constant"},
		{lp("st\n load_08:00 + x <= 5"), "x", "m:4: load_08:00 is read as a label"},
		{lp("st\n r:2<=x<=5\n s:2 x>=1"), "x", ""},
		{"min\n 2(x+y)\nend", "(x y)", `"y)" is read as a column's name`},
		{"min\n x/2\nend", "x/2", `"x/2" is read`},
		{"min\n 1/2x\nend", "/2x", `"/2x" is read`},
		{"min\n 2×x\nend", "×x", `"×x" is read`},
		{"max: 3 x;\nend", "x;", `"x;" is read`},
		{lp("st\n x!=2"), "x x!", `"x!" is read`},
		{"min\n f(1,_2) + km/h\nend", "f(1,_2) km/h", ""},
		{lp("st\n 0 <= 0\n - x <= 3"), "", "m:4: the row has no column"},
		{lp("st\n r: x >= 2\n <= 5"), "", "m:5: a row starts with a sense"},
		{"min\n x + a\\b + y\nend", "x a", `m:2: \b is read as a comment`},
		{"min\n x \\* note *\\ + y\nend", "x", `m:2: the text after *\ is not read`},
		{"min\n x\\ note\n + y \\note *\\ z\n \\* a *\\ \\* b *\\\n\\\nend", "x y", ""},
		{"min\n 3 new-york + x\nst\n new-york >= 1\nend", "new york x", "m:2: new-york is read as a difference"},
		{"min\n x-y\nst\n x+y>=1\nend", "x y", ""},
		{lp("st\nBonds\n -x <= 4"), "x Bonds", "m:4: Bonds stands alone on its line"},
		{lp("st\nx\n + y <= 4"), "x y", ""},
		{"min\n x + 3e1\nst\n e1 >= 1\nend", "x e1", "m:2: 3e1 is read with an exponent, not as 3 times the column e1"},
		{"min\n x + 3e+2x + e\nend", "x e", "m:2: 3e+2x is read with an exponent, not as 3 times the column e"},
		{"min\n 3e1 e1 + 2e2 + 1e+2 e\nend", "e1 e", ""},
		{pulpHead + "min\n 1 + x + 2\nend", "x", "m:3: 2 is read as a constant"},
		{lp("bounds\n x <= 4\n x <= 7"), "x", "m:5: a bound of column x is given twice"},
		{lp("bounds\n x >= 4\n x free"), "x", "m:5: a bound of column x is given twice"},
		{lp("bounds\n x free\n x <= 4\n 1 <= x <= 4"), "x", ""},
		{lp("bounds\n 1 <= x >= 3"), "", "m:4: the two senses"},
	})
}

func TestBinaryAfterABound(t *testing.T) {
	const kept, twice = "m:9: column x keeps the tighter bound", "given twice"
	var tests []outcome
	for _, test := range []outcome{
		{"FX b x 0", "0 0", kept}, {"FX b x 1", "1 1", kept}, {"LO b x 1", "1 1", kept}, {"UP b x 0.5", "0 0.5", kept}, {"LO b x 2", "2 1", kept},
		{"UP b x 5", "0 1", twice}, {"MI b x", "0 1", twice}, {"UP b x 1", "0 1", ""}, {"LO b x 0", "0 1", ""},
	} {
		tests = append(tests, outcome{mps("BOUNDS\n " + test.text + "\n BV b x"), "true " + test.reading, test.message})
	}
	checkOutcomes(t, func(m *mip.Model) string { return fmt.Sprint(m.Integer[0], m.ColLower[0], m.ColUpper[0]) }, tests)
}

func TestDoubtfulMPS(t *testing.T) {
	const x, r, opening = "1 x [0,+Inf] r:2", "; r [0,+Inf]", " m 'MARKER' 'INTORG'\n"
	checkOutcomes(t, describe, []outcome{
		{mps("RHS\n b z 1\n b z 2"), "min -2; " + x + r, "m:9: row z is given a second value"},
		{mps(" y z 1\n" + opening + " y r 1"), "", "m:9: column y has entries on both sides of a marker"},
		{mps(opening + opening + " y z 1"), "min 0; " + x + "; 1 y int [0,1]" + r, "m:8: 'INTORG' comes again"},
		{mps(" 1 z 1\nBOUNDS\n BV x 1"), "min 0; 1 x int [0,1] r:2; 1 1 [0,+Inf]" + r, "m:9: x and 1 are both columns"},
		{mps("") + "BOUNDS\n UP b x 1\n", "min 0; " + x + r, "m:9: BOUNDS stands after ENDATA"},
		{"OBJSENSE MAX\nOBJSENSE MIN\n" + mps(""), "", "m:2: the objective's sense is given as both"},
		{"OBJSENSE\n MAX MIN\n" + mps(""), "", "m:2: expected MIN or MAX alone"},
		{"OBJNAME r\nOBJNAME z\n" + mps(""), "", "m:2: OBJNAME names two rows"},
		{"*SENSE:Maximize\nOBJSENSE MAX\n" + mps(""), "max 0; " + x + r, ""},
		{mps("RHS\n b $r 1"), "", "m:8: expected a set's name"},
		{mps(" y z 1 $r 1"), "min 0; " + x + "; 1 y [0,+Inf]" + r, "m:7: $r is no row"},
		{mps(" y z 1 $ 1"), "min 0; " + x + "; 1 y [0,+Inf]" + r, ""},
		{"OBJSENSE\nROWS\nENDATA", "min 0", "OBJSENSE is followed by neither"},
		{"ROWS\nG $r\nCOLUMNS\nRHS\nRHS $r 3\nENDATA", "min 0; $r [3,+Inf]", ""},
	})
}

func TestDoubtfulSolutions(t *testing.T) {
	long := strings.Repeat("w", 200)
	m := &mip.Model{ColNames: []string{"x", "#y", "=obj=", long + "[1]"}, Cost: make([]float64, 4)}
	for text, want := range map[string]string{
		"Optimal - objective value 0\n 1 #y 2 0\n 0 x 1 0\n":  "[1 2 0 0]",
		"objective value: 0\n#y 2 (obj:1)\n=obj= 3 (obj:0)\n": "[0 2 3 0]",
		"#y 2 # a note\n#y is not 3\n#x 1\n":                  "[0 2 0 0]",
		long + "%5B1%5D 4\n":                                  "[0 0 0 4]", // as LP files with the former limit had it
	} {
		got, err := miplib.DecodeSolution(t.Context(), strings.NewReader(text), "s", m, miplib.ReadOptions{})
		if err != nil || fmt.Sprint(got.Values) != want {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}
