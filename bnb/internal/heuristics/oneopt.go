package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// oneOpt moves the incumbent's integers, the dearest first, as far towards a better objective as the rows allow.
type oneOpt struct{}

func (*oneOpt) Run(ctx context.Context, hc *Context) {
	p := hc.Problem
	x := slices.Clone(hc.Incumbent())
	activity := p.Activities(x)
	hc.OwnWork += 2 * int64(p.NumNonzeros())
	movable := slices.DeleteFunc(slices.Clone(p.Integers), func(j int32) bool { return freeSteps(hc, j, x, activity) == 0 })
	if len(movable) == 0 {
		return
	}
	slices.SortStableFunc(movable, func(a, b int32) int { return cmp.Compare(math.Abs(p.Cost[b]), math.Abs(p.Cost[a])) })
	for _, j := range movable {
		change := freeSteps(hc, j, x, activity)
		x[j] += change
		rows, values := p.Column(int(j))
		for k, i := range rows {
			activity[i] += values[k] * change
		}
	}
	hc.offerCompleted(ctx, x)
}

// freeSteps returns the integral change in column j that gains the most and keeps x feasible.
func freeSteps(hc *Context, j int32, x, activity []float64) float64 {
	p := hc.Problem
	if p.Cost[j] == 0 {
		return 0
	}
	direction, room := 1.0, p.ColUpper[j]-x[j]
	if p.Cost[j] > 0 {
		direction, room = -1, x[j]-p.ColLower[j]
	}
	rows, values := p.Column(int(j))
	for k := 0; k < len(rows) && room >= 0.5; k++ {
		i, rate := rows[k], direction*values[k]
		if rate > 0 {
			room = min(room, (p.RowUpper[i]-activity[i])/rate)
		} else if rate < 0 {
			room = min(room, (p.RowLower[i]-activity[i])/rate)
		}
	}
	if room < 0.5 || math.IsInf(room, 1) {
		return 0
	}
	return direction * math.Floor(room+p.Tolerances.Zero)
}
