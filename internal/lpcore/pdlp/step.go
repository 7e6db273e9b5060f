package pdlp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/unchecked"
)

// step is one iteration, in one pass over the matrix. If keep is set, it leaves T of the old iterate in s.next.
func (s *Solver) step(keep bool) {
	s.iterations++
	s.sinceRestart++
	pull := 1 / float64(s.sinceRestart+1)
	s.primalStep(pull, keep)
	s.dualStep(pull, keep)
	s.work += s.scaled.pass()
}

// primalStep moves x, and leaves A(2x⁺ − x) in s.activity. pull is the anchor's share.
func (s *Solver) primalStep(pull float64, keep bool) {
	p, x, y, activity := s.scaled, s.at.x, s.at.y, s.activity
	cost, lower, upper, anchor := p.cost[:len(x)], p.lower[:len(x)], p.upper[:len(x)], s.anchor.x[:len(x)]
	tau, scattered := stepSize/s.weight, 0
	clear(activity)
	for j, old := range x {
		rows, values := p.a.Line(j)
		values = values[:len(rows)]
		reducedCost := cost[j]
		for k, i := range rows {
			reducedCost -= values[k] * *unchecked.At(y, i)
		}
		next := clamp(old-tau*reducedCost, lower[j], upper[j])
		reflected := 2*next - old
		x[j] = reflected + pull*(anchor[j]-reflected)
		if keep {
			s.next.x[j] = next
		}
		// Most columns of most programs rest at 0.
		if reflected != 0 {
			scattered += len(rows)
			for k, i := range rows {
				*unchecked.At(activity, i) += reflected * values[k]
			}
		}
	}
	s.work += int64(scattered / 2)
}

func (s *Solver) dualStep(pull float64, keep bool) {
	p, y := s.scaled, s.at.y
	lower, upper, anchor, activity := p.rowLower[:len(y)], p.rowUpper[:len(y)], s.anchor.y[:len(y)], s.activity[:len(y)]
	sigma := stepSize * s.weight
	for i, old := range y {
		next := clamp(0, old+sigma*(lower[i]-activity[i]), old+sigma*(upper[i]-activity[i]))
		reflected := 2*next - old
		y[i] = reflected + pull*(anchor[i]-reflected)
		if keep {
			s.next.y[i] = next
		}
	}
}

// measuredStep is a step that returns the fixed-point error: how far T moved the iterate, in the norm in which T contracts.
func (s *Solver) measuredStep() float64 {
	change := s.at.clone()
	s.step(true)
	floats.Sub(change.x, s.next.x)
	floats.Sub(change.y, s.next.y)
	s.scaled.multiply(s.activity, change.x)
	s.work += s.scaled.pass()
	squares := s.weight*floats.Dot(change.x, change.x) + floats.Dot(change.y, change.y)/s.weight
	return math.Sqrt(max(squares+2*stepSize*floats.Dot(change.y, s.activity), 0))
}

// clamp spares the care that min and max take over NaN and the sign of 0.
func clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}
