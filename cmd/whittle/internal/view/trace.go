package view

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/whittle/whittle/bnb"
)

const (
	// maxSteps of a line are more than a screen tells apart.
	maxSteps = 600
	// maxDots is where the incumbents' dots would merge.
	maxDots = 60
	// shownIncumbents is how many of the latest are listed.
	shownIncumbents = 8
	// reach is how far from the final values a chart goes, in typical gaps.
	// A first solution can be so poor that it would flatten all the rest.
	reach = 4
)

// Trace follows a search, in bounded memory. The zero value is ready, and is safe for concurrent use.
type Trace struct {
	mutex             sync.Mutex
	latest            bnb.Progress
	bound, incumbent  history
	found             []bnb.Progress
	incumbents, calls int
}

// Follow serves as bnb.Options.Progress.
func (t *Trace) Follow(p bnb.Progress) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.calls++
	t.bound.add(p.Elapsed, p.Bound)
	t.incumbent.add(p.Elapsed, p.Objective)
	if p.Found != nil {
		p.Found = nil
		t.incumbents++
		t.found = append(t.found[max(len(t.found)+1-shownIncumbents, 0):], p)
	}
	t.latest = p
}

// history is a value over time.
type history []point

func (h *history) add(elapsed time.Duration, value float64) {
	if !finite(value) || len(*h) > 0 && (*h)[len(*h)-1].y == value {
		return
	}
	if *h = append(*h, point{elapsed.Seconds(), value}); len(*h) > maxSteps {
		h.thin()
	}
}

// thin keeps the first step, and the last of each short stretch of time.
func (h *history) thin() {
	steps := *h
	stretch, kept := steps[len(steps)-1].x/(maxSteps/2), steps[:1]
	for k := 1; k < len(steps); k++ {
		if k+1 == len(steps) || math.Floor(steps[k+1].x/stretch) > math.Floor(steps[k].x/stretch) {
			kept = append(kept, steps[k])
		}
	}
	*h = kept
}

// progressChart returns nil if there is nothing to draw. Clipped says that early values lie outside.
func progressChart(bound, incumbent history, elapsed time.Duration) (chart *Chart, clipped bool) {
	var finals, middles []float64
	for _, h := range []history{bound, incumbent} {
		if len(h) > 0 {
			finals, middles = append(finals, h[len(h)-1].y), append(middles, h[len(h)/2].y, h[len(h)-1].y)
		}
	}
	if len(finals) == 0 {
		return nil, false
	}
	low, high := slices.Min(finals), slices.Max(finals)
	margin := reach * (slices.Max(middles) - slices.Min(middles))
	if margin <= 1e-3*math.Abs(high) && len(bound)+len(incumbent) <= shownIncumbents {
		margin = math.Inf(1) // too few steps to tell what is typical
	}
	floor, ceiling := low-margin, high+margin
	for _, p := range slices.Concat(bound, incumbent) {
		if p.y < floor || p.y > ceiling {
			clipped = true
		} else {
			low, high = min(low, p.y), max(high, p.y)
		}
	}
	padding, end := (high-low)/16, max(elapsed, time.Microsecond).Seconds()
	chart = &Chart{
		Description: "The bound and the incumbent over time", XLabel: "seconds",
		X: linearAxis(0, end*1.02, ""), Y: linearAxis(low-padding, high+padding, ""),
	}
	chart.draw(end, staircase{incumbent, orange, len(incumbent) <= maxDots}, staircase{bound, teal, len(bound) == 1})
	return chart, clipped
}
