//go:build linux || darwin

package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestCheckRemovesOnlyWhatKilledRunsLeftForThatOutput(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "plan.sol")
	create := func(target string, killed bool) string {
		file, err := newTemporary(target)
		if err != nil || file.Close() != nil {
			t.Fatal(err)
		}
		if t.Cleanup(file.release); killed {
			file.release()
		}
		return file.Name()
	}
	stays := map[string]bool{create(path, true): false, create(path, false): true, create(path+".2", true): true}
	if err := Check(path); err != nil {
		t.Fatal(err)
	}
	for name, want := range stays {
		if _, err := os.Stat(name); (err == nil) != want {
			t.Errorf("%s: %v; should stay: %v", name, err, want)
		}
	}
}
