package machines

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/safe"
)

// Schedule is a machine in a common time, which runs forwards or backwards: job j starts at Sign·x[Starts[j]] + Offsets[j].
// No job starts until a job before it has had its duration, which is positive.
type Schedule struct {
	Machine
	Sign               float64
	Offsets, Durations []float64
}

// Schedules returns the machine forwards and backwards, as far as its jobs have durations.
func (m Machine) Schedules() (schedules []Schedule) {
	for _, sign := range [...]float64{1, -1} {
		plain := Schedule{Machine: m, Sign: sign, Offsets: make([]float64, len(m.Starts))}
		aligned := plain
		aligned.Offsets = plain.alignment()
		total := plain.measure()
		best := plain
		if other := aligned.measure(); other > total {
			best, total = aligned, other
		}
		if total > 0 {
			schedules = append(schedules, best)
		}
	}
	return schedules
}

// Before returns the literal that puts job i before job j.
func (s *Schedule) Before(i, j int) clique.Literal { return s.order(i, j).If }

func (s *Schedule) order(i, j int) Order {
	if s.Sign < 0 {
		return s.Orders[j][i]
	}
	return s.Orders[i][j]
}

// alignment returns offsets under which a job's lag depends little on the next job. Each column
// may count from an origin of its own, as after presolve has shifted it.
func (s *Schedule) alignment() []float64 {
	const grain = 1 << 10 // keeps the offsets short
	offsets := make([]float64, len(s.Starts))
	for j := 1; j < len(offsets); j++ {
		for i := 1; i < len(offsets); i++ {
			if i != j {
				offsets[j] += s.order(i, 0).Lag - s.order(i, j).Lag
			}
		}
		offsets[j] = math.Round(grain*offsets[j]/float64(len(offsets)-2)) / grain
	}
	return offsets
}

// measure sets the durations, and returns their sum, or 0 unless all are positive.
func (s *Schedule) measure() (total float64) {
	s.Durations = slices.Repeat([]float64{math.Inf(1)}, len(s.Starts))
	for i := range s.Durations {
		for j := range s.Durations {
			if i != j {
				s.Durations[i] = min(s.Durations[i], safe.AddDown(s.order(i, j).Lag, safe.AddDown(s.Offsets[j], -s.Offsets[i])))
			}
		}
		if !(s.Durations[i] > 0) {
			return 0
		}
		total += s.Durations[i]
	}
	return total
}
