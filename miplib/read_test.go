package miplib_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func decode(text string) (m *mip.Model, warnings []string, err error) {
	m, err = miplib.DecodeModel(context.Background(), strings.NewReader(text), "m", miplib.ReadOptions{
		Warn: func(warning *miplib.Error) { warnings = append(warnings, warning.Error()) },
	})
	return m, warnings, err
}

// describe shows all of a model but its own name: the objective, then each column with its entries, then each row.
func describe(m *mip.Model) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s %v", [...]string{"min", "max"}[m.Sense], m.Offset)
	for j := range m.Cost {
		fmt.Fprintf(&b, "; %v %s", m.Cost[j], m.ColName(j))
		if m.Integer[j] {
			b.WriteString(" int")
		}
		fmt.Fprintf(&b, " [%v,%v]", m.ColLower[j], m.ColUpper[j])
		rows, values := m.Column(j)
		for p, i := range rows {
			fmt.Fprintf(&b, " %s:%v", m.RowName(int(i)), values[p])
		}
	}
	for i := range m.RowLower {
		fmt.Fprintf(&b, "; %s [%v,%v]", m.RowName(i), m.RowLower[i], m.RowUpper[i])
	}
	return b.String() + describeLogical(m)
}

func describeLogical(m *mip.Model) string {
	var b strings.Builder
	for _, set := range m.SOS {
		fmt.Fprintf(&b, "; S%d %q", set.Order, set.Name)
		for k, v := range set.Members {
			if fmt.Fprintf(&b, " %s", m.ColName(int(v))); set.Weights != nil {
				fmt.Fprintf(&b, ":%v", set.Weights[k])
			}
		}
	}
	for _, c := range m.Indicators {
		fmt.Fprintf(&b, "; %q %s=%d ->", c.Then.Name, m.ColName(int(c.If)), c.Value)
		for _, term := range c.Then.Terms {
			fmt.Fprintf(&b, " %s:%v", m.ColName(int(term.Var)), term.Coef)
		}
		fmt.Fprintf(&b, " [%v,%v]", c.Then.Lower, c.Then.Upper)
	}
	for _, c := range m.Semicontinuous {
		fmt.Fprintf(&b, "; %s 0 or [%v,%v]", m.ColName(int(c.Var)), c.Lower, c.Upper)
	}
	return b.String()
}

// mps returns a file with the rows z and r and the column x, followed by the given lines.
func mps(lines string) string {
	return "NAME\nROWS\n N z\n G r\nCOLUMNS\n x z 1 r 2\n" + lines + "\nENDATA\n"
}

// lp returns a file that minimises x, followed by the given lines.
func lp(lines string) string { return "min\n x\n" + lines + "\nend\n" }

