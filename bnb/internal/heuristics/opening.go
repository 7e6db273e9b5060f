package heuristics

import "github.com/whittle/whittle/internal/work"

// openingGap is the least gap at which the incumbent may be worth replacing rather than improving.
const openingGap = 0.04

// opening builds solutions from a new relaxation, before the turns of a long solve go to improving the incumbent.
// A dive that is cut short gives nothing, so these few calls get the work to end, outside the account.
type opening struct {
	done bool
	// lpWork is what the relaxation took.
	lpWork int64
}

// run calls the entries that open, in order, for as long as there is work left and call reports that the search goes on.
func (o *opening) run(hc *Context, entries []*Entry, call func(*Entry) bool) (ran bool) {
	if o.done {
		return false
	}
	o.done = true
	p := &hc.Params.Heuristics
	end := hc.Work() + int64(min(p.Effort, 1)*float64(max(work.Ticks(p.OpeningWork), o.lpWork)))
	dived := false
	for _, e := range entries {
		if hc.Gap() < openingGap || hc.Work() >= end {
			break
		}
		if !e.opens || e.ended || dived && !e.Nested || !e.applies(hc, InTurn) {
			continue
		}
		cutoff := hc.Cutoff()
		e.granted, ran = end-hc.Work(), true
		goOn := call(e)
		e.granted, dived = 0, dived || hc.Cutoff() < cutoff
		if !goOn {
			break
		}
	}
	return ran
}
