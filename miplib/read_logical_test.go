package miplib_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// logical shows the names of the rows, and the logical constraints.
func logical(m *mip.Model) string {
	return "[" + strings.Join(m.RowNames, " ") + "]" + describeLogical(m)
}

func TestSetsInLP(t *testing.T) {
	sets := func(text string) string { return "min\n x + y + S1\nSOS\n" + text + "\nend" }
	const xy = `[]; S1 "s" x:1 y:2`
	checkOutcomes(t, logical, []outcome{
		{sets(" s: S1:: x:1 y:2"), xy, ""},
		{sets("s:S1:: y:2 x:1"), xy, ""},
		{sets(" s: s1 :: x : 1 y : +2"), xy, ""},
		{sets("s: S1::\n  x:1\n  y:2\n\nt: S2::\n  x:-1.5"), xy + `; S2 "t" x:-1.5`, ""},
		{sets("S1:: \n x: 1\nS2:: \n y: 1"), `[]; S1 "" x:1; S2 "" y:1`, ""},
		{sets("S1: S2:: S1:1 x:2 S1::"), `[]; S2 "S1" S1:1 x:2; S1 ""`, ""},
		{sets("S2:: y x"), `[]; S2 "" y x`, ""},
		{sets("S1:: y:1 x:1"), `[]; S1 "" y:1 x:1`, ""},
		{sets("S2:: y:1 x:1 S1:0"), `[]; S2 "" S1:0 y:1 x:1`, "m:4: members of this SOS2 have equal weights"},
		{sets("S1:: x:1 w:2"), `[]; S1 "" x:1 w:2`, "m:4: the set's member w is in no row"},
		{sets("S1:: x w"), "", "m:4: w is no column"},
		{sets("S1:: x:1 x:2"), "", "m:4: column x is in the set twice"},
		{sets("S1:: x:1 y"), "", "only some members"},
		{sets("S1:: x:1e30"), "", "counts as infinite"},
		{sets("S1:: x:1y:2"), "", "expected a weight"},
		{sets("S3:: x:1"), "", "m:4: sets of the kind S3"},
		{sets("x:1 y:2"), "", "before any set"},
		{sets("s: S1: x:1"), "", "expected a weight, S1:: or S2:: after s"},
		{sets("S2:: x:1 y:2 <= 2"), "", "expected a set"},
		{lp("st\n s: 1.2 x + 1.3 y = S1"), "", "m:4: a set written as a row, as Xpress does"},
	})
}

func TestIndicatorsInLP(t *testing.T) {
	rows := func(text string) string { return lp("st\n" + text + "\nbin\n b") }
	checkOutcomes(t, logical, []outcome{
		{rows(" i: b = 1 -> x + 2 x <= 3\n r: x >= 1"), `[r]; "i" b=1 -> x:3 [-Inf,3]`, ""},
		{rows(" +1 b=0->-x-b=-2"), `[]; "" b=0 -> x:-1 b:-1 [-2,-2]`, ""},
		{rows(" i: b = 1\n ->\n 1 <= x <= 2"), `[]; "i" b=1 -> x:1 [1,2]`, ""},
		{rows(" r: x + b <-3"), `[r]`, ""},
		{lp("st\n b = 1 -> x >= 1\nbounds\n b <= 1\ngen\n b"), `[]; "" b=1 -> x:1 [1,+Inf]`, ""},
		{lp("st\n b = 1 -> x >= 1\nbounds\n b <= 1"), "", "m:4: the indicator's column b is not binary"},
		{lp("st\n b = 1 -> x >= 1\ngen\n b"), "", "m:4: the indicator's column b is not binary"},
		{rows(" b = 2 -> x >= 1"), "", "m:4: an indicator must start"},
		{rows(" b >= 1 -> x >= 1"), "", "an indicator must start"},
		{rows(" - b = 0 -> x >= 1"), "", "an indicator must start"},
		{rows(" b + x = 1 -> x >= 1"), "", "an indicator must start"},
		{rows(" b = 1 -> b = 1 -> x >= 1"), "", "cannot be an indicator itself"},
		{rows(" b = 1 <- x >= 1"), "", "m:4: indicators with <- or <->"},
		{rows(" b = 1 <-> x >= 1"), "", "m:4: indicators with <- or <->"},
	})
}

