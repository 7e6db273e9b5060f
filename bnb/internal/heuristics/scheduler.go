package heuristics

import (
	"math"

	"github.com/whittle/whittle/internal/work"
)

const (
	// The heuristics earn leastShare of the other work at no gap, and wideShare from wideGap on. With no incumbent they earn urgentShare.
	leastShare, wideShare, wideGap, urgentShare = 0.08, 0.4, 0.2, 1.5
	// A call that closes fullGain of the gap has the full reward, and gets back mostRefund of its work.
	fullGain, mostRefund = 0.1, 0.7
	// The full reward counts for rewardWeight times a promise of 1.
	rewardWeight = 3
	// A record fades by 1/e while the heuristics do memoryShare of all work so far.
	memoryShare = 0.5
	// A call gets partShare of the usual allowance, unless it must be whole.
	partShare = 0.4
	// Beside the interior point, which seldom stalls, they earn interiorShare of the usual to better an incumbent: its optimum will do more.
	interiorShare = 0.3
	// afterLPShare of a long LP's work is granted when it ends.
	afterLPShare = 0.25
	// The share halves once they have failed for patience times the work up to the last incumbent. Before
	// the first it halves after firstPatience. It keeps at least leastKept.
	patience, firstPatience, leastKept = 0.4, 2.0 * work.Unit, 0.25
	// It also falls, to leastKept of that, if the tree has less than distantEnd times the work so far to come: it will find the optimum itself.
	distantEnd = 20
	// A call counts for leastCall of its allowance however soon it gave up, or one that always does would take every turn.
	leastCall = 0.1
)

// Role is the part of the heuristics that falls to a thread.
type Role int

// The roles.
const (
	// Alone has them all.
	Alone Role = iota
	// Leader keeps the roundings and a dive, which are quickest on its own LP. It has no turns but the opening.
	Leader
	// Scout has the rest, and a call in every turn.
	Scout
)

func (r Role) has(e *Entry) bool {
	return r == Alone || e.spare == (r == Scout) || e.timings == Improved
}

// Scheduler gives the heuristics of a long solve their turns. They share one account, which earns a share of all other
// work. Each call goes to the heuristic with the best recent reward for its work, and one that pays is partly refunded.
type Scheduler struct {
	Entries []*Entry
	Role    Role

	credit  float64
	opening opening
	// fruitless is the heuristics' work since the cutoff last fell, to lastCutoff, after improvedAt work in all.
	fruitless, improvedAt, lastCutoff float64
	// counted is the work up to which credit has been earned, and lpStart that at which the last first relaxation began.
	counted, lpStart int64
}

// record is what a heuristic has done in its turns. The older a call, the less it counts.
type record struct {
	reward, work float64
	// shortfalls counts the calls that ran out of work and gave nothing.
	shortfalls int
}

// callFactor scales a call's allowance, so that it grows with the root of the work so far.
func (r *record) callFactor(hc *Context, whole bool) float64 {
	const growth = 1.5
	factor := min(math.Sqrt(work.Unit/float64(hc.Work()+1)), 1)
	if whole {
		return min(factor*math.Pow(growth, float64(r.shortfalls)), 1)
	}
	return partShare * factor
}

// earn adds a share of the work since it was last called.
func (s *Scheduler) earn(hc *Context, now Timing) {
	share := leastShare + (wideShare-leastShare)*min(math.Sqrt(hc.Gap()/wideGap), 1)
	switch solved := !math.IsInf(hc.Cutoff(), 1); {
	case now == BesideLP && solved && hc.LP.HasIterate():
		share = interiorShare * hc.Params.Root.BesideShare
	case now == BesideLP && solved:
		share = hc.Params.Root.BesideShare
	case now == BesideLP:
		share = 2 * hc.Params.Root.BesideShare
	case !solved:
		share = urgentShare
	}
	if hc.Cutoff() != s.lastCutoff {
		s.fruitless, s.improvedAt, s.lastCutoff = 0, float64(hc.Work()), hc.Cutoff()
	}
	halving := patience * max(s.improvedAt, 2*work.Unit)
	if math.IsInf(s.lastCutoff, 1) {
		halving = firstPatience
	}
	share *= max(1/(1+s.fruitless/halving), leastKept)
	if now == InTurn && !math.IsInf(s.lastCutoff, 1) {
		share *= min(max(hc.WorkLeft()/(distantEnd*float64(hc.Work())), leastKept), 1)
	}
	// The share beside an LP may be large. It must not multiply what came before, such as a component's own turns.
	earlier := max(s.lpStart-s.counted, 0)
	s.credit += hc.Params.Heuristics.Effort * (min(share, urgentShare)*float64(earlier) + share*float64(hc.Work()-s.counted-earlier))
	s.counted = hc.Work()
}

