package heuristics

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/params"
)

// solvedHost is a search with an incumbent, after some work.
type solvedHost struct {
	Host
	work int64
}

func (solvedHost) Incumbent() []float64 { return []float64{1} }
func (solvedHost) Gap() float64         { return 0 }
func (solvedHost) Cutoff() float64      { return 1 }
func (h solvedHost) Work() int64        { return h.work }

func TestLocalSearchIsDueOnlyInALongSolve(t *testing.T) {
	all := Portfolio()
	entry := all[slices.IndexFunc(all, func(e *Entry) bool { return e.Name == "local-search" })]
	for work, want := range map[int64]bool{1e6: false, 1e10: true} {
		if got := entry.Due(&Context{Host: solvedHost{work: work}, Params: params.Default()}, InTree); got != want {
			t.Errorf("after %d work: due is %v", work, got)
		}
	}
}
