package main

import (
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/whittle/whittle/mip"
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
