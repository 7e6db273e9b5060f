package cbc

import (
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const (
	plant = `max
 5 a + 3 b + 2 c - 4 d + 6 e1x
st
 mach: 2 a + b + c + d + e1x <= 40
 floor: c >= 6
 total: a + b + c = 24
 slack: a + d <= 100
bounds
 -2 <= d <= 5
 e1x <= 3
`
	atOptimum = "Optimal objective 122 - 0 iterations"
)

func logOf(t *testing.T, model, line string) string {
	t.Helper()
	var log strings.Builder
	if _, err := call(t, model, line, whittle(t.Context(), &log)); err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return log.String()
}

func TestBasisOutAndIn(t *testing.T) {
	for _, solve := range []string{"-solve", "-dualS", "-primalS", "-barrier"} {
		basis, err := call(t, plant, "MODEL "+solve+" -basisO OUT", whittle(t.Context(), io.Discard))
		if err != nil {
			t.Fatal(err)
		}
		path := writeFile(t, basis)
		for line, want := range map[string]string{
			"MODEL -basisI " + path + " -solve":           atOptimum,
			"-basisI " + path + " -import MODEL -primalS": atOptimum,
			"MODEL -basisI " + path + " -reverse -dualS":  "Optimal objective -28 - ",
			"MODEL -basisI " + path + " -barrier":         "Whittle ignores basisIn",
		} {
			if log := logOf(t, plant, line); !strings.Contains(log, want) {
				t.Errorf("after %s, want %q in\n%s", solve, want, log)
			}
		}
		if log := logOf(t, plant, "MODEL -presolve off -basisI "+path+" -allSlack -dualS"); strings.Contains(log, atOptimum) {
			t.Errorf("allSlack kept the basis:\n%s", log)
		}
	}
}

func TestBasisGoesToAndFromPeers(t *testing.T) {
	ours, _ := call(t, plant, "MODEL -dualS -basisO OUT", whittle(t.Context(), io.Discard))
	for _, peer := range []string{"cbc", "clp"} {
		if _, err := exec.LookPath(peer); err != nil {
			t.Skipf("there is no %s", peer)
		}
		var log []byte
		theirs, err := call(t, plant, "MODEL -presolve off -basisI "+writeFile(t, ours)+" -dualS -basisO OUT", func(args []string) (err error) {
			log, err = exec.CommandContext(t.Context(), peer, args...).Output()
			return err
		})
		if err != nil || !strings.Contains(string(log), "122 - 0 iterations") {
			t.Errorf("%v\n%s", err, log)
		}
		if log := logOf(t, plant, "MODEL -basisI "+writeFile(t, theirs)+" -dualS"); !strings.Contains(log, atOptimum) {
			t.Errorf("%s\n%s", theirs, log)
		}
	}
}

func TestBasisOfOtherOutcomes(t *testing.T) {
	for _, test := range []struct{ model, line, want string }{
		{plant, "MODEL -basisO OUT", "NAME ENDATA"},
		{"min\n x\nst\n a: x <= -1", "MODEL -solve -basisO OUT", "NAME ENDATA"},
		{"max\n 3 x + y\nst\n a: 2 x + y <= 5\ngeneral\n x", "MODEL -solve -basisO OUT", "XU y a ENDATA"},
	} {
		got, err := call(t, test.model, test.line, whittle(t.Context(), io.Discard))
		if err != nil || !strings.HasSuffix(strings.Join(strings.Fields(got), " "), test.want) {
			t.Errorf("%s: %v\n%s", test.model, err, got)
		}
	}
}

func TestPoorBasisChangesNoAnswer(t *testing.T) {
	line := "MODEL -basisI " + writeFile(t, "NAME\n BS a\n UL b\nENDATA\n") + " -solve"
	for model, want := range map[string]string{
		plant:                             "Optimal objective 122 ",
		"min\n a\nst\n r: a + b <= -1":    "Linear relaxation infeasible",
		"max\n a + b\nst\n r: a - b <= 1": "Linear relaxation unbounded",
	} {
		if log := logOf(t, model, line); !strings.Contains(log, want) {
			t.Errorf("want %q in\n%s", want, log)
		}
	}
}

func TestBasisMayReplaceOnlyItself(t *testing.T) {
	steps, err := (&session{}).plan(strings.Fields("m.lp -basisI b -solve -basisO b -basisI c"))
	if inputs, outputs := files(steps); err != nil || !slices.Equal(inputs, []string{"m.lp", "c"}) || !slices.Equal(outputs, []string{"b"}) {
		t.Errorf("inputs %v, outputs %v: %v", inputs, outputs, err)
	}
}
