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
	reach = 8
	// closedGap is a relative gap too small to set a chart's scale.
	closedGap = 1e-6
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

// progressChart returns nil if there is nothing to draw.
func progressChart(bound, incumbent history, elapsed time.Duration) *Chart {
	var finals, middles []float64
	for _, h := range []history{bound, incumbent} {
		if len(h) > 0 {
			finals, middles = append(finals, h[len(h)-1].y), append(middles, h[len(h)/2].y, h[len(h)-1].y)
		}
	}
	if len(finals) == 0 {
		return nil
	}
	low, high := slices.Min(finals), slices.Max(finals)
	margin := reach * (slices.Max(middles) - slices.Min(middles))
	if margin <= closedGap*math.Abs(high) {
		margin = math.Inf(1) // the early values are all there is to see
	}
	chart := &Chart{Description: "The bound and the incumbent over time", XLabel: "seconds"}
	floor, ceiling := low-margin, high+margin
	for _, p := range slices.Concat(bound, incumbent) {
		if p.y < floor || p.y > ceiling {
			chart.Note = "Early values far from the latest lie outside the chart."
		} else {
			low, high = min(low, p.y), max(high, p.y)
		}
	}
	padding, end := (high-low)/16, max(elapsed, time.Microsecond).Seconds()
	chart.X, chart.Y = linearAxis(0, end*1.02, ""), linearAxis(low-padding, high+padding, "")
	chart.draw(end, staircase{incumbent, orange, len(incumbent) <= maxDots}, staircase{bound, teal, len(bound) == 1})
	return chart
}
