package command

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// repository is the way from this package to the top of the checkout.
const repository = "../../../../"

// TestMain puts the test binary on PATH as whittle.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"whittle": func() { os.Exit(Run(os.Args)) }})
}

// TestScripts runs the scripts in testdata/script. They have $EXAMPLES, $CASES
// and the command "exits STATUS ARG...", which runs whittle.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			isolateDownloads(env)
			root, err := filepath.Abs(repository)
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			env.Setenv("CASES", filepath.Join(root, "miplib", "testdata", "cases"))
			return err
		},
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(statusOf(ts.Exec("whittle", args[1:]...))); got != args[0] {
		ts.Fatalf("the exit status is %s", got)
	}
}

// statusOf returns -1 for a process that did not start.
func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}
