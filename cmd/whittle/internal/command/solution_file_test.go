package command

import (
	"bytes"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func TestFailedSearchReportsAnEarlierFailedWrite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "best.sol")
	synctest.Test(t, func(t *testing.T) {
		f := followSolution(path, &mip.Model{})
		f.follow(&mip.Solution{})
		synctest.Wait()
		if f.finish(nil, nil) == nil {
			t.Error("no error")
		}
	})
}

func TestCSVReadsBack(t *testing.T) {
	m := &mip.Model{ColNames: []string{
		"x(1,2)", `say "a"`, `"q"`, "q", "=1+1", "'=1+1", "-x", "a;@b", "'+a;=b", `"=c`, "＝wide", "a-b", "a'-b", "#1", "=obj=", " lead", "é",
	}}
	want := &mip.Solution{}
	for j := range m.ColNames {
		m.Cost, want.Values = append(m.Cost, 0), append(want.Values, -float64(j+1)/3)
	}
	var file bytes.Buffer
	if err := view.WriteCSV(&file, m, want); err != nil {
		t.Fatal(err)
	}
	got, err := miplib.DecodeSolution(t.Context(), &file, "s.csv", m, miplib.ReadOptions{})
	if err != nil || !slices.Equal(got.Values, want.Values) {
		t.Errorf("got %v, %v", got, err)
	}
}
