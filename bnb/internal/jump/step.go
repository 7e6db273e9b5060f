package jump

import "math"

// Tuned on presolved MIPLIB 3 and 2017 models, for the most points at the least work.
const (
	// sampledRows is the most violated rows that a step looks at: many cheap steps beat few good ones.
	sampledRows = 2
	// sampledMoves is the most moves scored in one row; partitioning rows need this many.
	sampledMoves = 200
	// A column may not turn back for minTabu steps and up to tabuSpread more.
	minTabu, tabuSpread = 3, 10
	// In a calm search it may not for fewer than calmTabu steps.
	calmTabu = 2
	// minGain tells a gain from round-off.
	minGain = 1e-9
	// stepWork is the fixed cost of a step.
	stepWork = 4
)

// move adds delta to a column and lowers the weighted penalties and cost by gain.
type move struct {
	col         int32
	delta, gain float64
}

// step makes the best move in a violated row, or in the objective if there is
// none. If no move gains, it raises the weights of the rows it looked at and
// makes the least bad move all the same.
func (s *state) step() {
	s.steps++
	s.work += stepWork
	best := move{col: -1, gain: math.Inf(-1)}
	var looked [sampledRows]*row
	count, violated := 0, len(s.violated)
	if violated == 0 {
		looked[0], count = &s.goal, 1
		s.scan(len(s.rows), &s.goal, &best)
	}
	for first := s.below(violated); count < min(violated, sampledRows) && best.gain <= minGain; count++ {
		i := s.violated[(first+count*violated/sampledRows)%violated]
		looked[count] = &s.rows[i]
		s.scan(int(i), looked[count], &best)
	}
	if best.gain <= minGain {
		for _, r := range looked[:count] {
			r.weight++
		}
	}
	if best.col >= 0 {
		c := &s.cols[best.col]
		c.movedAt, c.tabuEnd, c.rose = s.steps, s.steps+s.tenure(), best.delta > 0
		s.shift(best.col, best.delta)
	}
}

// tenure returns the steps for which a move is to stand.
func (s *state) tenure() int64 {
	if s.calm {
		return int64(s.below(calmTabu))
	}
	return int64(minTabu + s.below(tabuSpread))
}

// scan offers best the moves that repair r, whose entries are the given line of byRow.
// Among equals, the column that has rested longest wins.
func (s *state) scan(line int, r *row, best *move) {
	cols, values := s.byRow.Line(line)
	need := r.upper - r.activity
	if r.activity < r.lower {
		need = r.lower - r.activity
	}
	p := s.below(len(cols))
	for seen, scored := 0, 0; seen < len(cols) && scored < sampledMoves; seen++ {
		if p++; p == len(cols) {
			p = 0
		}
		s.work++
		j := cols[p]
		delta := s.jump(j, need, values[p])
		if delta == 0 {
			continue
		}
		scored++
		gain := s.gain(j, delta)
		if gain > best.gain || gain == best.gain && best.col >= 0 && s.cols[j].movedAt < s.cols[best.col].movedAt {
			*best = move{j, delta, gain}
		}
	}
}

// jump returns the change in column j that adds need to a row in which it has
// the coefficient a, cut short at its bound. It is 0 if that move is tabu.
func (s *state) jump(j int32, need, a float64) float64 {
	direction := math.Copysign(1, need*a)
	c, room := &s.cols[j], s.room(j, direction)
	if room <= 0 || a == 0 || s.steps <= c.tabuEnd && c.rose != (direction > 0) {
		return 0
	}
	length := math.Abs(need / a)
	if c.integer {
		length = max(1, math.Ceil(length-tolerance))
	}
	return direction * min(length, room)
}

func (s *state) gain(j int32, delta float64) float64 {
	rows, values := s.model.Column(int(j))
	s.work += int64(len(rows))
	gain := -s.goal.weight * s.goal.scale * s.model.Cost[j] * delta
	for p, i := range rows {
		r := &s.rows[i]
		gain += r.weight * (r.penalty - r.penaltyAt(r.activity+values[p]*delta))
	}
	return gain
}
