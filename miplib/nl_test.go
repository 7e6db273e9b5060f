package miplib_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/whittle/whittle/miplib"
)

// nl returns a file whose lines are parted by semicolons here. The header gets its lines 2, 5 and 7.
func nl(sizes, nonlinear, integers, body string) string {
	return strings.ReplaceAll("g3 1 1 0\t# problem p;"+sizes+";0 1;0 0;"+nonlinear+";0 0 0 1;"+integers+";0 0;0 0;0 0 0 0 0;"+body+";", ";", "\n")
}

// nlPair returns a file with two free columns, the row "≤ 9" and a constant objective.
func nlPair(body string) string {
	return nl("2 1 1 0 0", "0 0 0", "0 0 0 0 0", "O0 0;n0;r;1 9;b;3;3;"+body)
}

// nlLogical returns a file with a free column, a binary and one logical constraint.
func nlLogical(tree string) string {
	return nl("2 0 0 0 0 1", "0 0 0", "1 0 0 0 0", "b;3;0 0 1;L0;"+tree)
}

func nlFour(body string) string { return nl("4 0 0 0 0", "0 0 0", "1 0 0 0 0", "b;3;3;3;3;"+body) }

// nlWhole has every kind of side and bound, and a header that counts its nonzeros.
var nlWhole = strings.Replace(nl("5 5 1 1 1", "0 0 0", "1 1 0 0 0",
	"C0 #a;n0;C1;n2;O0 1;n7;d1;0 3;x2;0 1.5;4 2;r;0 1 2;1 3;2 4;3;4 5;b;3;1 2;4 1;3;0 -Infinity 1e30;k4;1;1;2;2;"+
		"S0 1 priority;4 7;S0 1 direction;3 -1;S1 1 priority;0 1;J0 2;0 1;2 0;J4 1;4 -2.5;G0 1;1 3"), "0 0\n0 0\n0 0 0 0 0\nC", "3 1\n0 0\n0 0 0 0 0\nC", 1)

func nlModels() map[string]string {
	pair := func(a, b, side string) string {
		return "min 0; 0 C0 [-Inf,+Inf]" + a + "; 0 C1 [-Inf,+Inf]" + b + "; R0 [-Inf," + side + "]"
	}
	return map[string]string{
		nlWhole: "max 7; 0 C0 [-Inf,+Inf] R0:1; 3 C1 [-Inf,2]; 0 C2 [1,1]; 0 C3 int [0,1]; 0 C4 int [-Inf,+Inf] R4:-2.5; " +
			"R0 [1,2]; R1 [-Inf,1]; R2 [4,+Inf]; R3 [-Inf,+Inf]; R4 [5,5]",
		nlPair("C0;o54;3;o2;n2;o0;v0;n1;o16;v1;o3;o1;v0;n4;n4;J0 1;1 5"):  pair(" R0:2.25", " R0:4", "8"),
		nlPair("C0;o2;o5;v0;n1;o5;s2;l3"):                                 pair(" R0:8", "", "9"),
		nlPair("C0;o1;v0;v0"):                                             pair("", "", "9"),
		nlPair("V2 1 0;0 2;o0;v1;n1;V3 1 0;2 3;v0;C0;o2;v3;n2"):           pair(" R0:14", " R0:6", "3"),
		nl("1 0 1", "0 1 0", "0 0 0 0 1", "O0 1;o0;v0;n2;b;3;G0 1;0 0.5"): "max 2; 1.5 C0 int [-Inf,+Inf]",
	}
}

func TestNLModels(t *testing.T) {
	for text, want := range nlModels() {
		for _, file := range []string{text, gzipped(text), strings.ReplaceAll(text, "\n", "\r\n")} {
			if m, warnings, err := decode(file); err != nil || len(warnings) > 0 {
				t.Errorf("%q: %v %v", text, err, warnings)
			} else if describe(m) != want || m.Name != "p" {
				t.Errorf("got  %s\nwant %s", describe(m), want)
			}
		}
	}
}

func TestNLIntegersAmongTheNonlinearColumns(t *testing.T) {
	const body = "C0;o54;4;v0;v1;v2;v3;O0 0;o54;4;v0;v1;v4;v5;r;3;b;3;3;3;3;3;3;3;3;3"
	for writer, counts := range map[string]string{"AMPL": "4 6 2", "JuMP": "4 4 2"} {
		m, _, err := decode(nl("9 1 1", counts, "1 1 1 1 1", body))
		if err != nil || fmt.Sprint(m.Integer) != "[false true false true false true false true true]" {
			t.Errorf("%s: %v, %v", writer, m, err)
		}
	}
}