func TestRules(t *testing.T) {
	const x, r = "min 0; 1 x ", "; r [0,+Inf]"
	for _, test := range []struct{ name, text, want, warning string }{
		{"D exponent", mps("RHS\n b r 1.5D+1"), x + "[0,+Inf] r:2; r [15,+Inf]", ""},
		{"no set names", mps("RHS\n r 1\nRANGES\n r -2\nBOUNDS\n UP x 4\n MI x"), x + "[-Inf,4] r:2; r [1,3]", ""},
		{"ranges before sides", mps("RANGES\n g r 2\nRHS\n b r 1 z 7"), "min -7; 1 x [0,+Inf] r:2; r [1,3]", ""},
		{"stray value", mps("BOUNDS\n FR b x 0"), x + "[-Inf,+Inf] r:2" + r, ""},
		{"no set, stray value", mps("BOUNDS\n BV x 1"), x + "int [0,1] r:2" + r, ""},
		{"infinities", mps("BOUNDS\n LO b x -Infinity\n UP b x 1e20"), x + "[-Inf,+Inf] r:2" + r, ""},
		{"negative upper", mps("BOUNDS\n UP b x -1"), x + "[-Inf,-1] r:2" + r, "negative upper"},
		{"negative upper, later lower", mps("BOUNDS\n UP b x -1\n LO b x 0"), x + "[0,-1] r:2" + r, ""},
		{"bound twice", mps("BOUNDS\n UP b x 1\n UP b x 2"), x + "[0,2] r:2" + r, "m:9: a bound of column x is given twice"},
		{"second set", mps("BOUNDS\n UP b x 1\n LO c x 1"), x + "[0,1] r:2" + r, "first set"},
		{"new column", mps("BOUNDS\n UI b y 2.5"), x + "[0,+Inf] r:2; 0 y int [0,2.5]" + r, "it is created"},
		{
			"markers", mps(" m 'MARKER' 'INTORG'\n y r 1\n w r 0\n m 'MARKER' 'INTEND'\nBOUNDS\n LO b w 0"),
			x + "[0,+Inf] r:2; 0 y int [0,1] r:1; 0 w int [0,+Inf]" + r, "",
		},
		{"empty column as GLPK writes it", mps(" y z 0 $ empty column"), x + "[0,+Inf] r:2; 0 y [0,+Inf]" + r, ""},
		{"a blank and a $ in a fixed name", "ROWS\n N  z\nCOLUMNS\n    US $      z         3\nENDATA", "min 0; 3 US $ [0,+Inf]", ""},
		{"data in the first column", "ROWS\nN z\nG r\nCOLUMNS\nx z 1 r 2\nRHS\nRHS r 3\nENDATA", x + "[0,+Inf] r:2; r [3,+Inf]", ""},
		{"user cuts", "ROWS\n N z\nUSERCUTS\n L c\nCOLUMNS\n x z 1 c 1\nRHS\n b c 1\nENDATA", x + "[0,+Inf]", ""},
		{"no objective", "ROWS\n E r\nCOLUMNS\n x r 1\nENDATA", "min 0; 0 x [0,+Inf] r:1; r [0,0]", ""},
		{"PuLP's comment", "*SENSE:Maximize\n" + mps(""), x + "[0,+Inf] r:2" + r, "only a comment"},
		{
			"semicontinuous", mps("BOUNDS\n LO b x 2\n SC b x 5"),
			x + "[0,5] r:2" + r + "; x 0 or [2,5]", "",
		},

		{"constants", "max\n 2 + x - 5 + x\nend", "max -3; 2 x [0,+Inf]", ""},
		{"tight spelling", lp("st\nr:2x-3e1y+2e>=-1"), x + "[0,+Inf] r:2; 0 y [0,+Inf] r:-30; 0 e [0,+Inf] r:2; r [-1,+Inf]", ""},
		{"terms that cancel", lp("st\nr: x - x >= 0"), x + "[0,+Inf]" + r, ""},
		{"falling range", lp("st\nr: 4 >= x >= 1"), x + "[0,+Inf] r:1; r [1,4]", ""},
		{"unnamed rows", lp("st\nx = 1\nR0: x == 2"), x + "[0,+Inf] R0_:1 R0:1; R0_ [1,1]; R0 [2,2]", ""},
		{"row named twice", lp("st\nr: x = 1\nr: x = 2"), x + "[0,+Inf] r:1 R1:1; r [1,1]; R1 [2,2]", "second row"},
		{"keyword as a label", lp("st\nend: x > 0"), x + "[0,+Inf] end:1; end [0,+Inf]", ""},
		{"keyword as a column", "min\n x + bin\ngenerals\n bin\nend", x + "[0,+Inf]; 1 bin int [0,+Inf]", ""},
		{"names like numbers", "min\n inflow + nanny + f[-1]\nend", "min 0; 1 inflow [0,+Inf]; 1 nanny [0,+Inf]; 1 f[-1] [0,+Inf]", ""},
		{"bounds", lp("bounds\n 3 >= x\n -1 <= x\n y = 2"), x + "[-1,3]; 0 y [2,2]", ""},
		{"free at last", lp("bounds\n x <= 2\n x free"), x + "[-Inf,+Inf]", "loses its upper bound"},
		{"free as CBC writes it", lp("bounds\nx <= 2\n x Free"), x + "[-Inf,2]", "keeps its upper bound"},
		{"binary before its bound", lp("bin\n x\nbounds\n -5 <= x <= 0.5"), x + "int [0,0.5]", ""},
		{"empty sections", lp("lazy constraints\nuser cuts\n x <= 1\nsemi-continuous\nsos"), x + "[0,+Inf]", ""},
		{"unseen general", lp("generals y"), x + "[0,+Inf]; 0 y int [0,+Inf]", "it is created"},
	} {
		t.Run(test.name, func(t *testing.T) {
			m, warnings, err := decode(test.text)
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(m); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
			if got := strings.Join(warnings, "\n"); !strings.Contains(got, test.warning) || test.warning == "" && got != "" {
				t.Errorf("warnings %q, want %q", got, test.warning)
			}
		})
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"", "m: the file is empty"},
		{"<!DOCTYPE html>\n<html>", "m:1: this is an HTML"},
		{"Not Found", "m:1: this is neither"},
		{"PK\x03\x04", "zip archive"},
		{"NAME\n\x00", "m:2: a zero byte"},
		{"plan.mps" + strings.Repeat("\x00", 249) + "ustar", "tar archive"},
		{"ROWS\n N z\nCOLUMNS\n x z", "m:4: expected a column's name"},
		{"ROWS\n N z\nCOLUMNS\n x z 1e", "may be cut off"},
		{mps(" y\u00a0r 1"), "no-break"},
		{mps(" y\xa0r 1"), "no-break"},
		{mps("BOUNDS\n BV b\u00a0x"), "m:8: column b\u00a0x is not in the COLUMNS section"},
		{mps("\x1b[32m y r 1\x1b[0m"), "colour codes"},
		{mps(" caf\xe9 r 1\n café r 1"), "both in UTF-8 and in Windows-1252"},
		{"min\n caf\xe9 + café\nend", "both in UTF-8 and in Windows-1252"},
		{"min\n x \x96y\nend", "m:2:"},
		{"min\n 2\xa0x\nend", "typographic"},
		{"NAME\nCOLUMNS", "m:2: the ROWS section must come first"},
		{"NAME\nOBJNAME q\nROWS\n N z\nCOLUMNS", "not an N row"},
		{"OBJSENSE\n BEST", "m:2: the objective's sense"},
		{"ROWS\n N z\n L z", "m:3: row z is declared twice"},
		{"ROWS\n N " + strings.Repeat("z", 5000), "m:2: a name is longer than the limit"},
		{"ROWS\n N z\nCOLUMNS\n x z 1", "without ENDATA"},
		{mps(" y r 1,5"), `m:7: "1,5" is not a number; write a decimal point`},
		{mps(" y r 0x10"), "not a number"},
		{mps(" y r 1_0"), "not a number"},
		{mps(" y r 1e"), "not a number"},
		{mps(" y r 1e20"), "counts as infinite"},
		{mps(" y r"), "m:7: expected a column's name"},
		{mps(" y q 1"), "m:7: row q is not declared"},
		{mps(" x z 1"), "two entries in row z"},
		{mps(" y r 1\n x r 1"), "m:8: column x is resumed"},
		{mps(" s 'MARKER' 'SOSORG'"), "not supported"},
		{mps("RHS\n b r 1e30"), "m:8: a lower limit cannot be +infinity"},
		{mps("BOUNDS\n XX b x 1"), "kind of bound"},
		{mps("BOUNDS\n UP b x"), "m:8:"},
		{mps("BOUNDS\n UP b x 1\n LO b 1"), "m:9: the bound has no value"},
		{mps("QUADOBJ\n x x 1"), "m:7: the QUADOBJ section is not supported"},
		{mps("QCMATRIX r\n x x 1"), "not supported"},
		{mps("WEIGHTS"), "not a section"},
		{mps("") + "QUADOBJ\n x x 1\nENDATA\n", "m:9: there is more after ENDATA"},
		// The fixed reading gets further, so its error is the one shown.
		{"NAME\nROWS\n N  my cost\nCOLUMNS\n    x         my cost   abc\nENDATA", `m:5: "abc" is not a number`},

		{"\\ comment\nx + y", "m:2: an LP file must start with"},
		{"min\n x\nst\n x >= 1", "without End"},
		{"min\n x y\nend", "m:2: expected + or -"},
		{"min\n x + [ x ^ 2 ] / 2\nend", "m:2: products and quadratic terms"},
		{"min\n 2,5 x\nend", "decimal point"},
		{"min\n x + NaN\nend", `m:2: "NaN" is not a number`},
		{"min\n x + inf y\nend", "counts as infinite"},
		{"min\n \u2212x\nend", "typographic"},
		{lp("st\n x >= y"), "m:4: expected one number"},
		{lp("st\n x >= 2 y"), "m:4: the right side"},
		{lp("st\n 2 <= x"), "columns on the left"},
		{lp("st\n 1 <= x >= 2"), "columns on the left"},
		{lp("st\n x + >= 2"), "a sign stands before"},
		{lp("st\n b = 1 -> x >= 2"), "indicator"},
		{lp("bounds\n x"), "expected a bound"},
		{lp("bounds\n x <= -inf"), "cannot be -infinity"},
		{lp("general constraints\n g: x = MAX ( y )"), "not supported"},
		{lp("end\n x >= 1"), "text after End"},
	} {
		_, _, err := decode(test.text)
		if fault := new(miplib.Error); !errors.As(err, &fault) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.80q\ngives %v\nwant  %s", test.text, err, test.want)
		}
	}
}

