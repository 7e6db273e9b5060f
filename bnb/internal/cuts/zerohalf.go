package cuts

import (
	"context"

	"github.com/whittle/whittle/bnb/internal/zerohalf"
	"github.com/whittle/whittle/internal/sparse"
)

// zeroHalfShare is the part of a separator's allowance past which elimination finds little.
const zeroHalfShare = 8

// zeroHalf proposes the {0,½}-cuts of the LP's rows.
type zeroHalf struct {
	separator    zerohalf.Separator
	rows         sparse.Matrix
	lower, upper []float64
}

func (*zeroHalf) Name() string { return "zero-half" }

func (s *zeroHalf) Separate(_ context.Context, r *Round) {
	s.rows.Reset()
	s.lower, s.upper = s.lower[:0], s.upper[:0]
	for i := range r.lp.NumRows() {
		if v := r.cols + int32(i); r.integral[v] && r.slack(v) < 1 {
			index, value, _, _ := r.lp.Row(i)
			s.rows.Append(index, value)
			s.lower, s.upper = append(s.lower, r.lower[v]), append(s.upper, r.upper[v])
		}
	}
	if len(s.lower) == 0 {
		return
	}
	system := zerohalf.Problem{
		Rows: &s.rows, RowLower: s.lower, RowUpper: s.upper,
		Integer: r.integral[:r.cols], ColLower: r.lower[:r.cols], ColUpper: r.upper[:r.cols],
	}
	work := s.separator.Separate(system, r.x[:r.cols], (r.limit-r.Work)/zeroHalfShare,
		func(index []int32, value []float64, side float64) {
			if r.Work < r.limit {
				r.proposeRow(index, value, side)
			}
		})
	r.Work += work
}
