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
	coef, side, ok := lift(l, value[at], side, s.greatestRest(index, value, at))
	if !ok {
		return
	}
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

// greatestRest returns the greatest value of a row in the domain, without its entry at a place.
func (s *strengthener) greatestRest(index []int32, value []float64, at int) (rest safe.Sum) {
	for p, j := range index {
		switch {
		case p == at:
		case value[p] < 0:
			rest.AddProduct(value[p], s.domain.Lower[j])
		default:
			rest.AddProduct(value[p], s.domain.Upper[j])
		}
	}
	return rest
}

// lift returns the coefficient of l's column and the side with which a row is tight
// where l is true and its other terms add up to rest. Where l is false the row stays as it is.
// The new numbers come from rest itself, since the gap has lost its last digits to a big-M.
func lift(l clique.Literal, coef, side float64, rest safe.Sum) (newCoef, newSide float64, ok bool) {
	// spare is the slack that the row would have where l is true, if the column left it.
	var spare float64
	if l.One() {
		room := rest.Neg()
		room.Add(side)
		newCoef, newSide = roundDown(room.Lower(), 1), side
		spare = newCoef
	} else {
		newSide = roundUp(rest.Upper(), 1)
		change := safe.Of(coef)
		change.Add(-side)
		change.Add(newSide)
		newCoef = change.Lower()
		spare = -newCoef
	}
	if math.Abs(newCoef) >= minCoefficient {
		return newCoef, newSide, true
	}
	// The column leaves the row if the gap allows, rather than stay with a tiny coefficient.
	return 0, safe.AddUp(side, -coef*(1-l.Value())), spare >= -maxPadding
}