func TestFixedFromAStream(t *testing.T) {
	const text = "NAME\nROWS\n N  z\nCOLUMNS\n    café au   z         2\nENDATA\n"
	m, err := miplib.DecodeModel(t.Context(), iotest.OneByteReader(strings.NewReader(text)), "m", miplib.ReadOptions{})
	if err != nil || describe(m) != "min 0; 2 café au [0,+Inf]" {
		t.Fatalf("got %v, %v", m, err)
	}
	if _, err := miplib.DecodeModel(t.Context(), strings.NewReader(text), "m", miplib.ReadOptions{Format: miplib.FreeMPS}); err == nil {
		t.Error("read a name with a blank as free MPS")
	}
}

func TestBadArguments(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.mps")
	_, formatErr := miplib.DecodeModel(t.Context(), strings.NewReader(mps("")), "m", miplib.ReadOptions{Format: 9})
	_, folderErr := miplib.ReadModel(t.Context(), t.TempDir(), miplib.ReadOptions{})
	_, modelErr := miplib.DecodeSolution(t.Context(), strings.NewReader("x 1"), "s", nil, miplib.ReadOptions{})
	for k, err := range []error{
		formatErr, folderErr, modelErr, miplib.WriteModel(t.Context(), path, nil, miplib.WriteOptions{}),
		miplib.WriteSolution(path, nil, &mip.Solution{}), miplib.WriteDuals(path, nil, &mip.Solution{}), miplib.WriteBasis(path, nil, &mip.Basis{}),
	} {
		if err == nil {
			t.Errorf("call %d succeeded", k)
		}
	}
}
