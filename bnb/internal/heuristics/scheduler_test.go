package heuristics

import (
	"math"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// solvedHost is a search with an incumbent.
type solvedHost struct {
	Host
	work        int64
	cutoff, gap float64
	// left is the work to come, as a multiple of that so far.
	left float64
}

func (*solvedHost) Incumbent() []float64 { return []float64{1} }
func (*solvedHost) GapSize() float64     { return 100 }
func (h *solvedHost) Gap() float64       { return h.gap }
func (h *solvedHost) Cutoff() float64    { return h.cutoff }
func (h *solvedHost) WorkLeft() float64  { return h.left * float64(h.work) }
func (h *solvedHost) Work() int64        { return h.work }

// shares returns the part of all work that two heuristics get, of which the first gains so much in each call.
func shares(gap, gain float64) (first, second float64) {
	return sharesOn(&solvedHost{gap: gap, left: math.Inf(1)}, gain)
}

func sharesOn(host *solvedHost, gain float64) (first, second float64) {
	hc := &Context{Host: host, Params: params.Default(), Problem: problem.New(testmodel.SetCover(1), nil, mip.Tolerances{})}
	s := Scheduler{Entries: []*Entry{{promise: 1}, {promise: 1}}}
	for range 1000 {
		host.work += work.Unit / 10
		s.Turn(hc, InTurn, func(e *Entry) bool {
			cost := e.allowance(hc, InTurn)
			host.work, e.spent = host.work+cost, e.spent+cost
			if e == s.Entries[0] {
				host.cutoff -= gain
			}
			return true
		})
	}
	return float64(s.Entries[0].spent) / float64(host.work), float64(s.Entries[1].spent) / float64(host.work)
}

func TestTheHeuristicsShareFollowsTheGap(t *testing.T) {
	const slightGain = 1e-9
	narrow, _ := shares(0, slightGain)
	wide, other := shares(1, slightGain)
	if narrow > 0.05 || wide < 0.12 || wide > 0.16 || other < 0.12 {
		t.Errorf("each gets %v at no gap, and they get %v and %v at a wide one", narrow, wide, other)
	}
}

func TestHeuristicsThatFindNothingLoseMostOfTheirShare(t *testing.T) {
	if first, second := shares(1, 0); first+second > 0.12 || min(first, second) < 0.03 {
		t.Errorf("they get %v and %v", first, second)
	}
}

func TestAHeuristicThatPaysGetsMostOfTheWork(t *testing.T) {
	if paying, other := shares(1, 10); paying < 3*other || other == 0 || paying+other < 0.35 {
		t.Errorf("they get %v and %v", paying, other)
	}
}

func TestTheHeuristicsGetLessNearTheTreesEnd(t *testing.T) {
	const slightGain = 1e-9
	far, _ := shares(1, slightGain)
	if near, _ := sharesOn(&solvedHost{gap: 1, left: 1}, slightGain); near > far/2 || near == 0 {
		t.Errorf("one gets %v near the end, and %v far from it", near, far)
	}
}

func TestALeaderAndItsScoutShareOutTheHeuristics(t *testing.T) {
	for _, e := range Portfolio() {
		if leader, scout := Leader.has(e), Scout.has(e); !Alone.has(e) || leader == scout && e.timings != Improved {
			t.Errorf("%s: the leader has it: %v; the scout: %v", e.Name, leader, scout)
		}
	}
}
