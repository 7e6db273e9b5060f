package stats

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// The clock of synctest moves only by the sleeps.
func TestTimeGoesToTheInnermostTimer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s Statistics
		none := s.Start(s.Timer(Root))
		time.Sleep(time.Second)
		outer := s.Start(s.Timer("gomory"))
		time.Sleep(2 * time.Second)
		s.Resume(outer)
		time.Sleep(4 * time.Second)
		s.Resume(none)
		s.Timer("unused")
		want := []Timer{{Name: Root, Calls: 1, Time: 5 * time.Second}, {Name: "gomory", Calls: 1, Time: 2 * time.Second}}
		if got := s.Used(); !slices.Equal(got, want) || s.Running() != nil {
			t.Errorf("got %v with %v running, want %v", got, s.Running(), want)
		}
	})
}

func TestAbsorbMovesTheFiguresOnce(t *testing.T) {
	var s, other Statistics
	*s.Timer(Tree), *other.Timer(Tree) = Timer{Tree, 1, 2, 3}, Timer{Tree, 10, 20, 30}
	s.Absorb(&other)
	s.Absorb(&other)
	if got := s.Used(); !slices.Equal(got, []Timer{{Tree, 11, 22, 33}}) || other.Used() != nil {
		t.Errorf("got %v, and %v is left", got, other.Used())
	}
}
