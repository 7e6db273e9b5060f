package simplex

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
)

const (
	// A shortlist aims at shortlistLength items and is redrawn at four times
	// that: long enough to last many iterations, short enough to scan in each.
	shortlistLength = 128
	// shortlistSamples are enough to estimate the merit that admits so many.
	shortlistSamples = 64
	// Up to fewItems, scanning them all is as fast. With more, a list that was
	// abandoned is drawn again after this many scans without another abandon.
	fewItems, calmScans = 256, 8
)

// shortlist finds the item of greatest merit without scanning them all. It
// lists every item whose merit is above a bar.
type shortlist struct {
	merit  []float64
	listed []bool
	items  []int32
	bar    float64
	limit  int // the length at which the list is redrawn
	scans  int // since the list was abandoned, which makes the bar infinite
}

// reset makes room for n items. Set their merits, then call abandon.
func (l *shortlist) reset(n int) {
	for _, item := range l.items {
		l.listed[item] = false
	}
	l.merit, l.listed = reuse.Resized(l.merit, n), reuse.Resized(l.listed, n)
	l.items = slices.Grow(l.items[:0], n+1)
}

func (l *shortlist) set(item int32, merit float64) {
	l.merit[item] = merit
	if merit > l.bar && !l.listed[item] {
		l.listed[item] = true
		l.items = append(l.items, item)
	}
}

// abandon gives up the list, as all merits may have changed.
func (l *shortlist) abandon() { l.bar, l.scans = math.Inf(1), 0 }

// redraw lists the items of positive merit, and raises the bar if they are many.
func (l *shortlist) redraw() {
	l.reset(len(l.merit))
	items := lanes.Nonzeros(l.items, l.merit, 0)
	count := len(items)
	l.items, l.bar = items, 0
	length := shortlistLength + count/shortlistSamples
	if count > 2*length {
		var samples [shortlistSamples]float64
		for k := range samples {
			samples[k] = l.merit[items[k*count/shortlistSamples]]
		}
		slices.Sort(samples[:])
		// Just under a sample, so that the list cannot be empty.
		l.bar = samples[shortlistSamples-length*shortlistSamples/count] * (1 - 1e-9)
		l.items = slices.DeleteFunc(l.items, func(item int32) bool { return l.merit[item] <= l.bar })
	}
	for _, item := range l.items {
		l.listed[item] = true
	}
	l.limit = 4 * max(length, len(l.items))
}

// top returns the item of greatest positive merit, or -1.
func (l *shortlist) top() int32 {
	if math.IsInf(l.bar, 1) {
		if l.scans++; l.scans <= calmScans || len(l.merit) <= fewItems {
			return int32(lanes.ArgMax(l.merit))
		}
		l.redraw()
	} else if len(l.items) > l.limit {
		l.redraw()
	}
	best, bestMerit, items := int32(-1), l.bar, l.items
	for k := 0; k < len(items); {
		item := items[k]
		merit := l.merit[item]
		if merit > bestMerit {
			best, bestMerit = item, merit
		}
		if merit > l.bar {
			k++
			continue
		}
		l.listed[item] = false
		items[k] = items[len(items)-1]
		items = items[:len(items)-1]
	}
	l.items = items
	if best < 0 && l.bar > 0 {
		l.redraw()
		return l.top()
	}
	return best
}
