package census

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// Round-off in a number beyond tooLarge passes the LP tolerance of 1e-7.
	tooLarge = 1e9
	// A coefficient below tooSmall is near what the solver takes for zero.
	tooSmall = 1e-8
	// Coefficients further apart than tooWide leave few digits in a sum.
	tooWide = 1e9
	// An integer column within 1e-6 of 0 moves a row by 1 or more if its coefficient reaches bigM.
	bigM = 1e6
)

// Range spans the magnitudes of some numbers, zeros and infinities left out.
// Both ends are 0 if no number is left.
type Range struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

func (r *Range) add(values []float64) {
	for _, v := range values {
		if v = math.Abs(v); v == 0 || math.IsInf(v, 0) {
			continue
		}
		if r.Min == 0 || v < r.Min {
			r.Min = v
		}
		if v > r.Max {
			r.Max = v
		}
	}
}

func (r Range) String() string {
	if r.Max == 0 {
		return "none"
	}
	return fmt.Sprintf("%.3g to %.3g", r.Min, r.Max)
}

// Ranges holds the ranges of a model's numbers.
type Ranges struct {
	Coefficients        Range `json:"coefficients"`
	IntegerCoefficients Range `json:"integer_coefficients"`
	Costs               Range `json:"costs"`
	Bounds              Range `json:"bounds"`
	Sides               Range `json:"sides"`
}

// RangesOf measures a valid model.
func RangesOf(m *mip.Model) Ranges {
	var r Ranges
	r.Coefficients.add(m.Matrix.Value)
	r.Costs.add(m.Cost)
	r.Bounds.add(m.ColLower)
	r.Bounds.add(m.ColUpper)
	r.Sides.add(m.RowLower)
	r.Sides.add(m.RowUpper)
	for j, integer := range m.Integer {
		if integer {
			_, values := m.Column(j)
			r.IntegerCoefficients.add(values)
		}
	}
	r.addLogical(m)
	return r
}

// addLogical counts an indicator's row as a row, and a semicontinuous column's range as bounds.
func (r *Ranges) addLogical(m *mip.Model) {
	for _, c := range m.Indicators {
		r.Sides.add([]float64{c.Then.Lower, c.Then.Upper})
		for _, term := range c.Then.Terms {
			r.Coefficients.add([]float64{term.Coef})
			if m.Integer[term.Var] {
				r.IntegerCoefficients.add([]float64{term.Coef})
			}
		}
	}
	for _, c := range m.Semicontinuous {
		r.Bounds.add([]float64{c.Lower, c.Upper})
	}
}

// Warnings returns a sentence for each range that invites numerical trouble.
func (r Ranges) Warnings() []string {
	warnings := []string{}
	warnIf := func(condition bool, format string, args ...any) {
		if condition {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	a := r.Coefficients
	warnIf(a.Max > tooLarge || a.Max > 0 && (a.Min < tooSmall || a.Max > tooWide*a.Min),
		"coefficients run from %s, which invites numerical trouble; consider other units", a)
	warnIf(r.IntegerCoefficients.Max >= bigM,
		"an integer column has a coefficient of %.3g; if it is a big-M, use the smallest that is valid", r.IntegerCoefficients.Max)
	warnIf(r.Costs.Max > tooLarge, "costs reach %.3g, which invites numerical trouble; consider other units", r.Costs.Max)
	warnIf(r.Bounds.Max > tooLarge, "bounds reach %.3g; leave out a bound that only stands for infinity", r.Bounds.Max)
	warnIf(r.Sides.Max > tooLarge, "sides reach %.3g, which invites numerical trouble; consider other units", r.Sides.Max)
	return warnings
}
