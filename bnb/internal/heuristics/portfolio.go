package heuristics

import (
	"context"
	"math"
)

// Timing is a set of points in the search at which heuristics run.
type Timing uint8

// The timings.
const (
	BeforeLP Timing = 1 << iota // before the first relaxation
	CutRound                    // between rounds of cuts at the root
	RootEnd                     // after the root's cuts
	InTree                      // at the first node of a plunge
	Improved                    // after a new incumbent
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
		{Name: "jump", heuristic: &feasibilityJump{}, timings: BeforeLP | CutRound | RootEnd | InTree, needs: noIncumbent, share: 0.02},
		{Name: "shifting", heuristic: &shifting{}, timings: CutRound | RootEnd | InTree, share: 0.003},
		{Name: "propagation-rounding", heuristic: &propagationRounding{}, timings: CutRound | RootEnd | InTree, share: 0.005},
		{Name: "face", Nested: true, heuristic: &face{}, timings: RootEnd | InTree, share: 0.01},
		{Name: "length-dive", heuristic: &dive{rule: byLength}, timings: RootEnd | InTree, share: 0.008},
		{Name: "lock-dive", heuristic: &dive{rule: byLocks}, timings: RootEnd | InTree, needs: noIncumbent, share: 0.008},
		{Name: "pseudocost-dive", heuristic: &dive{rule: byPseudocost}, timings: InTree, share: 0.008},
		{Name: "fraction-dive", heuristic: &dive{rule: byFraction}, timings: InTree, share: 0.008},
		{Name: "rens", Nested: true, heuristic: &rens{}, timings: RootEnd | InTree, share: 0.02},
		{Name: "pump", heuristic: &pump{}, timings: RootEnd | InTree, needs: noIncumbent, share: 0.01},
		{Name: "guided-dive", heuristic: &dive{rule: byIncumbent}, timings: InTree, needs: anIncumbent, share: 0.008},
		{Name: "local-search", heuristic: &localSearch{}, timings: RootEnd | InTree, needs: anIncumbent, share: 0.01, waits: true},
		{Name: "rins", Nested: true, heuristic: &rins{}, timings: RootEnd | InTree, needs: anIncumbent, share: 0.04},
		{Name: "neighbourhood", Nested: true, heuristic: &neighbourhood{}, timings: InTree, needs: anIncumbent, share: 0.02},
		{Name: "one-opt", heuristic: &oneOpt{}, timings: Improved, needs: anIncumbent},
	}
}

// Due reports whether the heuristic should run now.
func (e *Entry) Due(hc *Context, now Timing) bool {
	solved := !math.IsInf(hc.Cutoff(), 1)
	if e.timings&now == 0 || e.needs == noIncumbent && solved || e.needs == anIncumbent && hc.Incumbent() == nil {
		return false
	}
	if e.waits && hc.Work() < hc.Params.Heuristics.LocalSearchWait {
		return false
	}
	if now == BeforeLP || now == Improved || now == RootEnd && e.calls < 2*e.wins+1 {
		return true
	}
	merit := min(max((2+6*e.wins)/(2+e.calls), minMerit), maxMerit)
	if !solved {
		merit = max(merit, minUrgentMerit) * urgency
	}
	return float64(e.spent) <= hc.Params.Heuristics.Effort*e.share*merit*float64(hc.Work())
}

// Run runs the heuristic once, and reports whether it improved the incumbent.
func (e *Entry) Run(ctx context.Context, hc *Context, now Timing) bool {
	hc.timing = now
	before, cutoff := hc.Work(), hc.Cutoff()
	p := &hc.Params.Heuristics
	allowance := max(int64(p.CallShare*float64(before)), p.CallAllowance*(hc.Problem.Size()+fixedSize))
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
