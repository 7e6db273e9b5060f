package jump

import (
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// tolerance is the violation that counts as none: well inside that of mip.Check.
	tolerance = 1e-7
	// maxValue keeps columns where a sum of them is still accurate.
	maxValue = 1e9
	// firstCostWeight, against 1 for a row, lets the cost settle close calls without delaying feasibility.
	firstCostWeight = 0.02
)

// row holds all that scoring a move reads of one row.
type row struct {
	activity, lower, upper float64
	weight                 float64
	// scale is the inverse of a typical coefficient, which makes violations comparable.
	scale float64
	// penalty is penaltyAt the activity.
	penalty float64
}

// penaltyAt charges both for being violated and for the amount: either alone finds fewer points.
func (r *row) penaltyAt(activity float64) float64 {
	if violation := max(activity-r.upper, r.lower-activity); violation > tolerance {
		return 1 + violation*r.scale
	}
	return 0
}

type column struct {
	lower, upper float64
	// movedAt is the step of the latest move. Until step tabuEnd the column may not turn back.
	movedAt, tabuEnd int64
	rose, integer    bool
}

// state is a point within the bounds, with its activities and its violated rows.
type state struct {
	model *mip.Model
	// byRow has a line for each row and a last one for the objective, all without the fixed columns.
	byRow sparse.Matrix
	cols  []column
	rows  []row
	// goal is the objective, as a row whose upper side falls with each better point.
	goal row
	// costly lists the columns that can change the objective.
	costly []int32
	x      []float64
	// violated lists the violated rows; place is each row's position in it, or -1.
	violated, place []int32

	random      *rand.PCG
	calm        bool
	steps, work int64
}

// newState returns nil if the bounds of some column leave it no value.
func newState(m *mip.Model, lower, upper, start []float64, seed uint64) *state {
	s := &state{
		model: m, random: rand.NewPCG(seed, 0),
		cols: make([]column, m.NumCols()), x: make([]float64, m.NumCols()),
		rows: make([]row, m.NumRows()), place: make([]int32, m.NumRows()),
	}
	for j := range s.cols {
		c := column{lower: lower[j], upper: upper[j], integer: m.Integer[j]}
		if c.integer {
			c.lower, c.upper = math.Ceil(c.lower-tolerance), math.Floor(c.upper+tolerance)
		}
		if c.lower > c.upper {
			return nil
		}
		c.lower, c.upper = max(c.lower, min(c.upper, -maxValue)), min(c.upper, max(c.lower, maxValue))
		if start != nil && !math.IsNaN(start[j]) {
			s.x[j] = start[j]
		}
		if c.integer {
			s.x[j] = math.Round(s.x[j])
		}
		s.cols[j], s.x[j] = c, min(max(s.x[j], c.lower), c.upper)
	}
	s.buildRows()
	s.recompute()
	return s
}

func (s *state) buildRows() {
	m := s.model
	size := m.NumNonzeros() + m.NumCols()
	movable := sparse.Matrix{Index: make([]int32, 0, size), Value: make([]float64, 0, size)}
	for j, c := range s.cols {
		if c.lower == c.upper {
			movable.EndLine()
			continue
		}
		if m.Cost[j] != 0 {
			movable.Push(int32(m.NumRows()), m.Cost[j])
		}
		movable.Append(m.Column(j))
	}
	s.byRow = movable.Transpose(m.NumRows() + 1)
	for i := range s.rows {
		s.rows[i] = row{lower: m.RowLower[i], upper: m.RowUpper[i], weight: 1, scale: s.scaleOf(i)}
	}
	s.goal = row{lower: math.Inf(-1), upper: math.Inf(1), weight: firstCostWeight, scale: s.scaleOf(m.NumRows())}
	s.costly, _ = s.byRow.Line(m.NumRows())
	s.work += int64(m.NumNonzeros())
}

func (s *state) scaleOf(i int) float64 {
	_, values := s.byRow.Line(i)
	sum := 0.0
	for _, a := range values {
		sum += math.Abs(a)
	}
	if sum == 0 {
		return 1
	}
	return float64(len(values)) / sum
}

// recompute rids the activities of the round-off that moves gather.
func (s *state) recompute() {
	s.violated = s.violated[:0]
	for i, activity := range s.model.Activities(s.x) {
		s.place[i] = -1
		s.setActivity(int32(i), activity)
	}
	s.goal.activity = s.model.Objective(s.x) - s.model.Offset
	s.work += int64(s.model.NumNonzeros() + len(s.x) + 1)
}

func (s *state) setActivity(i int32, activity float64) {
	r := &s.rows[i]
	r.activity, r.penalty = activity, r.penaltyAt(activity)
	switch violated, at := r.penalty > 0, s.place[i]; {
	case violated && at < 0:
		s.place[i] = int32(len(s.violated))
		s.violated = append(s.violated, i)
	case !violated && at >= 0:
		last := s.violated[len(s.violated)-1]
		s.violated[at], s.place[last] = last, at
		s.violated, s.place[i] = s.violated[:len(s.violated)-1], -1
	}
}

// shift adds delta to column j.
func (s *state) shift(j int32, delta float64) {
	s.x[j] = min(max(s.x[j]+delta, s.cols[j].lower), s.cols[j].upper)
	s.goal.activity += s.model.Cost[j] * delta
	rows, values := s.model.Column(int(j))
	for p, i := range rows {
		s.setActivity(i, s.rows[i].activity+values[p]*delta)
	}
	s.work += int64(len(rows))
}

// room returns how far column j can move in the direction ±1.
func (s *state) room(j int32, direction float64) float64 {
	if direction > 0 {
		return s.cols[j].upper - s.x[j]
	}
	return s.x[j] - s.cols[j].lower
}

// below returns a random number from 0 to n-1.
func (s *state) below(n int) int { return int(s.random.Uint64() >> 32 * uint64(n) >> 32) }
