package testmodel

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Alternatives returns, for each logical constraint, the ways to meet it. Each way is a list of rows.
func Alternatives(m *mip.Model) (constraints [][][]mip.Row) {
	at := func(v mip.Var, value float64) mip.Row { return mip.Equal(value, v.Times(1)) }
	for _, set := range m.SOS {
		var ways [][]mip.Row
		for first := 0; first == 0 || first+set.Order <= len(set.Members); first++ {
			var zeros []mip.Row
			for k, v := range set.Members {
				if k < first || k >= first+set.Order {
					zeros = append(zeros, at(v, 0))
				}
			}
			ways = append(ways, zeros)
		}
		constraints = append(constraints, ways)
	}
	for _, c := range m.Indicators {
		constraints = append(constraints, [][]mip.Row{{at(c.If, float64(1-c.Value))}, {at(c.If, float64(c.Value)), c.Then}})
	}
	for _, c := range m.Semicontinuous {
		constraints = append(constraints, [][]mip.Row{{at(c.Var, 0)}, {mip.Between(c.Lower, c.Upper, c.Var.Times(1))}})
	}
	return constraints
}

// enumerateLogical solves a model without logical constraints for each choice of ways to meet them.
// It leaves out the choices that go on from one with no better point.
func (o Oracle) enumerateLogical(ctx context.Context, m *mip.Model) *enumeration {
	all := &enumeration{}
	var choose func(part *mip.Model, rest [][][]mip.Row)
	choose = func(part *mip.Model, rest [][][]mip.Row) {
		if all.hasRay || ctx.Err() != nil {
			return
		}
		e := o.enumerate(ctx, part)
		improves := e.best.finite && (e.hasRay || !all.best.finite || e.best.at.compare(all.best.at) < 0)
		switch {
		case len(rest) == 0:
			if all.gaveUp = all.gaveUp || e.gaveUp; improves {
				all.best, all.point, all.hasRay = e.best, e.point, e.hasRay
			}
		case improves || e.gaveUp:
			for _, rows := range rest[0] {
				choose(withRows(part, rows), rest[1:])
			}
		}
	}
	linear := m.Relaxation()
	linear.Integer = m.Integer
	choose(linear, Alternatives(m))
	all.gaveUp = all.gaveUp || ctx.Err() != nil
	return all
}

// withRows returns m with more rows. Those of one column with the coefficient 1 become bounds.
func withRows(m *mip.Model, rows []mip.Row) *mip.Model {
	m = m.Clone()
	isBound := func(row mip.Row) bool { return len(row.Terms) == 1 && row.Terms[0].Coef == 1 }
	for _, row := range rows {
		if isBound(row) {
			j := row.Terms[0].Var
			m.ColLower[j], m.ColUpper[j] = math.Max(m.ColLower[j], row.Lower), math.Min(m.ColUpper[j], row.Upper)
		}
	}
	if rows = slices.DeleteFunc(slices.Clone(rows), isBound); len(rows) == 0 {
		return m
	}
	b := m.Builder()
	for _, row := range rows {
		b.Add(row)
	}
	return build(b)
}
