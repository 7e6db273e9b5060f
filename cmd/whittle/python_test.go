package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// TestPython runs the programs in testdata/python, which set whittle beside the real cbc.
func TestPython(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("needs cbc")
	}
	for program, module := range map[string]string{"pulp_suite.py": "pulp", "pulp_calls.py": "pulp", "pyomo_calls.py": "pyomo"} {
		t.Run(program, func(t *testing.T) {
			t.Parallel()
			path, err := filepath.Abs(filepath.Join("testdata", "python", program))
			if err != nil {
				t.Fatal(err)
			}
			python := exec.CommandContext(t.Context(), pythonWith(t, module), path)
			python.Dir = t.TempDir()
			python.Env = append(os.Environ(), "TMPDIR="+python.Dir)
			output, err := python.CombinedOutput()
			if t.Logf("%s", output); err != nil {
				t.Error(err)
			}
		})
	}
}

// pythonWith also tries the system's own Python, which may not be first on PATH.
func pythonWith(t *testing.T, module string) string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	t.Skipf("needs Python with %s", module)
	return ""
}
