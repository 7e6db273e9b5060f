package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/atomicfile"
)

func write(path, text string, failure error) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	})
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("out of ink")
	path := filepath.Join(dir, "file")
	if err := errors.Join(write(path, "old", nil), atomicfile.Check(path)); err != nil {
		t.Fatal(err)
	}
	if err := write(path, strings.Repeat("new", 1e5), failure); !errors.Is(err, failure) {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); string(text) != "old" || len(entries) != 1 {
		t.Errorf("the file has %.10q and the folder %v", text, entries)
	}
}

func TestLinkAndModeAreKept(t *testing.T) {
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	if err := os.Symlink("target", link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := errors.Join(write(link, "old", nil), os.Chmod(target, 0o600), write(link, "new", nil)); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(target)
	if info, _ := os.Stat(target); string(text) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target has %q and the mode %v", text, info.Mode())
	}
}

func TestBadPaths(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{"", dir, filepath.Join(dir, "missing", "file")} {
		if err := atomicfile.Check(path); err == nil || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("%q: %v", path, err)
		}
	}
}

func TestFullDisk(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no /dev/full here")
	}
	if err := write("/dev/full", "text", nil); err == nil {
		t.Error("no error")
	}
}
