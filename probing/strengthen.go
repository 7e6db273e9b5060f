package probing

import (
	"math"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// Longer rows are seldom left slack by one literal, and cost a scan for each of theirs.
	maxStrengthenedLength = 200
	// minGap is the least change, relative to the coefficient, that is worth making.
	minGap = 1e-3
	// maxMagnitude is the size of a row's terms past which round-off in a gap nears the tolerance.
	maxMagnitude = 1e8
)

// strengthener lifts coefficients. If a·x ≤ b has the slack g wherever the
// literal l is true, then a·x + g·l ≤ b holds too, and implies the row.
type strengthener struct {
	domain *domain.Domain
	model  *mip.Model
	// rows and sides hold the rows as strengthened so far, each turned into a·x ≤ side.
	rows  sparse.Matrix
	sides []float64
	found []Strengthening
}

func newStrengthener(d *domain.Domain, m *mip.Model) strengthener {
	columns := sparse.Matrix(m.Matrix)
	s := strengthener{domain: d, model: m, rows: columns.Transpose(m.NumRows()), sides: make([]float64, m.NumRows())}
	for i := range s.sides {
		s.sides[i] = m.RowUpper[i]
		if math.IsInf(m.RowUpper[i], 1) {
			s.sides[i] = -m.RowLower[i]
			_, value := s.rows.Line(i)
			for p := range value {
				value[p] = -value[p]
			}
		}
	}
	return s
}

func finiteSides(m *mip.Model, i int32) (count int32) {
	if !math.IsInf(m.RowLower[i], -1) {
		count++
	}
	if !math.IsInf(m.RowUpper[i], 1) {
		count++
	}
	return count
}

// try looks at the rows of l's column, with l true and propagated.
func (s *strengthener) try(l clique.Literal) {
	rows, _ := s.model.Column(int(l.Col()))
	for _, i := range rows {
		if finiteSides(s.model, i) == 1 && s.rows.Len(int(i)) <= maxStrengthenedLength {
			s.tryRow(i, l)
		}
	}
}

func (s *strengthener) tryRow(i int32, l clique.Literal) {
	d := s.domain
	index, value := s.rows.Line(int(i))
	d.Work += int64(len(index))
	gap, magnitude, at := s.sides[i], 0.0, 0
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
	if !(magnitude < maxMagnitude) || gap < minGap*max(1, math.Abs(value[at])) {
		return
	}
	gap = roundDown(gap)
	if l.One() {
		value[at] += gap
	} else {
		value[at] -= gap
		s.sides[i] -= gap
	}
	sign := 1.0
	if math.IsInf(s.model.RowUpper[i], 1) {
		sign = -1
	}
	s.found = append(s.found, Strengthening{i, l.Col(), sign * value[at], sign * s.sides[i]})
}
