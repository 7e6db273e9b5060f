package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// oneOpt moves the incumbent's integers, the dearest first, as far towards a better objective as the rows allow.
type oneOpt struct{}

func (*oneOpt) Run(ctx context.Context, hc *Context) {
	p := hc.Problem
	x := slices.Clone(hc.Incumbent())
	hc.OwnWork += 2 * int64(p.NumNonzeros())
	moved := mover{p.Model, x, p.Activities(x), p.Tolerances.Zero}.improve(slices.Clone(p.Integers))
	if moved {
		hc.offerCompleted(ctx, x)
	}
}

// mover changes a feasible point one column at a time.
type mover struct {
	*mip.Model
	x, activity []float64
	zero        float64
}

// improve moves the given integers, whose list it uses up, and reports whether any could move.
func (m mover) improve(integers []int32) bool {
	movable := slices.DeleteFunc(integers, func(j int32) bool { return m.freeSteps(j) == 0 })
	slices.SortFunc(movable, func(a, b int32) int {
		return cmp.Or(cmp.Compare(math.Abs(m.Cost[b]), math.Abs(m.Cost[a])), cmp.Compare(a, b))
	})
	for _, j := range movable {
		change := m.freeSteps(j)
		m.x[j] += change
		rows, values := m.Column(int(j))
		for k, i := range rows {
			m.activity[i] += values[k] * change
		}
	}
	return len(movable) > 0
}

// freeSteps returns the integral change in column j that gains the most and keeps the point feasible.
func (m mover) freeSteps(j int32) float64 {
	if m.Cost[j] == 0 {
		return 0
	}
	direction, room := 1.0, m.ColUpper[j]-m.x[j]
	if m.Cost[j] > 0 {
		direction, room = -1, m.x[j]-m.ColLower[j]
	}
	rows, values := m.Column(int(j))
	for k := 0; k < len(rows) && room >= 0.5; k++ {
		i, rate := rows[k], direction*values[k]
		if rate > 0 {
			room = min(room, (m.RowUpper[i]-m.activity[i])/rate)
		} else if rate < 0 {
			room = min(room, (m.RowLower[i]-m.activity[i])/rate)
		}
	}
	if room < 0.5 || math.IsInf(room, 1) {
		return 0
	}
	return direction * math.Floor(room+m.zero)
}
