package parallel

import (
	"testing"

	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/solutions"
)

func TestAFeedGivesTheSameHoweverFarItsWriterHasGot(t *testing.T) {
	for _, dates := range [][]int64{{10, 20, 40}, {10, 20, 40, 41, never}} {
		f := newFeed()
		go func() {
			for k, date := range dates {
				f.post(date, &search.Updates{Best: solutions.Incumbent{Values: []float64{}, Objective: float64(-k)}})
			}
		}()
		var first, second search.Updates
		f.readUntil(30, &first)
		f.readUntil(40, &second)
		if first.Best.Objective != -2 || second.Best.Values != nil {
			t.Errorf("with the dates %v: got %v and then %v, want the third message and then none", dates, first.Best, second.Best)
		}
	}
}
