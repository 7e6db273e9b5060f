package miplib_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/miplib"
)

// TestPublicInstances compares the sizes read with those in each set's reference.tsv.
func TestPublicInstances(t *testing.T) {
	root := testmodel.Shared(t, "instances")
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
