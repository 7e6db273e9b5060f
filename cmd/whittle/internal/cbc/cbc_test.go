package cbc

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// Pyomo's words, before and after the model.
const pyomoLine = "-sec 60 -timeMode elapsed -printingOptions all -import MODEL -stat=1 -solve -solu OUT"

const production = `
 obj: +3 x +2 y -1 z +5 ONE_VAR_CONSTANT
s.t.
 c_u_a_: +1 x +1 y +1 z <= 4.5
 c_u_b_: +1 x +3 y <= 9
 c_l_c_: +1 x -1 y >= -2
bounds
 1 <= ONE_VAR_CONSTANT <= 1
 0 <= x <= 3.25
 0 <= y <= +inf
 0 <= z <= 2
`

// call runs a command line on a model, and returns the solution file.
func call(t *testing.T, model, line string, run func(args []string) error) (string, error) {
	t.Helper()
	in, out := filepath.Join(t.TempDir(), "m.lp"), filepath.Join(t.TempDir(), "m.soln")
	if err := os.WriteFile(in, []byte(model+"\nend\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields(line)
	for k, arg := range args {
		args[k] = strings.NewReplacer("MODEL", in, "OUT", out).Replace(arg)
	}
	err := run(args)
	file, _ := os.ReadFile(out)
	return string(file), err
}

func whittle(ctx context.Context, log io.Writer) func([]string) error {
	return func(args []string) error {
		return Run(ctx, args, Options{
			Log: log, CheckOutputs: func(_, _ []string) error { return nil },
			Load: func(ctx context.Context, path string) (*mip.Model, error) {
				return miplib.ReadModel(context.WithoutCancel(ctx), path, miplib.ReadOptions{})
			},
		})
	}
}

func sameWords(a, b string) bool {
	return slices.EqualFunc(strings.Fields(a), strings.Fields(b), func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || errX == nil && errY == nil && math.Abs(x-y) < 1e-6
	})
}

// TestSolutionFiles holds each file to the one given, and that to the real CBC's if it is there.
func TestSolutionFiles(t *testing.T) {
	for name, test := range map[string]struct{ model, line, want string }{
		"maximum": {"max" + production, pyomoLine, `Optimal - objective value 17.25
			0 c_u_a_ 4.5 2    1 c_u_b_ 7 0    2 c_l_c_ 2 0
			0 x 3.25 1    1 y 1.25 0    2 z 0 -3    3 ONE_VAR_CONSTANT 1 5`},
		"minimum": {"min" + production, pyomoLine, `Optimal - objective value 3
			0 c_u_a_ 2 0    1 c_u_b_ 0 0    2 c_l_c_ 0 0
			0 x 0 3    1 y 0 2    2 z 2 -1    3 ONE_VAR_CONSTANT 1 5`},
		"integer": {"max" + production + "general\n x", pyomoLine, `Optimal - objective value 17
			0 c_u_a_ 4.5 2    1 c_u_b_ 7.5 0    2 c_l_c_ 1.5 0
			0 x 3 1    1 y 1.5 0    2 z 0 -3    3 ONE_VAR_CONSTANT 1 5`},
		"turned and relaxed": {"min" + production + "general\n x", "MODEL max initialSolve solution OUT", `Optimal - objective value 17.25
			0 x 3.25 1    1 y 1.25 0    2 z 0 -3    3 ONE_VAR_CONSTANT 1 5`},
		"integers alone": {
			"max" + production + "general\n x", "MODEL -cuts off -gomory on knapsack on -strong 5 -branch -printi integer -solu OUT",
			"Optimal - objective value 17    0 x 3 1",
		},
		"reversed": {"min" + production, "MODEL -reverse -solve -solu OUT", `Optimal - objective value -17.25
			0 x 3.25 -1    1 y 1.25 0    2 z 0 3    3 ONE_VAR_CONSTANT 1 -5`},
		"reversed twice, and actions before the model": {
			"min" + production, "-dualS -reverse -import MODEL -reverse -reverse -solve -solu OUT", `Optimal - objective value 3
			0 x 0 3    1 y 0 2    2 z 2 -1    3 ONE_VAR_CONSTANT 1 5`,
		},
		"csv": {"min" + production, "MODEL -barrier -printi csv -solu OUT", "name,solution x,0 y,0 z,2 ONE_VAR_CONSTANT,1"},
	} {
		t.Run(name, func(t *testing.T) {
			if got, err := call(t, test.model, test.line, whittle(t.Context(), io.Discard)); err != nil || !sameWords(got, test.want) {
				t.Errorf("%v\n%s", err, got)
			}
			if got, ok := realCBC(t, test.model, test.line); ok && !sameWords(got, test.want) {
				t.Errorf("CBC wrote\n%s", got)
			}
		})
	}
}

func realCBC(t *testing.T, model, line string) (file string, ran bool) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Log("there is no cbc to compare with")
		return "", false
	}
	file, err := call(t, model, line, func(args []string) error { return exec.CommandContext(t.Context(), "cbc", args...).Run() })
	if err != nil {
		t.Fatal(err)
	}
	return file, true
}