// Due reports whether a heuristic should run now, in a solve that is not yet long.
func (s *Scheduler) Due(hc *Context, e *Entry, now Timing) bool {
	return s.Role.has(e) && e.due(hc, now)
}

// BeginLP notes that a first relaxation begins.
func (s *Scheduler) BeginLP(hc *Context) { s.lpStart = hc.Work() }

// Skip leaves the work so far out of the account, since the heuristics have had their share of it.
func (s *Scheduler) Skip(hc *Context) { s.counted = hc.Work() }

// SolvedLP notes that a relaxation which took so much work has a solution, or a much better one. What failed without it may now succeed.
func (s *Scheduler) SolvedLP(hc *Context, ticks int64) {
	s.credit = max(s.credit, 0) + min(hc.Params.Heuristics.Effort, 1)*afterLPShare*float64(ticks)
	s.opening = opening{lpWork: ticks}
	for _, e := range s.Entries {
		if e.whole {
			e.record, e.ended = record{}, false
		}
	}
}

// Turn spends the account, by having run call heuristics while it reports that the search goes on. It reports whether it called run.
func (s *Scheduler) Turn(hc *Context, now Timing, run func(*Entry) bool) (ran bool) {
	s.earn(hc, now)
	defer s.Skip(hc)
	ran = now == InTurn && s.opening.run(hc, s.Entries, s.Role, run)
	switch s.Role {
	case Leader:
		s.credit = 0
	case Scout:
		s.credit = 1
	}
	for goOn := true; goOn && s.credit > 0; ran = true {
		e := s.choose(hc, now)
		if e == nil {
			break
		}
		before, cutoff, gap, allowance := hc.Work(), hc.Cutoff(), hc.GapSize(), e.allowance(hc, now)
		goOn = run(e)
		cost, reward := float64(hc.Work()-before), rewardOf(cutoff, hc.Cutoff(), gap)
		if e.whole && reward == 0 && cost >= float64(allowance) && now == InTurn {
			e.record.shortfalls++
		}
		refund := mostRefund * reward
		if now == BesideLP {
			refund = 0 // what follows the LP will mostly be better still
		}
		s.credit -= max(cost, leastCall*leastCall*float64(allowance)) * (1 - refund)
		s.fruitless += cost
		s.note(hc, e, max(cost, leastCall*float64(allowance)), reward)
	}
	return ran
}

// rewardOf returns from 0 to 1 for a fall of the cutoff within a gap.
func rewardOf(before, after, gap float64) float64 {
	switch {
	case after >= before:
		return 0
	case math.IsInf(before, 1):
		return 1
	}
	return min(math.Sqrt((before-after)/(fullGain*gap)), 1)
}

func (s *Scheduler) note(hc *Context, e *Entry, cost, reward float64) {
	kept := math.Exp(-cost / (memoryShare * float64(hc.Work())))
	for _, other := range s.Entries {
		other.record.reward *= kept
		other.record.work *= kept
	}
	// A heuristic's last call says the most about its next.
	e.record.reward, e.record.work = e.record.reward/2+reward, e.record.work+cost
}

// choose returns the heuristic that promises the most for its work, or nil.
func (s *Scheduler) choose(hc *Context, now Timing) (best *Entry) {
	most := 0.0
	for _, e := range s.Entries {
		if !e.applies(hc, now) {
			continue
		}
		if rate := (e.promise*e.prospect(hc) + rewardWeight*e.record.reward) / (e.record.work + float64(e.allowance(hc, now))/4); rate > most {
			best, most = e, rate
		}
	}
	return best
}
