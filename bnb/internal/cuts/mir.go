package cuts

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// Mixed-integer rounding, or MIR (Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001).
// With the row divided by δ and f the fraction of its side,
//
//	Σ (⌊aⱼ⌋ + max(0, fⱼ-f)/(1-f))·yⱼ + Σ cₖsₖ/(1-f) ≤ ⌊side⌋.

const (
	// minFraction keeps f off 0 and 1, where round-off decides the cut.
	minFraction = 0.002
	// maxQuotient keeps side/δ where its fraction is accurate.
	maxQuotient = 1e7
	// minDelta is the least divisor tried.
	minDelta = 1e-5
	// The search tries so many divisors and so many complements.
	maxDeltas      = 8
	maxComplements = 12
)

// chooseRounding returns the best divisor and its efficacy. It changes the
// terms' bounds only if the result beats toBeat.
func (g *generator) chooseRounding(toBeat float64) (delta, efficacy float64) {
	value, squares := g.continuousPart()
	try := func(d float64) bool {
		e := g.roundingEfficacy(d, value, squares, efficacy)
		if e <= efficacy*(1+1e-6) {
			return false
		}
		delta, efficacy = d, e
		return true
	}
	for _, d := range g.candidateDeltas() {
		try(d)
	}
	if efficacy == 0 {
		return 0, 0
	}
	for first, divisor := delta, 2.0; divisor <= 8; divisor *= 2 {
		try(first / divisor)
	}
	if efficacy <= toBeat {
		return delta, efficacy
	}
	tries := 0
	for _, k := range g.offBound {
		if t := &g.integers[k]; tries < maxComplements && t.width < maxQuotient {
			tries++
			side := g.side
			if g.complement(t); !try(delta) {
				g.complement(t)
				g.side = side
			}
		}
	}
	return delta, efficacy
}

// candidateDeltas returns the coefficients of the integers off their bounds, and one beyond them all.
func (g *generator) candidateDeltas() []float64 {
	g.deltas = g.deltas[:0]
	largest := 0.0
	for _, k := range g.offBound {
		t := &g.integers[k]
		size := math.Abs(t.coef)
		if t.width-t.at <= atBound || size < minDelta {
			continue
		}
		largest = max(largest, size)
		same := func(d float64) bool { return math.Abs(d-size) <= 1e-6*size }
		if len(g.deltas) < maxDeltas && !slices.ContainsFunc(g.deltas, same) {
			g.deltas = append(g.deltas, size)
		}
	}
	if largest > 0 {
		g.deltas = append(g.deltas, largest+1)
		if !slices.Contains(g.deltas, 1) {
			g.deltas = append(g.deltas, 1)
		}
	}
	return g.deltas
}

// roundedCoef serves only to rate a rounding.
func roundedCoef(a, f, stretch float64) float64 {
	down := math.Floor(a)
	if excess := a - down - f; excess > 0 {
		return down + excess*stretch
	}
	return down
}

// roundingEfficacy leaves out of the norm the positive terms on their bound, which only strengthen the cut.
// It returns 0 as soon as the terms off their bound show that it cannot pass toBeat.
func (g *generator) roundingEfficacy(delta, continuousValue, continuousSquares, toBeat float64) float64 {
	scale := 1 / delta
	side := g.side * scale
	f := side - math.Floor(side)
	if f < minFraction || f > 1-minFraction || math.Abs(side) > maxQuotient {
		return 0
	}
	g.Work += int64(3 * len(g.offBound))
	stretch := 1 / (1 - f)
	violation := continuousValue*scale*stretch - math.Floor(side)
	squares := continuousSquares * scale * scale * stretch * stretch
	for _, k := range g.offBound {
		if t := &g.integers[k]; t.coef < 0 || t.at > atBound {
			coef := roundedCoef(t.coef*scale, f, stretch)
			violation += coef * t.at
			squares += coef * coef
		}
	}
	if violation <= atBound || violation*violation < toBeat*toBeat*squares {
		return 0
	}
	g.Work += int64(2 * len(g.resting))
	for _, a := range g.resting {
		coef := roundedCoef(a*scale, f, stretch)
		squares += coef * coef
	}
	if squares == 0 {
		return 0
	}
	return violation / math.Sqrt(squares)
}

// round replaces the row by its rounding.
func (g *generator) round(delta float64) {
	side := safe.DivUp(g.side, delta)
	g.side = math.Floor(side)
	rest := safe.AddDown(g.side+1, -side) // 1-f
	for k := range g.integers {
		t := &g.integers[k]
		// In this form nothing cancels, so a tiny coefficient keeps its digits.
		a := safe.DivDown(t.coef, delta)
		up := math.Ceil(a)
		if t.coef = math.Floor(a); up-a < rest {
			t.coef = max(t.coef, safe.AddDown(up, safe.DivDown(safe.AddDown(a, -up), rest)))
		}
	}
	for k := range g.continuous {
		t := &g.continuous[k]
		t.coef = safe.DivDown(safe.DivDown(t.coef, delta), rest)
	}
}
