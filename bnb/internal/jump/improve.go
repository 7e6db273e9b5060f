package jump

import "math"

// maxLiftRounds limits lifting, in which continuous columns can make room for each other without end.
const maxLiftRounds = 4

// improveObjective moves the columns of a feasible point towards a lower cost as far as every row allows.
func (s *state) improveObjective() {
	for round, moved := 0, true; moved && round < maxLiftRounds; round++ {
		moved = false
		for _, j := range s.costly {
			direction := math.Copysign(1, -s.model.Cost[j])
			if length := s.feasibleLength(j, direction); length > tolerance {
				s.shift(j, direction*length)
				moved = true
			}
		}
	}
}

// feasibleLength returns how far column j can move in the direction ±1 before a row or bound stops it.
func (s *state) feasibleLength(j int32, direction float64) float64 {
	length := s.room(j, direction)
	rows, values := s.model.Column(int(j))
	s.work++
	for p := 0; p < len(rows) && length > tolerance; p++ {
		r, a := &s.rows[rows[p]], values[p]*direction
		if a > 0 {
			length = min(length, (r.upper-r.activity)/a)
		} else if a < 0 {
			length = min(length, (r.lower-r.activity)/a)
		}
		s.work++
	}
	if s.cols[j].integer {
		return math.Floor(length + 1e-9)
	}
	return length
}
