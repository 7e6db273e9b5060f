package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// maxTableauRows caps the rows tried in a round.
	maxTableauRows = 500
	// minWeight is the least multiplier kept, beside the largest.
	minWeight = 1e-9
	// maxWeightRange rejects rows of the inverse so uneven that their cuts would be noise.
	maxWeightRange = 1e6
	// The best rows come first, so a round ends once fruitlessShare of its work in a row has given no cut.
	fruitlessShare = 0.25
)

// gomory feeds the generator with the tableau rows of fractional basic variables, which gives
// Gomory's mixed-integer cuts (Balas, Ceria, Cornuéjols and Natraj, "Gomory cuts revisited", 1996).
type gomory struct {
	sum        *safe.Row
	rows       []weightedRow
	candidates []tableauRow
}

type tableauRow struct {
	position int
	score    float64
}

func (*gomory) Name() string { return "gomory" }

func (s *gomory) Separate(ctx context.Context, r *Round) {
	if s.sum == nil {
		s.sum = safe.NewRow(int(r.cols))
	}
	s.candidates = s.candidates[:0]
	for position, v := range r.lp.BasicVariables() {
		if f := r.x[v] - math.Floor(r.x[v]); r.integral[v] && f > minFraction && f < 1-minFraction {
			// A short row of the inverse gives a deep cut. The jitter varies the choice between rounds.
			score := f * (1 - f) / r.lp.EdgeWeight(position) * (1 + r.random.Float64())
			s.candidates = append(s.candidates, tableauRow{position, score})
		}
	}
	slices.SortFunc(s.candidates, func(a, b tableauRow) int { return cmp.Compare(b.score, a.score) })
	patience := int64(fruitlessShare * float64(r.limit-r.Work))
	giveUp := r.Work + patience
	for _, c := range s.candidates[:min(len(s.candidates), maxTableauRows)] {
		if r.spent(ctx) || r.Work > giveUp {
			return
		}
		if s.cut(r, c.position) {
			giveUp = r.Work + patience
		}
	}
}

// cut reports whether the pool took a cut from a row of the tableau.
func (s *gomory) cut(r *Round, position int) bool {
	if !s.aggregate(r, position) {
		return false
	}
	// Both signs give the same rounding of an equation, so one is tried only if the other fails.
	sign := float64(1 - 2*r.random.IntN(2))
	return r.generator.generate(s.sum, s.rows, sign) || r.generator.generate(s.sum, s.rows, -sign)
}

// aggregate sums the rows afresh, so that the result is valid however inexact the multipliers are.
func (s *gomory) aggregate(r *Round, position int) bool {
	rows, weights := r.lp.InverseRow(position)
	largest := 0.0
	for _, w := range weights {
		largest = max(largest, math.Abs(w))
	}
	s.sum.Clear()
	s.rows = s.rows[:0]
	for p, i := range rows {
		if math.Abs(weights[p]) > minWeight*largest {
			index, value, _, _ := r.lp.Row(int(i))
			s.sum.AddLine(index, value, weights[p])
			s.rows = append(s.rows, weightedRow{i, weights[p]})
			r.Work += int64(len(index)) + 10
		}
	}
	return len(s.rows) > 0 && largest < maxWeightRange
}
