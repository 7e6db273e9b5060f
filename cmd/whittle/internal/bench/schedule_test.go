package bench

import (
	"fmt"
	"strings"
	"testing"
)

func TestScheduleGivesEachSolverEachPlace(t *testing.T) {
	b := Bench{Settings: Settings{Seeds: []uint64{5, 6}}, Instances: []Instance{{Name: "a"}, {Name: "b"}, {Name: "c"}}, Peers: make([]Peer, 2)}
	var got strings.Builder
	var last *group
	for g, solver := range b.schedule(t.Context(), t.TempDir()) {
		if g != last {
			fmt.Fprintf(&got, " %s%d:", g.Name, g.seed)
		}
		fmt.Fprint(&got, solver)
		last = g
	}
	if want := " a5:012 a6:120 b5:201 b6:012 c5:120 c6:201"; got.String() != want {
		t.Errorf("got%s, want%s", &got, want)
	}
}
