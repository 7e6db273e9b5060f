package ranking

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// region is a box of the integer columns, less one point that is ranked already.
type region struct {
	// parent is nil for the whole model. Otherwise the box is the parent's, with col from lower to upper.
	parent       *region
	col          int
	lower, upper float64

	excluded *mip.Solution
	// best is nil until the region is solved. No point of it beats bound, in the sense that is minimised.
	best  *mip.Solution
	bound float64
	// number orders regions with equal bounds.
	number int
}

// split parts a solved region between its excluded and its best point, so that each half excludes one of them.
func (r *region) split(m *mip.Model) [2]*region {
	low, high, col := r.excluded, r.best, 0
	for !m.Integer[col] || low.Values[col] == high.Values[col] {
		col++
	}
	if low.Values[col] > high.Values[col] {
		low, high = high, low
	}
	at := low.Values[col]
	return [2]*region{
		{parent: r, col: col, lower: math.Inf(-1), upper: at, excluded: low, bound: r.bound},
		{parent: r, col: col, lower: at + 1, upper: math.Inf(1), excluded: high, bound: r.bound},
	}
}

// model returns m within the region, or nil if that holds no other point. Columns that it adds follow m's own.
func (r *region) model(m *mip.Model) (*mip.Model, error) {
	lower, upper := slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for at := r; at.parent != nil; at = at.parent {
		lower[at.col], upper[at.col] = max(lower[at.col], at.lower), min(upper[at.col], at.upper)
	}
	b := m.Builder()
	// Each move is 0 at the excluded point, and at least 1 if its column has left that.
	var moves []mip.Term
	least := 1.0
	for j, integer := range m.Integer {
		v, value := mip.Var(j), r.excluded.Values[j]
		b.SetBounds(v, lower[j], upper[j])
		switch canFall, canRise := value-1 >= lower[j]-slack, value+1 <= upper[j]+slack; {
		case !integer || !canFall && !canRise:
		case canFall && canRise || math.Abs(value) > maxSummed:
			if canFall {
				moves = append(moves, moved(b, mip.AtMost(value-1, v.Times(1))))
			}
			if canRise {
				moves = append(moves, moved(b, mip.AtLeast(value+1, v.Times(1))))
			}
		case canRise:
			moves, least = append(moves, v.Times(1)), least+value
		default:
			moves, least = append(moves, v.Times(-1)), least-value
		}
	}
	if len(moves) == 0 {
		return nil, nil
	}
	b.AtLeast("", least, moves...)
	return b.Model()
}

const (
	// slack is by how much a bound may miss an integer and still admit it.
	slack = 1e-6
	// A larger value than maxSummed is not added to others, where it would drown their units.
	maxSummed = 1e6
)

// moved returns a new binary that can be 1 only where the row holds.
func moved(b *mip.Builder, row mip.Row) mip.Term {
	binary := b.Binary("", 0)
	b.Indicator("", binary, 1, row)
	return binary.Times(1)
}
