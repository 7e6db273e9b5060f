package command

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// No built-in rule is known to be unsound, so the scripts cannot reach a fault.
func TestFaultIsWrittenWithItsCommand(t *testing.T) {
	options := audit.Options{Extra: []presolve.Rule{{Name: "careless", Row: (*presolve.Problem).RemoveRow}}}
	report, err := audit.Random(t.Context(), 100, options)
	if err != nil {
		t.Fatal(err)
	}
	var output bytes.Buffer
	dir, flags := t.TempDir(), flag.NewFlagSet("audit", flag.ContinueOnError)
	flags.String("output", dir, "")
	c, summary := cli.NewContext(&cli.App{Writer: &output}, flags, nil), &auditSummary{}
	if err := errors.Join(summary.add(c, "random", report), summary.add(c, "random", report)); err != nil {
		t.Fatal(err)
	}
	if err := summary.finish(c); exitStatus(err) != exitFault || summary.Verdict != audit.Failed {
		t.Errorf("the audit is %v, with the error %v", summary.Verdict, err)
	}
	for _, name := range []string{"fault-careless.lp", "fault-careless-2.lp"} {
		path := filepath.Join(dir, name)
		command := "whittle audit " + shellWord(path) + " --only careless"
		text, err := os.ReadFile(path)
		if err != nil || !strings.Contains(string(text), command) || !strings.Contains(output.String(), command) {
			t.Fatalf("want %q in both (%v):\n%s\n%s", command, err, text, &output)
		}
		model, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if again, err := audit.Model(t.Context(), model, options); err != nil || again.Verdict() != audit.Failed {
			t.Errorf("%s shows no fault (%v)", name, err)
		}
	}
}
