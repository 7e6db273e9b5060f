package miplib_test

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func TestHabitsOfLPWriters(t *testing.T) {
	const x, r = "min 0; 1 x [0,+Inf]", " r:1; r [2,+Inf]"
	long := strings.Repeat("note ", 500_000)
	checkOutcomes(t, describe, []outcome{
		{lp("Lazy Constraints 2\n r: x >= 2"), x + r, ""},
		{lp("Lazy Constraints 2 x >= 2"), x + " R0:2; R0 [2,+Inf]", ""},

		{lp("st\n c: 3 <= 1\n r: x >= 2"), x + " r:1; c [-Inf,-2]; r [2,+Inf]", ""},
		{pulpHead + lp("st\nc:0 >= -1"), x + "; c [-1,+Inf]", ""},
		{lp("st\n 1 <= 2\n x <= 5"), "", "m:4: the row has no column"},
		{lp("st\n -inf <= 3"), "", "m:4: the row has no column"},
		{pulpHead + lp("st\nc: 5 <= 7"), "", "m:5: the row has no column"},

		{lp("st /* a\n b \\ */ r: x /**/ >= 2 /* c */"), x + r, ""},
		{lp("st\n r: x >= 2 /* a\n */ bounds"), x + r, ""},
		{lp("st\n/*" + long + "*/ r: x >= 2"), x + r, ""},
		{lp("st\n/* a\n r: x >= 2"), "", "m:4: the comment that /* opens is not closed"},

		{"min x st r: x >= 2 end", x + r, ""},
		{"min x such that r: x >= 2 bounds x <= 4 gen x end", "min 0; 1 x int [0,4]" + r, ""},
		{"min x + bin st r: x >= 2 gen x bin end", "", "bin is a column, but could as well open a section"},
		{"min x bin\nend", "", "expected + or -"},
		{lp("st\n r: x >= 2 bin"), "", "m:4: the right side"},

		{pulpHead + lp("st\nx_>=_2*1: x >= 2"), x + " x_>=_2*1:1; x_>=_2*1 [2,+Inf]", ""},
		{pulpHead + lp("st\nr:x >= 2"), x + r, ""},
		{pulpHead + lp("st\n r:x >= 2"), x + r, ""},
		{pulpHead + "min\no: a:b:1\nbounds\n a:b:1 <= 2\nsos\nS1:: \n a:b:1: 3\nend", `min 0; 1 a:b:1 [0,2]; S1 "" a:b:1:3`, ""},
		{"min\no: 3 load_08:00\nend", "", "m:2: the colon after load_08"},
	})
}

func TestStarComments(t *testing.T) {
	checkOutcomes(t, describe, []outcome{
		{mps("RHS\n b r 1 * the side\nBOUNDS\n UP b x 4 *note\n MI b x *note"), "min 0; 1 x [-Inf,4] r:2; r [1,+Inf]", ""},
		{"ROWS\n N z *cost\n G *r\nCOLUMNS\n x z 1 *r 2\nENDATA", "min 0; 1 x [0,+Inf] *r:2; *r [0,+Inf]", ""},
		{mps(" y z 1 *r 2"), "", "row *r is not declared"},
		{mps(" y z 2 * 3"), "", "m:7:"},
		{mps(" y z 2 *3"), "", "m:7:"},
		{mps("BOUNDS\n UP b x 2 * 3"), "", "m:8:"},
	})
}

func TestRefusalsByName(t *testing.T) {
	tests := []outcome{
		{readFile(t, "testdata/cases/multi-objectives-priority.lp"), "", "m:1: several objectives"},
		{readFile(t, "testdata/cases/lp-solve-dialect.lp"), "", "m:2: this is lp_solve's"},
		{"min\n a: x\n b: y\nst\nend", "", "several objectives"},
		{"min\n x\nMaximize\n y\nend", "", "m:3: several objectives"},
		{"ROWS\n N a 2 1 0 0\n N b 1 1 0 0\n", "", "m:2: several objectives"},
		{"max: 3x + 2y;\nc1: x + y <= 4;\n", "", "m:1: this is lp_solve's"},
		{"min: ;\nx >= 1;\n", "", "m:1: this is lp_solve's"},
		{"max: 3 * x;\n", "", "m:1: this is lp_solve's"},
		{"max: 3x;\nint x;\n", "", "m:1: this is lp_solve's"},
		{mps("GENCONS\n MAX g\n    x"), "", "m:7: the GENCONS section is not supported: general constraints"},
		{mps("QMATRIX\n x x 1"), "", "m:7: the QMATRIX section is not supported: quadratic terms"},
		{lp("st\n q: [ x * x ] <= 1"), "", "m:4: products and quadratic terms"},
		{lp("PWLObj\n x: (0, 0) (1, 2)"), "", "m:4: piecewise-linear objectives"},
	}
	for _, header := range []string{"General Constraints", "general constraint", "Gencons", "g.c."} {
		for _, before := range []string{"", "Generals\n x\n", "SOS\n S1:: x:1\n"} {
			tests = append(tests, outcome{lp(before + header + "\n g: r = MAX ( x , 1 )"), "", ": general constraints (Gurobi's"})
		}
	}
	checkOutcomes(t, describe, tests)
}

func TestPaddedArchives(t *testing.T) {
	const want = "min 0; 1 x [0,+Inf] r:2; r [0,+Inf]"
	text, zeros := mps(""), strings.Repeat("\x00", 700)
	tests := []outcome{
		{gzipped(text) + "\x00", want, ""},
		{gzipped(text[:9]) + gzipped("") + zeros + gzipped(text[9:]) + zeros, want, ""},
		{gzipped(text) + zeros + "something else", "", "damaged"},
	}
	packer, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	for mark := range byte(16) {
		tests = append(tests, outcome{string(packer.EncodeAll([]byte(text), []byte{0x50 + mark, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 7})), want, ""})
	}
	checkOutcomes(t, describe, tests)
	if _, _, err := decode(readFile(t, "testdata/zero-padded.mps.gz")); err != nil {
		t.Error(err)
	}
	if _, _, err := decode(gzipped(text) + strings.Repeat("\x00", 33<<20)); err == nil || !strings.Contains(err.Error(), "limit of 32 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestFiltersOfXZ(t *testing.T) {
	needProgram(t, "xz", "--version")
	for option, name := range map[string]string{"--x86": "BCJ", "--arm": "BCJ", "--delta": "delta"} {
		var packed bytes.Buffer
		command := exec.CommandContext(t.Context(), "xz", option, "--lzma2=preset=0")
		command.Stdin, command.Stdout = strings.NewReader(mps("")), &packed
		if err := command.Run(); err != nil {
			t.Fatal(err)
		}
		checkOutcomes(t, describe, []outcome{{packed.String(), "", "m: the xz file uses a filter that is not supported, " + name}})
	}
}
