package audit

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// exactChoices is the most combinations of ways to meet a model's logical constraints that are
// enumerated. Each may cost the oracle a search of its own.
const exactChoices = 2000

// hasFewChoices reports whether the logical constraints of m can be enumerated.
func hasFewChoices(m *mip.Model) bool {
	choices := float64(1)
	for _, set := range m.SOS {
		choices *= float64(max(len(set.Members)-set.Order+1, 1))
	}
	for range len(m.Indicators) + len(m.Semicontinuous) {
		choices *= 2
	}
	return choices <= exactChoices
}

// withoutLogical removes a range of the logical constraints, counted as sets, indicators, semicontinuous columns.
func withoutLogical(m *mip.Model, from, to int) *mip.Model {
	c := withNames(m)
	sets, both := len(m.SOS), len(m.SOS)+len(m.Indicators)
	c.SOS = withoutOverlap(c.SOS, from, to)
	c.Indicators = withoutOverlap(c.Indicators, from-sets, to-sets)
	c.Semicontinuous = withoutOverlap(c.Semicontinuous, from-both, to-both)
	return c
}

// withoutOverlap is without, for a range that may reach past the ends of s.
func withoutOverlap[T any](s []T, from, to int) []T {
	return without(s, min(max(from, 0), len(s)), min(max(to, 0), len(s)))
}

// removal is the leaving of all but the kept columns of a model, each fixed at its value in a point.
type removal struct {
	kept subset
	at   []float64
}

// place returns the index of v afterwards, and whether it stays.
func (r removal) place(v mip.Var) (mip.Var, bool) { return mip.Var(r.kept[v]), r.kept[v] != dropped }

// fromLogical takes the columns out of m's logical constraints, which get storage of their own.
// An indicator goes with its binary.
func (r removal) fromLogical(m *mip.Model) {
	sets, indicators, semicontinuous := m.SOS, m.Indicators, m.Semicontinuous
	m.SOS, m.Indicators, m.Semicontinuous = nil, nil, nil
	for _, set := range sets {
		if set = r.fromSet(set); len(set.Members) > 0 {
			m.SOS = append(m.SOS, set)
		}
	}
	for _, c := range indicators {
		if binary, stays := r.place(c.If); stays {
			m.Indicators = append(m.Indicators, mip.Indicator{If: binary, Value: c.Value, Then: r.fromRow(c.Then)})
		}
	}
	for _, c := range semicontinuous {
		if v, stays := r.place(c.Var); stays {
			m.Semicontinuous = append(m.Semicontinuous, mip.Semicontinuous{Var: v, Lower: c.Lower, Upper: c.Upper})
		}
	}
}

// fromSet drops the weights too, since the members' order says all that they do.
func (r removal) fromSet(set mip.SOS) mip.SOS {
	rest := mip.SOS{Name: set.Name, Order: set.Order}
	for _, member := range set.Members {
		if v, stays := r.place(member); stays {
			rest.Members = append(rest.Members, v)
		}
	}
	return rest
}

func (r removal) fromRow(row mip.Row) mip.Row {
	rest := mip.Row{Name: row.Name, Lower: row.Lower, Upper: row.Upper}
	for _, term := range row.Terms {
		if v, stays := r.place(term.Var); stays {
			rest.Terms = append(rest.Terms, v.Times(term.Coef))
		} else {
			constant := term.Coef * r.at[term.Var]
			rest.Lower, rest.Upper = difference(rest.Lower, constant), difference(rest.Upper, constant)
		}
	}
	return rest
}

// nameLogical gives a shallow copy of a model its own sets and indicators, each with a name.
func nameLogical(m *mip.Model) {
	m.SOS, m.Indicators = slices.Clone(m.SOS), slices.Clone(m.Indicators)
	for k := range m.SOS {
		m.SOS[k].Name = m.SOSName(k)
	}
	for k := range m.Indicators {
		m.Indicators[k].Then.Name = m.IndicatorName(k)
	}
}
