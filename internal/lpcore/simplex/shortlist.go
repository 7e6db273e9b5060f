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
	// Up to fewItems items, a full scan is as fast as a list. With more items, an
	// abandoned list is drawn again once calmScans scans pass without another abandon.
	fewItems, calmScans = 256, 8
)

// shortlist finds the item of greatest merit without scanning them all. It
// lists every item whose merit is above a threshold.
type shortlist struct {
	merit     []float64
	listed    []bool
	items     []int32
	threshold float64
	limit     int // the length at which the list is redrawn
	scans     int // since the list was abandoned, which makes the threshold infinite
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
	if merit > l.threshold && !l.listed[item] {
		l.listed[item] = true
		l.items = append(l.items, item)
	}
}

// abandon gives up the list, as all merits may have changed.
func (l *shortlist) abandon() { l.threshold, l.scans = math.Inf(1), 0 }

// redraw lists the items of positive merit, and raises the threshold if they are many.
func (l *shortlist) redraw() {
	l.reset(len(l.merit))
	items := lanes.Nonzeros(l.items, l.merit, 0)
	count := len(items)
	l.items, l.threshold = items, 0
	length := shortlistLength + count/shortlistSamples
	if count > 2*length {
		var samples [shortlistSamples]float64
		for k := range samples {
			samples[k] = l.merit[items[k*count/shortlistSamples]]
		}
		slices.Sort(samples[:])
		// Just under a sample, so that the list cannot be empty.
		l.threshold = samples[shortlistSamples-length*shortlistSamples/count] * (1 - 1e-9)
		l.items = slices.DeleteFunc(l.items, func(item int32) bool { return l.merit[item] <= l.threshold })
	}
	for _, item := range l.items {
		l.listed[item] = true
	}
	l.limit = 4 * max(length, len(l.items))
}

// top returns the item of greatest positive merit, or none.
func (l *shortlist) top() int32 {
	if math.IsInf(l.threshold, 1) {
		l.scans++
		if l.scans <= calmScans || len(l.merit) <= fewItems {
			return int32(lanes.ArgMax(l.merit))
		}
		l.redraw()
	} else if len(l.items) > l.limit {
		l.redraw()
	}
	best, bestMerit, items := int32(none), l.threshold, l.items
	for k := 0; k < len(items); {
		item := items[k]
		merit := l.merit[item]
		if merit > bestMerit {
			best, bestMerit = item, merit
		}
		if merit > l.threshold {
			k++
			continue
		}
		l.listed[item] = false
		items[k] = items[len(items)-1]
		items = items[:len(items)-1]
	}
	l.items = items
	if best < 0 && l.threshold > 0 {
		l.redraw()
		return l.top()
	}
	return best
}
