package simplex

import "math"

// visibleError is the share of the objective past which round-off in the basic values is mended.
const visibleError = 1e-7

// Refine follows an optimal Solve. A residual below the last digit of a row's
// terms can still show in the objective, if the row's dual is large. So the
// residuals are summed with their rounding errors, and absorbed if they do.
func (s *Solver) Refine() {
	x := append([]float64(nil), s.value...)
	for position, j := range s.basic {
		x[j] = s.basicValue[position]
	}
	lost := make([]float64, s.m)
	copy(s.residual, x[s.n:])
	for j, v := range x[:s.n] {
		rows, values := s.a.cols.Column(int32(j))
		for p, i := range rows {
			term := float64(values[p] * v) // the conversion forbids fusing it with the sum
			sum := s.residual[i] + term
			part := sum - s.residual[i]
			lost[i] += (s.residual[i] - (sum - part)) + (term - part) + math.FMA(values[p], v, -term)
			s.residual[i] = sum
		}
	}
	shown := 0.0
	for i := range s.residual {
		s.residual[i] += lost[i]
		shown += s.duals[i] * s.residual[i]
	}
	if math.Abs(shown) > visibleError*(1+math.Abs(s.sign*s.objective+s.offset)) {
		s.absorbResidual()
		s.objective = s.objectiveFor(s.cost)
		s.outputs.forget()
		s.outputs.setBound(s.objective)
	}
}
