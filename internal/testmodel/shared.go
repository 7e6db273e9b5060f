package testmodel

import (
	"os"
	"path/filepath"
)

// TB is the part of testing.TB that Shared needs. The audit imports this package,
// and must not bring package testing into the product.
type TB interface {
	Helper()
	Fatal(args ...any)
	Skipf(format string, args ...any)
}

// Shared returns the path of a file or folder under "shared", the folder of
// public test models that may stand beside the repository or one of its
// parents. It skips the test if there is none.
func Shared(tb TB, elements ...string) string {
	tb.Helper()
	relative := filepath.Join("shared", filepath.Join(elements...))
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		path := filepath.Join(dir, relative)
		if _, err := os.Stat(path); err == nil {
			return path
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Skipf("needs %s beside the repository", relative)
		}
		dir = parent
	}
}
