package mip

import (
	"math"
	"slices"
)

// SOS is a special ordered set. Of its members at most Order are nonzero, and those are next to each other.
type SOS struct {
	// Name may be empty.
	Name string
	// Order is 1 or 2.
	Order int
	// Members are distinct columns, in the set's order.
	Members []Var
	// Weights is nil, or has for each member the number that gave it its place. They never fall.
	Weights []float64
}

// Indicator is a row that holds only where a binary column has a given value.
type Indicator struct {
	// If is an integer column within [0, 1]. The row holds where it is Value, 0 or 1.
	If    Var
	Value int
	// Then has no column twice. Its name is the constraint's.
	Then Row
}

// Semicontinuous says that a column is 0, or lies from Lower to Upper. An integer column
// is then semi-integer. The column's own bounds hold too, so they should admit 0.
type Semicontinuous struct {
	Var          Var
	Lower, Upper float64
}

// NumLogical returns the number of logical constraints: sets, indicators and semicontinuous columns.
func (m *Model) NumLogical() int { return len(m.SOS) + len(m.Indicators) + len(m.Semicontinuous) }

// cloneLogical gives m its own copy of its logical constraints.
func (m *Model) cloneLogical() {
	m.SOS, m.Indicators, m.Semicontinuous = slices.Clone(m.SOS), slices.Clone(m.Indicators), slices.Clone(m.Semicontinuous)
	for k := range m.SOS {
		set := &m.SOS[k]
		set.Members, set.Weights = slices.Clone(set.Members), slices.Clone(set.Weights)
	}
	for k := range m.Indicators {
		row := &m.Indicators[k].Then
		row.Terms = slices.Clone(row.Terms)
	}
}

// SOSName returns the name of set k, or "SOS" and its index if it has none.
func (m *Model) SOSName(k int) string { return nameOr(m.SOS[k].Name, "SOS", k) }

// IndicatorName returns the name of indicator k, or "IND" and its index if it has none.
func (m *Model) IndicatorName(k int) string { return nameOr(m.Indicators[k].Then.Name, "IND", k) }

// heaviest returns the place of the first of the Order neighbours that hold most of x.
func (s SOS) heaviest(x []float64) (first int) {
	most := 0.0
	for k, v := range s.Members {
		size := math.Abs(x[v])
		if s.Order == 2 && k+1 < len(s.Members) {
			size += math.Abs(x[s.Members[k+1]])
		}
		if size > most {
			first, most = k, size
		}
	}
	return first
}

func (c Indicator) isActive(x []float64) bool { return math.Round(x[c.If]) == float64(c.Value) }

// isNearerZero reports whether v is nearer to 0 than to the range.
func (c Semicontinuous) isNearerZero(v float64) bool {
	return c.Lower > c.Upper || math.Abs(v) < max(c.Lower-v, v-c.Upper)
}

// holdLogical narrows the bounds of fixed to the choices that x makes in m's logical constraints.
// It returns the rows that x turns on.
func (m *Model) holdLogical(fixed *Model, x []float64) (active []Row) {
	narrow := func(v Var, lower, upper float64) {
		fixed.ColLower[v], fixed.ColUpper[v] = max(fixed.ColLower[v], lower), min(fixed.ColUpper[v], upper)
	}
	for _, set := range m.SOS {
		first := set.heaviest(x)
		for k, v := range set.Members {
			if k < first || k >= first+set.Order {
				narrow(v, 0, 0)
			}
		}
	}
	for _, c := range m.Semicontinuous {
		if c.isNearerZero(x[c.Var]) {
			narrow(c.Var, 0, 0)
		} else {
			narrow(c.Var, c.Lower, c.Upper)
		}
	}
	for _, c := range m.Indicators {
		if c.isActive(x) {
			active = append(active, c.Then)
		}
	}
	return active
}