func nlConstraints() map[string]string {
	return map[string]string{
		nlFour("S0 4 sosno;0 -1;1 -1;2 1;3 -1;S4 3 ref;0 2.5;2 1;3 -1"): "[{ 1 [2] [1]} { 2 [3 1 0] [-1 0 2.5]}] []",
		nlFour("S0 4 sos;0 17;1 21;2 32;3 18;S4 2 sosref;0 2;1 1"):      "[{ 2 [1 0] [1 2]} { 1 [2] [0]}] []",
		nlLogical("o72;o24;v1;n1;o23;o2;n2;v0;n3;n1"):                   "[] [1=1 L0 [{2 0}] -Inf 3]",
		nlLogical("o72;o24;n0;v1;o21;o28;v0;v1;o24;v0;n1;o23;n4;v0"):    "[] [1=0 L0 [{1 0} {-1 1}] 0 +Inf 1=0 L0_2 [{1 0}] 1 1 1=1 L0_3 [{-1 0}] -Inf -4]",
	}
}

func TestNLSetsAndIndicators(t *testing.T) {
	for text, want := range nlConstraints() {
		m, _, err := decode(text)
		if err != nil {
			t.Fatal(err)
		}
		var indicators []string
		for _, c := range m.Indicators {
			indicators = append(indicators, fmt.Sprintf("%d=%d %s %v %v %v", c.If, c.Value, c.Then.Name, c.Then.Terms, c.Then.Lower, c.Then.Upper))
		}
		if got := fmt.Sprint(m.SOS, indicators); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestNLExtras(t *testing.T) {
	var got miplib.NLExtras
	options := miplib.ReadOptions{Extras: func(extras miplib.NLExtras) { got = extras }}
	_, err := miplib.DecodeModel(t.Context(), strings.NewReader(strings.Replace(nlWhole, "g3 1 1 0", "g2 0 3 1e-05", 1)), "m", options)
	if want := "{[1.5 NaN NaN NaN 2] [{0 0} {0 0} {0 0} {0 -1} {7 0}] [0 3] 1e-05}"; err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

func TestNLChoiceOfObjective(t *testing.T) {
	text := nl("1 0 3", "0 0 0", "0 0 0 0 0", "O0 0;o44;v0;O1 1;n4;O2 0;n5;b;3;G1 1;0 2;G2 1;0 3")
	for objective, want := range map[int]string{
		-1: "min 0; 0 C0", 0: "m:2: there are several objectives", 1: "nonlinear: it has exp", 2: "max 4; 2 C0", 3: "min 5; 3 C0", 4: "objno is 4",
	} {
		m, err := miplib.DecodeModel(t.Context(), strings.NewReader(text), "m", miplib.ReadOptions{Objective: objective})
		got := fmt.Sprint(err)
		if err == nil {
			got = describe(m)
		}
		if !strings.Contains(got, want) {
			t.Errorf("objective %d: %s", objective, got)
		}
	}
}

func nlFaults() map[string]string {
	return map[string]string{
		"b3 1 1 0\n 1 0 1\n\x00\x01":                          "m:1: this is a binary .nl file",
		"g3 1 1\n":                                            "m:1: expected 3 options",
		"g3 1 1 0\n 1 x 1\n":                                  `m:2: "x" is not a whole number`,
		"g3 1 1 0\n 99999999999999999999 1 1\n":               "above the limit",
		nlPair("C0;o2;v0;v1"):                                 "m:21: the model is nonlinear: it has a product of variables",
		nlPair("C0;o5;v0;n2"):                                 "nonlinear: it has a power",
		nlPair("C0;o3;n1;v0"):                                 "nonlinear: it has a division by a variable",
		nlPair("C0;o3;v0;n0"):                                 "a division by zero",
		nlPair("C0;o15;v0"):                                   "m:19: the model is nonlinear: it has abs",
		nlPair("F0 1 -1 f"):                                   "an imported function",
		nlPair("C0;v2"):                                       "no V segment has defined it",
		nlPair("V2 0 0;v2"):                                   "no V segment has defined it",
		nlPair("V1 0 0;n0"):                                   "is a column",
		nlPair("C0;o5;n-1;n0.5"):                              "the constant of row R0 is not finite",
		nlPair("C0;o2;n1e15;o2;n1e15;v0"):                     "the coefficient in row R0",
		nlPair("C1;n0"):                                       "there is no row 1",
		nlPair("J0 1;2 1"):                                    "there is no column 2",
		nlPair("J0 1;0 1;J0 1;1 1"):                           "comes twice",
		nlPair("J0 2;0 1"):                                    "may be cut off",
		nlPair("Q"):                                           "expected the first line of a segment",
		nl("1 1 0", "0 0 0", "0 0 0 0 0", "r;5 1 1"):          "m:12: complementarity",
		nl("1 0 0", "0 0 0", "0 0 0 0 0", "b;2 Infinity"):     "a lower limit cannot be +infinity",
		nl("1 0 0", "0 0 0", "1 1 0 0 0", "b;3"):              "m:7: the counts of integer columns",
		nl("2 0 1", "0 1 0", "0 0 0 0 1", "b;3;3;O0 0;v1"):    "m:7: the counts of integer columns",
		nlLogical("o20;o23;v0;n1;o28;v0;n2"):                  "m:15: this logical constraint is not supported",
		nlLogical("o72;o24;v1;n1;o22;v0;n1;n1"):               "this logical constraint is not supported",
		nlLogical("o72;o24;v1;n1;o23;v0;n1;n0"):               "this logical constraint is not supported",
		nlLogical("o72;o24;v0;n1;o23;v1;n0;n1"):               "m:14: C0 is not binary",
		nlFour("S4 1 sosno;0 1.5"):                            "the suffix sosno of column C0 is 1.5",
		nlFour("S0 1 sos;0 2"):                                "not as AMPL sets it",
		nlPair("C0;" + strings.Repeat("o16;", 10_001) + "v0"): "nested deeper than the limit",
	}
}

func TestNLFaults(t *testing.T) {
	for text, want := range nlFaults() {
		if _, _, err := decode(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNLCutOffAtAnyLineIsRefused(t *testing.T) {
	for end := range len(nlWhole) - 1 {
		if nlWhole[end] != '\n' {
			continue
		}
		if _, _, err := decode(nlWhole[:end+1]); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Errorf("after %d bytes: %v", end, err)
		}
	}
}

func TestNLCountsTakeNoMemory(t *testing.T) {
	for _, body := range []string{"b;3", "r;3", "J1999999999 2000000000;1999999999 1", "S0 1 sosno;1999999999 1", "x1;1999999999 1", "C7;o54;2000000000;v9"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := decode(nl("2000000000 2000000000 0 0 0 2000000000", "0 0 0", "5 5 0 0 0", body))
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "cut off") || taken > 1<<22 {
			t.Errorf("%s: %d bytes, %v", body, taken, err)
		}
	}
}

func TestNLLimits(t *testing.T) {
	const columns = 4000
	var text strings.Builder
	fmt.Fprintf(&text, "V%d %[1]d 0", columns)
	for j := range columns {
		fmt.Fprintf(&text, ";%d 1", j)
	}
	fmt.Fprintf(&text, ";n0;O0 0;o54;%d%s", columns, strings.Repeat(fmt.Sprint(";v", columns), columns))
	if _, _, err := decode(nl(fmt.Sprint(columns, " 0 1"), "0 0 0", "0 0 0 0 0", text.String())); !strings.Contains(fmt.Sprint(err), "expand to more terms") {
		t.Errorf("defined variables: %v", err)
	}
	comments := io.MultiReader(strings.NewReader(nlWhole), &endless{text: "#" + strings.Repeat(" ", 200) + "\n"})
	if _, err := miplib.DecodeModel(t.Context(), comments, "m", miplib.ReadOptions{}); !strings.Contains(fmt.Sprint(err), "blanks, comments and repeats") {
		t.Errorf("endless comments: %v", err)
	}
}

func TestNLNames(t *testing.T) {
	for _, test := range []struct{ row, col, want, warning string }{
		{"limit\ncost\n", "x['a b']\r\ny\r\n", "[x['a b'] y] [limit] cost", ""},
		{"limit\n", "x\n", "[C0 C1] [limit] ", "there are 1 names, where the model needs 2"},
		{"a\nb\nc\n", "x\ny\n", "[x y] [R0] ", "m.row:3: there are more"},
		{"a\na\n", "x\nx\n", "[C0 C1] [a] a", "m.col:2: the name comes twice"},
	} {
		stub := filepath.Join(t.TempDir(), "m")
		for extension, text := range map[string]string{".nl.gz": gzipped(nlPair("")), ".row": test.row, ".col": test.col} {
			if err := os.WriteFile(stub+extension, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		warning := ""
		m, err := miplib.ReadModel(t.Context(), stub+".nl.gz", miplib.ReadOptions{Warn: func(w *miplib.Error) { warning += w.Error() }})
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%v %v %s", m.ColNames, m.RowNames, m.ObjectiveName)
		if got != test.want || !strings.Contains(warning, test.warning) || (warning == "") != (test.warning == "") {
			t.Errorf("got %q with %q, want %q", got, warning, test.want)
		}
		// The name of a stream may come from anyone, and leads to no file.
		if m, err = miplib.DecodeModel(t.Context(), strings.NewReader(nlPair("")), stub+".nl", miplib.ReadOptions{}); err != nil || m.RowName(0) != "R0" {
			t.Errorf("from a stream: %v, %v", m, err)
		}
	}
}

// FuzzNL checks that a text is refused with its place, or gives a valid model that survives the writer.
func FuzzNL(f *testing.F) {
	for _, texts := range []map[string]string{nlModels(), nlConstraints(), nlFaults()} {
		for text := range texts {
			if len(text) < 1000 {
				f.Add(text, 0)
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string, objective int) {
		var extras miplib.NLExtras
		options := miplib.ReadOptions{Format: miplib.NL, Objective: objective, Extras: func(e miplib.NLExtras) { extras = e }}
		m, err := miplib.DecodeModel(t.Context(), strings.NewReader(text), "m", options)
		if err != nil {
			checkFault(t, text, err)
			return
		}
		if err := m.Validate(); err != nil || extras.Start != nil && len(extras.Start) != m.NumCols() {
			t.Fatal(err, extras)
		}
		if m.Indicators = nil; fitsNL(m) {
			checkThroughNL(t, m)
		}
	})
}