func TestHeadings(t *testing.T) {
	const integer = "\ngeneral\n x y"
	for _, test := range []struct{ model, flags, heading, verdict string }{
		{"min\n x + y\nst\n a: x + y >= 5\n b: x + y <= 3", "", "Infeasible - ", "Linear relaxation infeasible"},
		{"min\n x + y\nst\n a: x + y >= 5\n b: x + y <= 3" + integer, "", "Infeasible - ", "Problem proven infeasible"},
		{"min\n x + y\nst\n a: 2 x + 2 y = 5" + integer, "", "Integer infeasible - ", "Problem proven infeasible"},
		{"max\n x + y\nst\n a: x - y >= 5", "", "Unbounded - ", "Linear relaxation unbounded"},
		{"max\n x + y\nst\n a: x - y >= 5" + integer, "", "Unbounded - ", "Linear relaxation unbounded"},
		{"min" + production, "-cutoff 2 ", "Infeasible - ", "Linear relaxation infeasible"},
		{"max" + production + integer, "-cutoff 16.5 ", "Integer infeasible - ", "Problem proven infeasible"},
		{"max" + production + integer, "-cutoff 15.5 ", "Optimal - objective value 16.0", "Optimal solution found"},
	} {
		var log strings.Builder
		line := strings.Replace(pyomoLine, "-stat=1", test.flags, 1)
		got, err := call(t, test.model, line, whittle(t.Context(), &log))
		if err != nil || !strings.HasPrefix(got, test.heading) || !strings.Contains(log.String(), "Result - "+test.verdict) {
			t.Errorf("%s\n%v\n%s%s", test.model, err, &log, got)
		}
		if got, ok := realCBC(t, test.model, line); ok && !strings.HasPrefix(got, test.heading) {
			t.Errorf("%s\nCBC wrote\n%s", test.model, got)
		}
	}
}

// PuLP takes a stopped run for a solution exactly when the fifth word is "objective".
func TestStoppedRunClaimsNoSolution(t *testing.T) {
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	for _, model := range []string{"max" + production, "max" + production + "general\n x y"} {
		for reason, ctx := range map[string]context.Context{"time": t.Context(), "ctrl-c": interrupted} {
			got, err := call(t, model, "MODEL -sec 0 -solve -solu OUT", whittle(ctx, io.Discard))
			if err != nil || !strings.HasPrefix(got, "Stopped on "+reason+" (no integer solution - continuous used) - objective value") {
				t.Errorf("%v\n%s", err, got)
			}
		}
	}
}

func TestInfeasibleFileMarksTheViolatedRow(t *testing.T) {
	got, err := call(t, "min\n x + y\nst\n a: x >= 5\n b: y >= 2\nbounds\n x <= 3", pyomoLine, whittle(t.Context(), io.Discard))
	if err != nil || !sameWords(got, "Infeasible - objective value 5    ** 0 a 3 0    1 b 2 0    0 x 3 0    1 y 2 0") {
		t.Errorf("%v\n%s", err, got)
	}
}

func TestBadCommandLines(t *testing.T) {
	for line, want := range map[string]string{
		"MODEL -sec soon -solve":               `seconds is "soon"`,
		"MODEL -ratio -1 -solve":               "at least 0",
		"MODEL -integerT 0.9 -solve":           "at most 0.5",
		"MODEL -solve -solu":                   "solution needs a value",
		"MODEL -solu OUT -solve":               "must come before",
		"-solve":                               "there is no model",
		"MODEL -printi fancy":                  "one of normal",
		"MODEL -solve -saveS OUT":              "saveSolution is not supported",
		"MODEL -mips missing -branch":          "missing",
		"MODEL -solve -solu OUT -saveM m":      "saveModel is not supported",
		"MODEL -solve -printi bound -solu OUT": "one of normal",
		"MODEL -solve -solu $":                 "file name $",
		"MODEL -solve -":                       "standard input",
		"MODEL -preprocess save -solve":        "preprocess save is not supported",
		"MODEL -reallyO -1 -solve":             "reallyObjectiveScale -1 is not supported",
		"MODEL -objective -1 -solve":           "objectiveScale -1 is not supported",
		"MODEL -zeroT 1e-5 -solve":             "would drop coefficients",
		"-basisO OUT -import MODEL -solve":     "no model for basisOut",
		"-dualS -import MODEL -solu OUT":       "must come before",
	} {
		var log strings.Builder
		written, err := call(t, "max\n x\nst\n a: x + 1e-6 y <= 4.5\ngeneral\n x", line, whittle(t.Context(), &log))
		if written != "" || strings.Contains(log.String(), "Result - ") {
			t.Errorf("%s is refused only after the solve", line)
		}
		if _, ok := errors.AsType[UsageError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", line, err)
		}
	}
}

