package command

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// TestPython runs the programs in testdata/python, most of which set whittle beside the real cbc.
func TestPython(t *testing.T) {
	for _, test := range []struct {
		program, module string
		needsCBC        bool
	}{
		{"pulp_suite.py", "pulp", true}, {"pulp_calls.py", "pulp", true}, {"pyomo_calls.py", "pyomo", true}, {"pyomo_ampl.py", "pyomo", false},
	} {
		t.Run(test.program, func(t *testing.T) {
			t.Parallel()
			if _, err := exec.LookPath("cbc"); err != nil && test.needsCBC {
				t.Skip("needs cbc")
			}
			path, err := filepath.Abs(filepath.Join("testdata", "python", test.program))
			if err != nil {
				t.Fatal(err)
			}
			python := exec.CommandContext(t.Context(), pythonWith(t, test.module), "-B", path)
			python.Dir = t.TempDir()
			python.Env = append(os.Environ(), "TMPDIR="+python.Dir)
			output, err := python.CombinedOutput()
			if t.Logf("%s", output); err != nil {
				t.Error(err)
			}
		})
	}
}

// pythonWith tries the Python that WHITTLE_PYTHON names, the first on PATH, and then the system's own.
func pythonWith(t *testing.T, module string) string {
	for _, python := range []string{os.Getenv("WHITTLE_PYTHON"), "python3", "/usr/bin/python3"} {
		if python != "" && exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	t.Skipf("needs Python with %s", module)
	return ""
}
