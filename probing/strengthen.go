package probing

import (
	"math"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

const (
	// Longer rows are seldom left slack by one literal, and cost a scan for each of theirs.
	maxStrengthenedLength = 200
	// minGap is the least change, relative to the coefficient, that is worth making.
	minGap = 1e-3
	// minCoefficient is the smallest that strengthening may leave.
	minCoefficient = 1e-4
	// maxMagnitude is the size of a row's terms past which round-off in a gap nears the tolerance.
	maxMagnitude = 1e8
)

// strengthener lifts coefficients. If a·x ≤ b has the slack g wherever the
// literal l is true, then a·x + g·l ≤ b holds too, and implies the row.
type strengthener struct {
	domain    *domain.Domain
	model     *mip.Model
	firstHalf []int32
	// The rows strengthened so far have their coefficients and then their side in
	// copies, from one before copyAt on.
	copyAt []int32
	copies []float64
	found  []Strengthening
}

func newStrengthener(d *domain.Domain, m *mip.Model, firstHalf []int32) strengthener {
	return strengthener{domain: d, model: m, firstHalf: firstHalf, copyAt: make([]int32, m.NumRows())}
}

// row returns row i, which has one side, as strengthened so far: value·x ≤ side.
func (s *strengthener) row(i int32) (index []int32, value []float64, side float64) {
	index, value, side = s.domain.Row(int(s.firstHalf[i]))
	if at := s.copyAt[i]; at > 0 {
		value, side = s.copies[at-1:][:len(index)], s.copies[int(at)-1+len(index)]
	}
	return index, value, side
}

// try looks at the rows of l's column, with l true and propagated.
func (s *strengthener) try(l clique.Literal) {
	rows, _ := s.model.Column(int(l.Col()))
	for _, i := range rows {
		if s.firstHalf[i+1]-s.firstHalf[i] == 1 {
			s.tryRow(i, l)
		}
	}
}

func (s *strengthener) tryRow(i int32, l clique.Literal) {
	d := s.domain
	index, value, side := s.row(i)
	if len(index) > maxStrengthenedLength {
		return
	}
	d.Work += int64(len(index))
	gap, magnitude, at := side, 0.0, -1
	for p, j := range index {
		term := value[p] * d.Upper[j]
		if value[p] < 0 {
			term = value[p] * d.Lower[j]
		}
		gap -= term
		magnitude += math.Abs(term)
		if j == l.Col() {
			at = p
		}
	}
	if at < 0 || !(magnitude < maxMagnitude) || gap < minGap*max(1, math.Abs(value[at])) {
		return
	}
	weight := value[at] * (2*l.Value() - 1)
	gap = roundDown(s.sureGap(index, value, side), 1)
	if math.Abs(weight+gap) < minCoefficient {
		// The column leaves the row if the gap allows, rather than stay with a tiny coefficient.
		if weight+gap < -maxPadding {
			return
		}
		gap = -weight
	}
	coef := safe.AddDown(value[at], gap*(2*l.Value()-1))
	side = safe.AddUp(side, -gap*(1-l.Value()))
	if s.copyAt[i] == 0 {
		s.copyAt[i] = int32(len(s.copies) + 1)
		s.copies = append(append(s.copies, value...), side)
	}
	own := s.copies[s.copyAt[i]-1:]
	own[at], own[len(index)] = coef, side
	sign := 1.0
	if math.IsInf(s.model.RowUpper[i], 1) {
		sign = -1
	}
	s.found = append(s.found, Strengthening{i, l.Col(), sign * coef, sign * side})
}

// sureGap returns a slack that value·x ≤ side has, despite round-off, at every point of the domain.
func (s *strengthener) sureGap(index []int32, value []float64, side float64) float64 {
	gap := safe.Of(side)
	for p, j := range index {
		if value[p] < 0 {
			gap.AddProduct(-value[p], s.domain.Lower[j])
		} else {
			gap.AddProduct(-value[p], s.domain.Upper[j])
		}
	}
	return gap.Lower()
}