func TestParseStart(t *testing.T) {
	m := &mip.Model{Cost: make([]float64, 3), ColNames: []string{"x", "y", "z"}}
	for _, text := range []string{
		"0 z 2.0\r\n1 x 1\r\n",
		"0 z 2\n1 x True\n",
		"Feasible solution - objective 0.0\n0 x 1.0 5.0\n2 z 2.0 4.0\n",
		"\ufeff0 z 2.0\n1 x 1\n",
		"Stopped on time - objective value 0\n** 0 row 4 0\n      0 x 1 0\n      2 z 2 0\n\n",
	} {
		if x, known, err := parseStart(text, "start", m); err != nil || known != 2 || x[0] != 1 || !math.IsNaN(x[1]) || x[2] != 2 {
			t.Errorf("%q gives %v: %v", text, x, err)
		}
	}
	for _, text := range []string{"0 x 1\n1 y", "0 x 1\n1 y nan", "0 x 1\ny 2 0"} {
		if _, _, err := parseStart(text, "start", m); err == nil || !strings.Contains(err.Error(), "start:2") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestEachSpellingFindsItsOwnWord(t *testing.T) {
	known := words()
	for _, w := range known {
		shortest, _, _ := strings.Cut(w.spelling, "(")
		for _, text := range []string{shortest, "-" + strings.ToUpper(fullName(w.spelling))} {
			if found, _, _ := find(known, text); found == nil || found.spelling != w.spelling {
				t.Errorf("%s finds %v", text, found)
			}
		}
	}
}

func TestEveryWordOfCBCIsKnown(t *testing.T) {
	list, err := exec.CommandContext(t.Context(), "cbc", "-allCommands", "all", "?").Output()
	_, body, found := strings.Cut(string(list), "Double parameters:")
	if err != nil || !found {
		t.Skip("there is no cbc to list them")
	}
	known := words()
	for line := range strings.Lines(body) {
		if !strings.HasPrefix(line, " ") {
			continue
		}
		for spelling := range strings.FieldsSeq(strings.TrimPrefix(line, " - ")) {
			shortest, _, _ := strings.Cut(spelling, "(")
			if found, _, _ := find(known, shortest); found == nil || !strings.HasPrefix(found.spelling+"(", shortest+"(") {
				t.Errorf("%s finds %v", spelling, found)
			}
		}
	}
}

func writeFile(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStartWithoutColumnsIsTheZeroPoint(t *testing.T) {
	const model = "max\n 5 a + 4 b + 3 c\nst\n w: 2 a + 3 b + 2 c <= 5.5\nbinary\n a b c"
	for _, text := range []string{"", "Stopped on time - objective value 0.00000000\n"} {
		line := "MODEL -mips " + writeFile(t, text) + " -preprocess off -maxSo 1 -solve -solu OUT"
		if got, err := call(t, model, line, whittle(t.Context(), io.Discard)); err != nil || !strings.Contains(got, "iterations - objective value 0.0") {
			t.Errorf("%q: %v\n%s", text, err, got)
		}
	}
}

func TestPrioritiesAreRead(t *testing.T) {
	line := "MODEL -prio " + writeFile(t, "name,priority\nx,soon\n") + " -solve"
	if _, err := call(t, "max"+production+"general\n x", line, whittle(t.Context(), io.Discard)); err == nil || !strings.Contains(err.Error(), "file:2") {
		t.Error(err)
	}
}

func TestSwitchesNameTechniques(t *testing.T) {
	s := &session{}
	for _, w := range parameterWords() {
		_ = w.run(s, "off") // only the switches take it
	}
	if len(s.skip) == 0 || slices.ContainsFunc(s.skip, func(name string) bool { return !slices.Contains(bnb.Techniques(), name) }) {
		t.Errorf("%v are not all among %v", s.skip, bnb.Techniques())
	}
	all := bnb.Techniques()
	for _, separator := range all[:slices.Index(all, "jump")] {
		if !slices.Contains(s.skip, separator) {
			t.Errorf("cuts off leaves %s on", separator)
		}
	}
}

func TestRecognizes(t *testing.T) {
	for line, want := range map[string]bool{
		"-stop": true, "dummy -AMPL -stop": true, pyomoLine: true, "/tmp/a-pulp.mps max branch solution a.sol": true,
		"slove m.lp": false, "hlep solve": false, "m.lp": false, "--quiet solve m.lp": false, "-h solve": false, "m.lp --solve": false,
	} {
		if Recognizes(strings.Fields(line)) != want {
			t.Errorf("%s: want %v", line, want)
		}
	}
}
