package crossover

import (
	"context"
	"math"
)

const (
	// An entry below minPivot blocks no push: a bad basis costs more than a small error.
	minPivot = 1e-7
	// A push may overshoot a bound by this much to reach a larger pivot.
	slack = 1e-10
	// The repair of a singular basis can undo pushes, so there may be a further pass.
	maxPasses = 3
)

// pushAll pushes each variable that needs it.
func (s *state) pushAll(ctx context.Context, needs func(int32) bool, push func(int32)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	for pass, before := 0, -1; pass < maxPasses && s.Pushes > before; pass++ {
		before = s.Pushes
		for j := range int32(s.n + s.m) {
			if !needs(j) {
				continue
			}
			if err := s.meter.Add(ctx, s.Work+s.factor.Work-s.meter.Spent); err != nil {
				return err
			}
			push(j)
			s.Pushes++
		}
	}
	return nil
}

// ratioTest finds what blocks a push of length 1, in the two passes of Harris.
type ratioTest struct {
	limit      float64
	candidates []candidate
}

type candidate struct {
	index      int32
	step, rate float64
}

func (t *ratioTest) reset() { t.limit, t.candidates = 1, t.candidates[:0] }

// offer adds an entry that uses up room at the given positive rate.
func (t *ratioTest) offer(index int32, room, rate float64) {
	if room < t.limit*rate {
		t.limit = min(t.limit, (room+slack)/rate)
		t.candidates = append(t.candidates, candidate{index, room / rate, rate})
	}
}

// choose returns the largest pivot among the entries that block first, or nonbasic and the full step.
func (t *ratioTest) choose() (index int32, step float64) {
	best := candidate{index: nonbasic, step: 1}
	if t.limit < 1 {
		for _, c := range t.candidates {
			if c.step <= t.limit && c.rate > best.rate {
				best = c
			}
		}
	}
	return best.index, best.step
}

func (s *state) needsPrimalPush(j int32) bool {
	return s.position[j] == nonbasic && s.value[j] != s.target(j)
}

// pushPrimal moves the nonbasic j to a bound, or into the basis if a basic variable reaches one first.
func (s *state) pushPrimal(j int32) {
	distance := s.target(j) - s.value[j]
	s.ftran(j)
	s.ratio.reset()
	for _, position := range s.column.Index {
		entry, k := s.column.Value[position], s.basic[position]
		switch rate := entry * distance; {
		case math.Abs(entry) < minPivot:
		case rate > 0:
			s.ratio.offer(position, s.value[k]-s.lower[k], rate)
		default:
			s.ratio.offer(position, s.upper[k]-s.value[k], -rate)
		}
	}
	blocking, step := s.ratio.choose()
	for _, position := range s.column.Index {
		k := s.basic[position]
		s.value[k] = clamp(s.value[k]-step*distance*s.column.Value[position], s.lower[k], s.upper[k])
	}
	if blocking == nonbasic {
		s.value[j] = s.target(j)
		return
	}
	leaving := s.basic[blocking]
	s.value[j], s.value[leaving] = s.value[j]+step*distance, s.target(leaving)
	s.factor.SolveLeaving(blocking, &s.inverse)
	s.exchange(blocking, j)
}

func (s *state) needsDualPush(j int32) bool {
	return s.position[j] != nonbasic && s.reducedCost[j] != 0
}

// pushDual zeroes the reduced cost of the basic j, or takes j out of the basis
// if that of a nonbasic variable would change its sign first.
func (s *state) pushDual(j int32) {
	distance, position := s.reducedCost[j], s.position[j]
	s.btranAndPrice(position)
	s.ratio.reset()
	for _, k := range s.row.Index {
		entry := s.row.Value[k]
		switch rate := entry * distance; {
		case math.Abs(entry) < minPivot:
		case rate > 0 && s.value[k] < s.upper[k]:
			s.ratio.offer(k, s.reducedCost[k], rate)
		case rate < 0 && s.value[k] > s.lower[k]:
			s.ratio.offer(k, -s.reducedCost[k], -rate)
		}
	}
	blocking, step := s.ratio.choose()
	for _, k := range s.row.Index {
		reduced := s.reducedCost[k] - step*distance*s.row.Value[k]
		if reduced < 0 && s.value[k] < s.upper[k] || reduced > 0 && s.value[k] > s.lower[k] {
			reduced = 0
		}
		s.reducedCost[k] = reduced
	}
	s.reducedCost[j] = (1 - step) * distance
	if blocking != nonbasic {
		s.reducedCost[blocking] = 0
		s.ftran(blocking)
		s.exchange(position, blocking)
	}
}

// btranAndPrice sets s.inverse and s.row for a position.
func (s *state) btranAndPrice(position int32) {
	s.factor.SolveLeaving(position, &s.inverse)
	s.row.Clear()
	for _, i := range s.inverse.Index {
		weight := s.inverse.Value[i]
		if logical := int32(s.n) + i; s.position[logical] == nonbasic {
			s.row.Add(logical, weight)
		}
		columns, values := s.rows.Line(int(i))
		for p, j := range columns {
			if s.position[j] == nonbasic {
				s.row.Add(j, weight*values[p])
			}
		}
		s.Work += 2 * int64(len(columns))
	}
	s.Work += 4 * int64(len(s.row.Index))
}

func clamp(x, lower, upper float64) float64 {
	if x < lower {
		return lower
	}
	if x > upper {
		return upper
	}
	return x
}
