package heuristics

import (
	"context"
	"math"
	"slices"
)

const (
	// maxParents is the number of earlier incumbents that crossover keeps.
	maxParents = 5
	// An incumbent that differs from the one before in less than distinctShare of the integers takes its place.
	distinctShare = 0.01
)

// Parents holds some of the last incumbents of one problem, which differ from each other. The best is the last.
type Parents struct{ points [][]float64 }

// Add takes a new incumbent, which must not change afterwards.
func (p *Parents) Add(integers []int32, x []float64) {
	if last := len(p.points) - 1; last >= 0 {
		differing := 0
		for _, j := range integers {
			if math.Abs(x[j]-p.points[last][j]) > agreement {
				differing++
			}
		}
		if float64(differing) < distinctShare*float64(len(integers)) {
			p.points = p.points[:last]
		}
	}
	p.points = append(slices.Delete(p.points, 0, max(len(p.points)+1-maxParents, 0)), x)
}

// crossover searches the integers on which the incumbent and an earlier one differ (Rothberg, 2007).
type crossover struct{ sizer }

func (h *crossover) Run(_ context.Context, hc *Context) {
	earlier := len(hc.Parents.points) - 1
	if earlier < 1 {
		return
	}
	other, best := hc.Parents.points[hc.Random.IntN(earlier)], hc.Incumbent()
	order, differing := hc.surestFirst(func(j int32) bool { return math.Abs(other[j]-best[j]) > agreement })
	h.searchAround(hc, order[:len(order)-h.quota(hc, len(order), 2*differing)])
}

// mutation searches a random part of the integers.
type mutation struct{ sizer }

func (h *mutation) Run(_ context.Context, hc *Context) {
	order := hc.shuffledIntegers()
	h.searchAround(hc, order[h.quota(hc, len(order), len(order)/4):])
}
