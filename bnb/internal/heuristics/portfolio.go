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
	BesideLP                    // in a turn amid a long first relaxation, with a Guide in its place
	CutRound                    // between rounds of cuts at the root
	RootEnd                     // after the root's cuts
	InTree                      // at the first node of a plunge
	InTurn                      // in a turn of a long solve, which stands in for the three before
	Improved                    // after a new incumbent
)

const (
	// A heuristic's share of the work is scaled by its record, within these limits.
	minMerit, maxMerit = 0.15, 4.0
	// urgency multiplies the shares while there is no incumbent.
	urgency, minUrgentMerit = 3, 0.5
	// A heuristic starts no step past its allowance. Its last LP, which may be the one that gives the solution, ends at this many.
	// A grant of the opening is large already, so its overrun is less.
	overrun, grantedOverrun = 2, 1.25
	// fixedSize is added to the problem's, since LPs and nodes cost something however small it is.
	fixedSize = 1000
)

// need is what a heuristic requires of the search.
type need uint8

const (
	anyState need = iota
	noIncumbent
	anIncumbent
	anUnfinishedDive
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
	// promise is its weight in the turns of a long solve, before it has a record. With 0 it has none.
	promise float64
	// whole is set if a call that is cut short gives nothing.
	whole bool
	// opens is set if it has a call in the opening, unless one has already ended within its allowance.
	opens, ended bool
	// spare is set if a search with scouts leaves it to them.
	spare bool
	// granted, unless 0, is the allowance of such a call.
	granted int64

	spent       int64
	calls, wins float64
	record      record
}

// Portfolio returns a fresh set of all heuristics, in the order in which they run.
func Portfolio() []*Entry {
	const late, always = RootEnd | InTree, CutRound | RootEnd | InTree
	clauses := &clauseSearch{}
	return []*Entry{
		{Name: "jump", heuristic: &feasibilityJump{}, timings: BeforeLP | BesideLP | always, needs: noIncumbent, share: 0.02, promise: 0.5, spare: true},
		{Name: "fix-propagate", heuristic: &fixPropagate{}, timings: BeforeLP | BesideLP | late, needs: noIncumbent, share: 0.01, promise: 0.5, spare: true},
		{Name: "clause-search", heuristic: clauses, timings: BesideLP, promise: 0.8},
		{Name: "shifting", heuristic: &shifting{}, timings: always, share: 0.003, promise: 0.1},
		{Name: "propagation-rounding", heuristic: &propagationRounding{}, timings: BesideLP | always, share: 0.005, promise: 0.3},
		{Name: "face", Nested: true, heuristic: &face{}, timings: late, share: 0.01, promise: 0.4, whole: true, spare: true},
		{Name: "length-dive", heuristic: &dive{rule: byLength}, timings: late, share: 0.008, promise: 1, whole: true, opens: true},
		{Name: "lock-dive", heuristic: &dive{rule: byLocks}, timings: late, needs: noIncumbent, share: 0.008, promise: 0.3, whole: true, opens: true, spare: true},
		{Name: "pseudocost-dive", heuristic: &dive{rule: byPseudocost}, timings: InTree, share: 0.008, promise: 0.2, whole: true},
		{Name: "fraction-dive", heuristic: &dive{rule: byFraction}, timings: InTree, share: 0.008, promise: 0.2, whole: true},
		{Name: "rens", Nested: true, heuristic: &rens{}, timings: BesideLP | late, share: 0.02, promise: 1, whole: true, opens: true, spare: true},
		{Name: "guided-dive", heuristic: &dive{rule: byIncumbent}, timings: InTree, needs: anIncumbent, share: 0.008, promise: 0.5, whole: true},
		{Name: "dive-repair", heuristic: &diveRepair{clauses}, needs: anUnfinishedDive, promise: 0.6},
		{Name: "local-search", heuristic: &localSearch{}, timings: BesideLP, needs: anIncumbent, promise: 0.3},
		{Name: "rins", Nested: true, heuristic: &rins{}, timings: BesideLP | late, needs: anIncumbent, share: 0.04, promise: 1, spare: true},
		{Name: "neighbourhood", Nested: true, heuristic: &neighbourhood{}, timings: BesideLP | InTree, needs: anIncumbent, share: 0.02, promise: 1, spare: true},
		{Name: "crossover", Nested: true, heuristic: &crossover{}, timings: BesideLP, needs: anIncumbent, promise: 0.4},
		{Name: "mutation", Nested: true, heuristic: &mutation{}, timings: BesideLP, needs: anIncumbent, promise: 0.4},
		{Name: "proximity", Nested: true, heuristic: &proximity{}, needs: anIncumbent, promise: 0.2},
		{Name: "one-opt", heuristic: &oneOpt{}, timings: Improved, needs: anIncumbent},
	}
}

// applies reports whether the heuristic can run now, whatever its share.
func (e *Entry) applies(hc *Context, now Timing) bool {
	solved, timely := !math.IsInf(hc.Cutoff(), 1) && !hc.Unsolved, e.timings&now != 0 || now == InTurn && e.promise > 0
	switch e.needs {
	case noIncumbent:
		return timely && !solved
	case anIncumbent:
		return timely && hc.Incumbent() != nil
	case anUnfinishedDive:
		return timely && hc.unfinished != nil
	}
	return timely
}

// due reports whether the heuristic should run now, in a solve that is not yet long.
func (e *Entry) due(hc *Context, now Timing) bool {
	if !e.applies(hc, now) {
		return false
	}
	if now == BeforeLP || now == Improved || now == RootEnd && e.calls < 2*e.wins+1 {
		return true
	}
	merit := min(max((2+6*e.wins)/(2+e.calls), minMerit), maxMerit)
	if math.IsInf(hc.Cutoff(), 1) {
		merit = max(merit, minUrgentMerit) * urgency
	}
	return float64(e.spent) <= hc.Params.Heuristics.Effort*e.share*merit*float64(hc.Work())
}

// allowance returns the work that a call may take.
func (e *Entry) allowance(hc *Context, now Timing) int64 {
	if e.granted > 0 {
		return e.granted
	}
	p := &hc.Params.Heuristics
	share := p.CallShare * float64(hc.Work())
	if now&(BesideLP|InTurn) != 0 {
		share *= e.record.callFactor(hc, e.whole && now == InTurn)
	}
	return max(int64(share), hc.Problem.Allowance(p.CallAllowance)+p.CallAllowance*fixedSize)
}

// Run runs the heuristic once, and reports whether it improved the incumbent.
func (e *Entry) Run(ctx context.Context, hc *Context, now Timing) bool {
	hc.timing = now
	before, cutoff, allowance := hc.Work(), hc.Cutoff(), e.allowance(hc, now)
	if e.granted > 0 {
		hc.Allow(int64(grantedOverrun * float64(allowance)))
	} else {
		hc.Allow(overrun * allowance)
	}
	hc.limit = before + min(allowance, hc.Allowed())
	e.heuristic.Run(ctx, hc)
	hc.Allow(0)
	e.spent += hc.Work() - before + 1
	e.calls++
	e.ended = e.ended || now != BesideLP && hc.allowance() > allowance/2
	won := hc.Cutoff() < cutoff
	if won {
		e.wins++
	}
	return won
}
