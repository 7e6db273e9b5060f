package miplib_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/whittle/whittle/miplib"
)

// TestPublicInstances compares sizes with the reference.tsv of each set in the
// folder that WHITTLE_INSTANCES names.
func TestPublicInstances(t *testing.T) {
	root := os.Getenv("WHITTLE_INSTANCES")
	if root == "" {
		t.Skip("WHITTLE_INSTANCES does not name a folder of instance sets")
	}
	tables, err := filepath.Glob(filepath.Join(root, "*", "reference.tsv"))
	if err != nil || len(tables) == 0 {
		t.Fatalf("no set in %s: %v", root, err)
	}
	for _, table := range tables {
		text, err := os.ReadFile(table)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
			want := strings.Split(line, "\t")
			path := filepath.Join(filepath.Dir(table), want[0]+".mps.gz")
			m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{Warn: func(w *miplib.Error) { t.Log(w) }})
			if err == nil {
				err = m.Validate()
			}
			if err != nil {
				t.Error(err)
				continue
			}
			if got := fmt.Sprint(m.NumRows(), m.NumCols(), m.NumNonzeros(), m.NumIntegers()); got != strings.Join(want[2:6], " ") {
				t.Errorf("%s: sizes %s, want %v", path, got, want[2:6])
			}
		}
	}
}
