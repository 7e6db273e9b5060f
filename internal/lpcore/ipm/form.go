package ipm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

// form is the scaled problem that the method works on:
//
//	minimise cᵀx subject to Ax = b, x[free:] ≥ 0 and x[boxed:] ≤ u.
//
// Its variables are the columns and the row activities that are not fixed,
// each measured from one of its bounds.
type form struct {
	a           sparse.Matrix
	b, c, u     []float64
	free, boxed int

	// Variable k stands for number source[k] of the problem, whose value is origin[k] + unit[k]·x[k].
	source       []int32
	origin, unit []float64
	// Row i is off by rowUnit[i] for each unit of residual, and the objective is offset + costUnit·cᵀx.
	rowUnit          []float64
	offset, costUnit float64
	primalUnit       float64 // the factor that all units share

}

// The kinds of variable, in the order in which the form holds them.
const (
	freeKind = iota
	halfKind
	boxedKind
	fixedKind
)

func kindOf(lower, upper float64) int {
	switch {
	case lower == upper:
		return fixedKind
	case infinite(lower) && infinite(upper):
		return freeKind
	case infinite(lower) || infinite(upper):
		return halfKind
	default:
		return boxedKind
	}
}

// load rebuilds the form for the problem's present bounds, in the old storage.
func (f *form) load(p *Problem, s *system) {
	f.reserve(p.cols()+p.rows(), len(s.scaled.Index)+p.rows())
	f.b, f.rowUnit, f.offset = reuse.Zeroed(f.b, p.rows()), reuse.Zeroed(f.rowUnit, p.rows()), p.Offset
	for kind := range fixedKind + 1 {
		for _, j := range s.order {
			if lower, upper := p.bounds(int(j)); kindOf(lower, upper) == kind {
				f.add(p, s, int(j), kind)
			}
		}
		switch kind {
		case freeKind:
			f.free = len(f.c)
		case halfKind:
			f.boxed = len(f.c)
		}
	}
	floats.Mul(f.b, s.rowScale)
	f.normalize(s)
}

// reserve empties the form and makes room.
func (f *form) reserve(variables, entries int) {
	f.a.Reset()
	f.a.Index, f.a.Value = slices.Grow(f.a.Index, entries), slices.Grow(f.a.Value, entries)
	f.a.Start, f.source = slices.Grow(f.a.Start, variables), slices.Grow(f.source[:0], variables)
	for _, v := range []*[]float64{&f.c, &f.u, &f.origin, &f.unit} {
		*v = slices.Grow((*v)[:0], variables)
	}
}

func (f *form) add(p *Problem, s *system, j, kind int) {
	lower, upper := p.bounds(j)
	// The nearer bound to zero loses the fewest digits.
	origin, sign := lower, 1.0
	if kind == freeKind {
		origin = 0
	} else if math.Abs(upper) < math.Abs(lower) {
		origin, sign = upper, -1
	}
	row := j - p.cols()
	if row >= 0 {
		f.b[row] += origin
	} else if origin != 0 {
		addColumn(f.b, &p.Columns, j, -origin)
		f.offset += p.Cost[j] * origin
	}
	if kind == fixedKind {
		return
	}
	var unit, cost float64
	if row >= 0 {
		unit = sign / s.rowScale[row]
		f.a.Push(int32(row), -sign)
		f.a.EndLine()
	} else {
		unit, cost = sign*s.colScale[j], p.Cost[j]
		f.a.Append(s.scaled.Line(j))
		if sign < 0 {
			_, value := f.a.Line(len(f.c))
			floats.Scale(-1, value)
		}
	}
	f.c, f.source = append(f.c, cost*unit), append(f.source, int32(j))
	f.origin, f.unit = append(f.origin, origin), append(f.unit, unit)
	if kind == boxedKind {
		f.u = append(f.u, (upper-lower)/math.Abs(unit))
	}
}

// normalize brings the typical entry of b and u, and that of c, to size 1.
func (f *form) normalize(s *system) {
	// Smaller numbers are mostly what round-off left of a zero.
	const dust = 1e-11
	primal, dual := powerOfTwo(typicalSize(dust, f.b, f.u)), powerOfTwo(typicalSize(dust, f.c))
	floats.Scale(1/primal, f.b)
	floats.Scale(1/primal, f.u)
	floats.Scale(primal, f.unit)
	floats.Scale(1/dual, f.c)
	for i, scale := range s.rowScale {
		f.rowUnit[i] = primal / scale
	}
	f.primalUnit, f.costUnit = primal, primal*dual
}

// typicalSize is near the geometric mean of the magnitudes above zero, or 1 if there is none.
func typicalSize(zero float64, lists ...[]float64) float64 {
	sum, count := 0.0, 0.0
	for _, values := range lists {
		for _, x := range values {
			if math.Abs(x) > zero {
				sum, count = sum+math.Logb(x*math.Sqrt2), count+1
			}
		}
	}
	return math.Exp2(sum / max(count, 1))
}

// values returns the columns of the problem at x, or for tau = 0 their direction along x.
func (f *form) values(p *Problem, x []float64, tau float64) []float64 {
	values := make([]float64, p.cols())
	if tau != 0 {
		copy(values, p.ColLower)
	}
	for k, j := range f.source {
		if int(j) < len(values) {
			values[j] = tau*f.origin[k] + f.unit[k]*x[k]
		}
	}
	return values
}

// duals returns the duals of the problem for those of the form.
func (f *form) duals(y []float64) []float64 {
	duals := make([]float64, len(y))
	for i, unit := range f.rowUnit {
		duals[i] = y[i] * f.costUnit / unit
	}
	return duals
}
