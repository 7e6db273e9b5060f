package mip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Semicontinuous adds a column that is 0, or takes any value from lower to upper. upper may be infinite.
func (b *Builder) Semicontinuous(name string, lower, upper, cost float64) Var {
	return b.semicontinuous(name, lower, upper, cost, false)
}

// SemiInteger adds a column that is 0, or takes the integers from lower to upper.
func (b *Builder) SemiInteger(name string, lower, upper, cost float64) Var {
	return b.semicontinuous(name, lower, upper, cost, true)
}

func (b *Builder) semicontinuous(name string, lower, upper, cost float64, integer bool) Var {
	v := b.column(name, min(lower, 0), max(upper, 0), cost, integer)
	b.model.Semicontinuous = append(b.model.Semicontinuous, Semicontinuous{v, widen(lower), widen(upper)})
	return v
}

// SOS1 lets at most one of the members be nonzero.
func (b *Builder) SOS1(name string, members ...Var) {
	b.model.SOS = append(b.model.SOS, SOS{Name: name, Order: 1, Members: slices.Clone(members)})
}

// SOS2 lets at most two of the members be nonzero, and only two that are next to each other.
func (b *Builder) SOS2(name string, members ...Var) {
	b.model.SOS = append(b.model.SOS, SOS{Name: name, Order: 2, Members: slices.Clone(members)})
}

// Indicator adds a row that holds only where a binary column has the value, 0 or 1.
// It is no row of the model's matrix. Terms in the same column are added together.
func (b *Builder) Indicator(name string, binary Var, value int, row Row) {
	then := Row{Name: cmp.Or(name, row.Name), Lower: widen(row.Lower), Upper: widen(row.Upper)}
	place := map[Var]int{}
	for _, term := range row.Terms {
		if k, seen := place[term.Var]; seen {
			then.Terms[k].Coef += term.Coef
		} else {
			place[term.Var], then.Terms = len(then.Terms), append(then.Terms, term)
		}
	}
	then.Terms = slices.DeleteFunc(then.Terms, func(term Term) bool { return term.Coef == 0 })
	b.model.Indicators = append(b.model.Indicators, Indicator{If: binary, Value: value, Then: then})
}

// Piecewise adds and returns a column y = f(x) with this cost. The function f joins the points
// (xs[k], ys[k]) by straight lines, and x stays within their range. xs must not fall;
// where it repeats, y may take any value of the jump.
//
// The weights of the points are the columns name_0, name_1 and so on, which form the
// set name_sos. The rows name_sum, name_x and name_y tie them to x and y.
func (b *Builder) Piecewise(name string, x Var, xs, ys []float64, cost float64) (y Var) {
	y = b.Continuous(name, math.Inf(-1), math.Inf(1), cost)
	if err := validatePoints(xs, ys); err != nil {
		b.fail(fmt.Errorf("piecewise function %q: %w", name, err))
		return y
	}
	part := func(suffix string) string {
		if name == "" {
			return ""
		}
		return name + suffix
	}
	weights := b.Reals(name, 0, 1, make([]float64, len(xs)))
	b.Equal(part("_sum"), 1, Sum(weights...)...)
	b.Equal(part("_x"), 0, append(Dot(xs, weights), x.Times(-1))...)
	b.Equal(part("_y"), 0, append(Dot(ys, weights), y.Times(-1))...)
	b.SOS2(part("_sos"), weights...)
	return y
}

func validatePoints(xs, ys []float64) error {
	switch {
	case len(xs) != len(ys):
		return fmt.Errorf("there are %d xs and %d ys", len(xs), len(ys))
	case len(xs) == 0:
		return errors.New("there is no point")
	case !slices.IsSorted(xs):
		return errors.New("the xs are not in rising order")
	}
	return nil
}
