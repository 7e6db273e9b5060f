package search

// paceMemory is the weight of the earlier rounds beside a new one.
const paceMemory = 0.6

// cutPace is what the last few rounds of cuts have added to the bound for their work.
type cutPace struct{ gain, work float64 }

func (p *cutPace) note(gain float64, work int64) {
	p.gain, p.work = paceMemory*p.gain+max(gain, 0), paceMemory*p.work+float64(work)
}

// closes reports whether so much work at that pace would raise the bound by more than a distance.
func (p *cutPace) closes(distance float64, work int64) bool {
	return p.gain*float64(work) > distance*p.work
}
