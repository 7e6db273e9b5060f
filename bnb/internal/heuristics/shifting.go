package heuristics

import (
	"context"
	"math"
	"slices"
)

const (
	// maxIdleShifts is how many shifts may pass without fewer violated rows and fractions.
	maxIdleShifts = 30
	// tabuShifts is how long a shifted column may not move back.
	tabuShifts = 10
)

// shifting rounds the LP's solution one column at a time, and mends each row
// that this violates by shifting another of its columns.
type shifting struct {
	x, activity []float64
	violated    []int32 // may hold rows that have been mended since
	// moved is, for each column, the step of its last shift, negative if that was down.
	moved []int32
}

func (s *shifting) Run(ctx context.Context, hc *Context) {
	p := hc.Problem
	s.x = append(s.x[:0], hc.LP.Values()...)
	s.activity = append(s.activity[:0], hc.LP.RowActivities()[:p.NumRows()]...)
	s.moved = append(s.moved[:0], make([]int32, p.NumCols())...)
	s.violated = s.violated[:0]
	fractional := p.AppendFractional(hc.fractional[:0], s.x)
	hc.fractional = fractional
	hc.OwnWork += int64(3*p.NumCols() + p.NumRows())
	objective, fewest, idle := hc.LP.Objective(), math.MaxInt, 0
	for step := int32(tabuShifts + 1); idle < maxIdleShifts && objective <= hc.Cutoff() && !hc.spent(ctx); step++ {
		s.violated = slices.DeleteFunc(s.violated, func(i int32) bool { return s.shortfall(hc, i) == 0 })
		fractional = slices.DeleteFunc(fractional, func(j int32) bool { return !p.Fractional(s.x[j]) })
		hc.OwnWork += int64(3 * (len(fractional) + len(s.violated)))
		if idle++; len(s.violated)+len(fractional) < fewest {
			fewest, idle = len(s.violated)+len(fractional), 0
		}
		var j int32
		var to float64
		switch {
		case len(s.violated) > 0:
			if j, to = s.mend(hc, s.violated[hc.Random.IntN(len(s.violated))], step); j < 0 {
				return
			}
		case len(fractional) > 0:
			j, to = s.round(hc, fractional)
		default:
			hc.offerCompleted(ctx, s.x)
			return
		}
		objective += p.Cost[j] * (to - s.x[j])
		s.shift(hc, j, to, step)
	}
}

// shortfall returns the change in its activity that row i needs.
func (s *shifting) shortfall(hc *Context, i int32) float64 {
	p := hc.Problem
	need := min(max(s.activity[i], p.RowLower[i]), p.RowUpper[i]) - s.activity[i]
	if math.Abs(need) <= p.Tolerances.Feasibility {
		return 0
	}
	return need
}

// round picks the fraction that the most rows mind, and rounds it the way that the fewest do.
func (s *shifting) round(hc *Context, fractional []int32) (j int32, to float64) {
	p := hc.Problem
	j = slices.MaxFunc(fractional, func(a, b int32) int {
		return int(max(p.UpLocks[a], p.DownLocks[a]) - max(p.UpLocks[b], p.DownLocks[b]))
	})
	switch {
	case p.UpLocks[j] < p.DownLocks[j]:
		return j, math.Ceil(s.x[j])
	case p.UpLocks[j] > p.DownLocks[j]:
		return j, math.Floor(s.x[j])
	}
	return j, math.Round(s.x[j])
}

// mend picks the shift towards mending row i that the fewest rows mind; rounding a fraction comes first.
func (s *shifting) mend(hc *Context, i, step int32) (best int32, to float64) {
	p, need := hc.Problem, s.shortfall(hc, i)
	index, value := p.Rows.Line(int(i))
	hc.OwnWork += int64(4 * len(index))
	best, least := int32(-1), math.Inf(1)
	for k, j := range index {
		change, locks, since := need/value[k], p.UpLocks[j], step+s.moved[j]
		if change < 0 {
			locks, since = p.DownLocks[j], step-s.moved[j]
		}
		target := s.x[j] + change
		harm := float64(locks) + 0.5*math.Tanh(p.Cost[j]*change/(1+math.Abs(hc.LP.Objective())))
		if p.Integer[j] {
			target = math.Copysign(1, change) * math.Ceil(math.Copysign(1, change)*target-p.Tolerances.Integrality)
			if p.Fractional(s.x[j]) {
				harm -= float64(p.NumRows())
			}
		}
		target = min(max(target, hc.Domain.RootLower[j]), hc.Domain.RootUpper[j])
		if since > tabuShifts && harm < least && math.Abs(target-s.x[j]) > p.Tolerances.Feasibility {
			best, to, least = j, target, harm
		}
	}
	return best, to
}

func (s *shifting) shift(hc *Context, j int32, to float64, step int32) {
	change := to - s.x[j]
	s.x[j], s.moved[j] = to, step
	if change < 0 {
		s.moved[j] = -step
	}
	rows, values := hc.Problem.Column(int(j))
	hc.OwnWork += int64(4 * len(rows))
	for k, i := range rows {
		held := s.shortfall(hc, i) == 0
		if s.activity[i] += values[k] * change; held && s.shortfall(hc, i) != 0 {
			s.violated = append(s.violated, i)
		}
	}
}
