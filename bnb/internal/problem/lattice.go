package problem

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

const (
	// StepMargin is the share of a step by which a bound must pass a value of the lattice to exclude it.
	StepMargin = 0.01
	// A cost may miss its multiple of the step by costError of itself, as a decimal does once it is read and scaled.
	// Over their columns' ranges such costs may together move the objective by driftShare of a step, and other costs by costError of one.
	costError, driftShare = 4 * safe.Epsilon, StepMargin / 4
)

// Lattice holds the values Offset + k·Step that an objective over integers can take.
// The zero Lattice says nothing.
type Lattice struct {
	Offset, Step float64
	// Exact is set if the costs are integers. Otherwise the values are right but for round-off.
	Exact bool
}

// LatticeOf returns the lattice of m's objective, when the columns marked in integral take integer values.
func LatticeOf(m *mip.Model, integral []bool) Lattice {
	var costs []float64
	for j, c := range m.Cost {
		if c != 0 && !integral[j] {
			return Lattice{}
		}
		if c != 0 {
			costs = append(costs, c)
		}
	}
	if !slices.ContainsFunc(costs, func(c float64) bool { return !isIntegral(c) }) {
		return Lattice{m.Offset, max(gcd(costs), 1), isIntegral(m.Offset)}
	}
	scale := IntegralScale(costs)
	if scale == 0 {
		return Lattice{}
	}
	if !staysOnSteps(m, scale) {
		return Lattice{}
	}
	return Lattice{Offset: m.Offset, Step: 1 / scale}
}

// staysOnSteps reports whether m's objective stays near the multiples of 1/scale, though its costs miss them.
func staysOnSteps(m *mip.Model, scale float64) bool {
	step, reach := 1/scale, lpcore.Reach(m)
	var decimalDrift, otherDrift float64
	for j, c := range m.Cost {
		miss, size := math.Abs(math.FMA(-math.Round(c*scale), step, c)), max(math.Abs(m.ColLower[j]), math.Abs(m.ColUpper[j]))
		if miss > costError*math.Abs(c) {
			otherDrift += miss * size
		} else {
			decimalDrift += miss * min(size, reach)
		}
	}
	return decimalDrift <= driftShare*step && otherDrift <= costError*step
}

func gcd(values []float64) float64 {
	divisor := 0.0
	for _, v := range values {
		for v = math.Abs(v); v != 0 && divisor != 1; {
			divisor, v = v, math.Mod(divisor, v)
		}
	}
	return divisor
}

// Ceil raises a bound to the next value of the lattice.
func (l Lattice) Ceil(bound float64) float64 {
	if l.Step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	steps := safe.DivDown(safe.AddDown(bound, -l.Offset), l.Step)
	return max(bound, l.at(math.Ceil(steps-StepMargin/2)).Lower())
}

// Below returns a cutoff that keeps each value of the lattice below limit, and no other. It is at most limit.
func (l Lattice) Below(limit float64) float64 {
	if l.Step == 0 || math.IsInf(limit, 0) {
		return limit
	}
	steps := safe.DivUp(safe.AddUp(limit, -l.Offset), l.Step)
	if math.Abs(steps) > safe.MaxInteger {
		return limit
	}
	last := l.at(math.Ceil(steps) - 1)
	value := last.Upper()
	return min(limit, value+StepMargin*l.Step)
}

func (l Lattice) at(steps float64) safe.Sum {
	value := safe.Of(l.Offset)
	value.AddProduct(steps, l.Step)
	return value
}