func TestSetsInMPS(t *testing.T) {
	sets := func(text string) string { return mps(" y r 1\n S1 r 1\n RHS r 1\nSOS\n" + text) }
	const xy = `[r]; S2 "s" x:1 y:2`
	checkOutcomes(t, logical, []outcome{
		{sets(" S2 s\n    y 2\n    x 1"), xy, ""},
		{sets(" S2 s 5\n x 1 $ note\n y 2 *note"), xy, ""},
		{sets(" S2 SOS s 1\n    SOS x 1\n    SOS y 2"), xy, ""},
		{sets(" S2 SOS s 1\n    s x 1\n    s y 2"), xy, ""},
		{sets(" S2\n    y\n    RHS\n    x\n S2\n x 1"), `[r]; S2 "" y RHS x; S2 "" x:1`, ""},
		{sets(" S1 s\n    S1 1\n S1 t\n    x 1"), `[r]; S1 "s" S1:1; S1 "t" x:1`, ""},
		{sets(" S1 s\n S1 1"), "", "m:12: S1 could open a set or be a member"},
		{sets(" S1 s\n    w 1"), "", "m:12: the set's member w is not in the COLUMNS section"},
		{sets(" S1 s\n    x 1 y 2"), "", "expected a member"},
		{sets(" S1 s\n    t x 1"), "", "expected a member"},
		{sets(" S3 SOS s 1"), "", "sets of the kind S3"},
		{sets("    x 1"), "", "before any set"},
		{mps(" S2 s 'MARKER' 'SOSORG'"), "", "m:7: sets by markers"},
		{mps(" s 'MARKER' 'SETORG'"), "", "m:7: sets by markers"},
		{mps("SETS"), "", "m:7: the SETS section is not supported: list"},
		{"ROWS\n N z\n S1 s\n", "", "m:3: a set written as a row"},
		{mps("") + "SOS\n S1 s\n", "", "there is more after ENDATA"},
	})
}

func TestIndicatorsInMPS(t *testing.T) {
	const head = "ROWS\n N z\n L i\n G r\n E j\nCOLUMNS\n x i 1 r 2\n x j 3\n b j 4 r 5\nRHS\n i 6 r 7\nRANGES\n j 8\nBOUNDS\n UI b 1\nINDICATORS\n"
	checkOutcomes(t, describe, []outcome{
		{
			head + " IF j b 0\n IF i b 1.0\nENDATA",
			`min 0; 0 x [0,+Inf] r:2; 0 b int [0,1] r:5; r [7,+Inf]; "j" b=0 -> x:3 b:4 [0,8]; "i" b=1 -> x:1 [-Inf,6]`, "",
		},
		{head + " IF i x 1\nENDATA", "", "m:17: the indicator's column x is not binary"},
		{head + " IF i b 1\n IF i b 0\nENDATA", "", "m:18: row i has a second indicator"},
		{head + " IF z b 1\nENDATA", "", "row z is an N row"},
		{head + " IF q b 1\nENDATA", "", "row q is not declared"},
		{head + " IF i q 1\nENDATA", "", "column q is not in the COLUMNS section"},
		{head + " IF i b 2\nENDATA", "", "not 0 or 1"},
		{head + " IF i b\nENDATA", "", "expected an indicator"},
		{head + " IFF i b 1\nENDATA", "", "<- or <->"},
	})
}

func TestSemicontinuousColumns(t *testing.T) {
	const unbounded = "min 0; 1 x [0,+Inf] r:2; r [0,+Inf]; x 0 or [2,+Inf]"
	checkOutcomes(t, describe, []outcome{
		{mps("BOUNDS\n LO b x 2\n SC b x"), unbounded, ""},
		{mps("BOUNDS\n SC b x 1e30\n LO b x 2"), unbounded, ""},
		{mps("BOUNDS\n LO b x 2\n SC b x 0"), unbounded, "m:9: the semicontinuous column x has the bound 0"},
		{mps("BOUNDS\n LO b x -5\n SI b x -2"), "min 0; 1 x int [-5,0] r:2; r [0,+Inf]; x 0 or [-5,-2]", ""},
		{mps("BOUNDS\n SC b x 5"), "min 0; 1 x [0,5] r:2; r [0,+Inf]", ""},
		{"min\n x + y\nsemi\n y x\nbounds\n y >= 1\n 2 <= x <= 3\nend", "min 0; 1 x [0,3]; 1 y [0,+Inf]; x 0 or [2,3]; y 0 or [1,+Inf]", ""},
	})
}

func TestPublicLogicalInstances(t *testing.T) {
	for _, name := range []string{"mcf64-4-1", "pcu_0.1", "tpesc"} {
		path := filepath.Join(testmodel.Shared(t, "instances", "logical"), name+".lp.gz")
		m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{Warn: func(w *miplib.Error) { t.Log(w) }})
		if err != nil || m.NumLogical() == 0 {
			t.Fatalf("%s has no logical constraint, or: %v", name, err)
		}
		for _, format := range formats {
			checkRoundTrip(t, m, format)
		}
	}
}
