package heuristics

import "github.com/whittle/whittle/internal/work"

const (
	// openingGap is the least gap at which the incumbent may be worth replacing rather than improving.
	openingGap = 0.04
	// A sub-MIP goes first, with firstShare of the work: its presolve makes it far quicker than a dive, where it works at all.
	firstShare = 0.35
	// The repair of an unfinished dive gets repairShare more.
	repairShare = 0.25
)

// opening builds solutions from a new relaxation, before the turns of a long solve go to improving the incumbent.
// A dive that is cut short gives nothing, so these few calls get the work to end, outside the account.
type opening struct {
	done bool
	// lpWork is what the relaxation took.
	lpWork int64
}

// run calls the entries that open until one finds a solution, there is no work left, or call reports that the search ends.
func (o *opening) run(hc *Context, entries []*Entry, role Role, call func(*Entry) bool) (ran bool) {
	if o.done {
		return false
	}
	o.done = true
	p, cutoff := &hc.Params.Heuristics, hc.Cutoff()
	end := hc.Work() + int64(min(p.Effort, 1)*float64(max(work.Ticks(p.OpeningWork), o.lpWork)))
	for _, nested := range [...]bool{true, false} {
		for _, e := range entries {
			if !e.opens || !role.has(e) || e.ended || e.Nested != nested || !e.applies(hc, InTurn) {
				continue
			}
			if hc.Gap() < openingGap || hc.Work() >= end || hc.Cutoff() < cutoff {
				return ran
			}
			e.granted, ran = end-hc.Work(), true
			if nested {
				e.granted = int64(firstShare*float64(e.granted)) + 1
			}
			goOn := call(e)
			e.granted = 0
			if !goOn || !repair(hc, entries, call) {
				return true
			}
		}
	}
	return ran
}

// repair follows a dive that got far at once, and reports whether the search goes on.
func repair(hc *Context, entries []*Entry, call func(*Entry) bool) bool {
	for _, e := range entries {
		if e.needs == anUnfinishedDive && e.applies(hc, InTurn) {
			e.granted = int64(repairShare*float64(work.Ticks(hc.Params.Heuristics.OpeningWork))) + 1
			defer func() { e.granted = 0 }()
			return call(e)
		}
	}
	return true
}
