package heuristics

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/work"
)

// Timing is a set of points in the search at which heuristics run.
type Timing uint8

// The timings.
const (
	BeforeLP     Timing = 1 << iota // before the first relaxation
	BesideLP                        // in the pauses of a long first relaxation, with a Guide in its place
	CutRound                        // between rounds of cuts at the root
	SlowCutRound                    // the same, if the rounds are slow
	RootEnd                         // after the root's cuts
	InTree                          // at the first node of a plunge
	Improved                        // after a new incumbent
)

const (
	// A heuristic's share of the work is scaled by its record, within these limits.
	minMerit, maxMerit = 0.15, 4.0
	// urgency multiplies the shares while there is no incumbent.
	urgency, minUrgentMerit = 3, 0.5
	// A heuristic starts no step past its allowance. Its last LP, which may be the one that gives the solution, ends at this many.
	overrun = 2
	// fixedSize is added to the problem's, since LPs and nodes cost something however small it is.
	fixedSize = 1000
	// Beside the LP and between slow rounds of cuts a call gets this part of its usual share, so that several have a turn.
	besideCallShare = 0.3
)

// need is what a heuristic requires of the search.
type need uint8

const (
	anyState need = iota
	noIncumbent
	anIncumbent
)

// Entry is a heuristic with its schedule and its record.
type Entry struct {
	Name string
	// Nested is set if it solves sub-MIPs.
	Nested bool

	heuristic Heuristic
	timings   Timing
	needs     need
	// share is the part of the tree's work that it starts with.
	share float64
	// waits is set if it runs only in a long solve.
	waits       bool
	spent       int64
	calls, wins float64
}

// Portfolio returns a fresh set of all heuristics, in the order in which they run.
func Portfolio() []*Entry {
	return []*Entry{
		{Name: "jump", heuristic: &feasibilityJump{}, timings: BeforeLP | BesideLP | CutRound | RootEnd | InTree, needs: noIncumbent, share: 0.02},
		{Name: "fix-propagate", heuristic: &fixPropagate{}, timings: BeforeLP | BesideLP | RootEnd | InTree, needs: noIncumbent, share: 0.01},
		{Name: "fix-and-search", Nested: true, heuristic: &fixAndSearch{}, timings: BesideLP | SlowCutRound | InTree, needs: noIncumbent, share: 0.005},
		{Name: "shifting", heuristic: &shifting{}, timings: CutRound | RootEnd | InTree, share: 0.003},
		{Name: "propagation-rounding", heuristic: &propagationRounding{}, timings: BesideLP | CutRound | RootEnd | InTree, share: 0.005},
		{Name: "face", Nested: true, heuristic: &face{}, timings: RootEnd | InTree, share: 0.01},
		{Name: "length-dive", heuristic: &dive{rule: byLength}, timings: RootEnd | InTree, share: 0.008},
		{Name: "lock-dive", heuristic: &dive{rule: byLocks}, timings: RootEnd | InTree, needs: noIncumbent, share: 0.008},
		{Name: "pseudocost-dive", heuristic: &dive{rule: byPseudocost}, timings: InTree, share: 0.008},
		{Name: "fraction-dive", heuristic: &dive{rule: byFraction}, timings: InTree, share: 0.008},
		{Name: "rens", Nested: true, heuristic: &rens{}, timings: BesideLP | RootEnd | InTree, share: 0.02},
		{Name: "pump", heuristic: &pump{}, timings: RootEnd | InTree, needs: noIncumbent, share: 0.01},
		{Name: "guided-dive", heuristic: &dive{rule: byIncumbent}, timings: InTree, needs: anIncumbent, share: 0.008},
		{Name: "local-search", heuristic: &localSearch{}, timings: BesideLP | SlowCutRound | RootEnd | InTree, needs: anIncumbent, share: 0.01, waits: true},
		{Name: "rins", Nested: true, heuristic: &rins{}, timings: BesideLP | SlowCutRound | RootEnd | InTree, needs: anIncumbent, share: 0.04},
		{Name: "neighbourhood", Nested: true, heuristic: &neighbourhood{}, timings: BesideLP | SlowCutRound | InTree, needs: anIncumbent, share: 0.02},
		{Name: "one-opt", heuristic: &oneOpt{}, timings: Improved, needs: anIncumbent},
	}
}

// Applies reports whether the heuristic can run now, whatever its share.
func (e *Entry) Applies(hc *Context, now Timing) bool {
	solved := !math.IsInf(hc.Cutoff(), 1)
	return e.timings&now != 0 && (e.needs != noIncumbent || !solved) && (e.needs != anIncumbent || hc.Incumbent() != nil)
}

func (e *Entry) merit() float64 { return min(max((2+6*e.wins)/(2+e.calls), minMerit), maxMerit) }

// burden weighs the work that the heuristic has had against its record. A call counts for something
// however soon it gave up, or one that always does would take every turn.
func (e *Entry) burden(hc *Context) float64 {
	const passesPerCall = 200
	return (float64(e.spent) + e.calls*float64(hc.Problem.Allowance(passesPerCall))) / e.merit()
}

// MostDeserving returns the heuristic for the next turn beside the LP, or nil: the one that has had the least work for its record.
func MostDeserving(portfolio []*Entry, hc *Context) (best *Entry) {
	for _, e := range portfolio {
		if e.Applies(hc, BesideLP) && (best == nil || e.burden(hc) < best.burden(hc)) {
			best = e
		}
	}
	return best
}

// Due reports whether the heuristic should run now.
func (e *Entry) Due(hc *Context, now Timing) bool {
	if !e.Applies(hc, now) {
		return false
	}
	if e.waits && hc.Work() < hc.Params.Heuristics.LocalSearchWait {
		return false
	}
	if now == BeforeLP || now == Improved || now == RootEnd && e.calls < 2*e.wins+1 {
		return true
	}
	merit := e.merit()
	if math.IsInf(hc.Cutoff(), 1) {
		merit = max(merit, minUrgentMerit) * urgency
	}
	return float64(e.spent) <= hc.effort()*e.share*merit*float64(hc.Work())
}

// effort returns the factor on all shares of the work.
func (hc *Context) effort() float64 {
	// The urgency is reached at this relative gap, after this work.
	const wideGap, longSolve = 0.3, 2 * work.Unit
	p := &hc.Params.Heuristics
	return p.Effort * (1 + p.Urgency*min(hc.Gap()/wideGap, 1)*min(float64(hc.Work())/longSolve, 1))
}

// Run runs the heuristic once, and reports whether it improved the incumbent.
func (e *Entry) Run(ctx context.Context, hc *Context, now Timing) bool {
	hc.timing = now
	before, cutoff := hc.Work(), hc.Cutoff()
	p := &hc.Params.Heuristics
	share := p.CallShare
	if now&(BesideLP|SlowCutRound) != 0 {
		share *= besideCallShare
	}
	allowance := max(int64(share*float64(before)), hc.Problem.Allowance(p.CallAllowance)+p.CallAllowance*fixedSize)
	hc.Allow(overrun * allowance)
	hc.limit = before + min(allowance, hc.Allowed())
	e.heuristic.Run(ctx, hc)
	hc.Allow(0)
	e.spent += hc.Work() - before + 1
	e.calls++
	won := hc.Cutoff() < cutoff
	if won {
		e.wins++
	}
	return won
}
