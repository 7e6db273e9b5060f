package testmodel

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSharedLooksInParentsAndSkips(t *testing.T) {
	root := t.TempDir()
	want, inside := filepath.Join(root, "shared", "set"), filepath.Join(root, "repository", "package")
	for _, dir := range []string{want, inside} {
		if err := os.MkdirAll(dir, 0o750); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(inside)
	if got := Shared(t, "set"); got != want {
		t.Errorf("path %s, want %s", got, want)
	}
	t.Run("missing", func(t *testing.T) { t.Errorf("found %s", Shared(t, "no such set")) })
}
