package prover

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/sparse"
)

const (
	// The side's fraction must be leastFraction from an integer, or the multipliers would be huge.
	leastFraction = 0.005
	// A coefficient of a sum of rows below noise counts as 0, and none of a split may pass largestDirection.
	noise, largestDirection = 1e-11, 1e9
	// At most maxDivisors are tried on one sum.
	maxDivisors = 8
)

// mir makes mixed-integer rounding cuts from sums of the LP's rows.
//
// The variables are the columns and the rows' activities. A sum of rows is an identity in them, and so in their distances
// z ≥ 0 from one end each: Σ t·z = τ. With p = t rounded on the integers, Σ p·z ≤ ⌊τ⌋ or ≥ ⌊τ⌋ + 1. Either way Σ γ·z ≥ 1,
// where f is the fraction of τ, and γ = max((t − p)/f, (p − t)/(1 − f)).
type mir struct {
	lp *relaxation
	// By variable.
	ends        [2][]float64
	value, norm []float64
	integral    []bool

	terms           []term
	form, direction *sparse.Accumulator
}

// term is coef times a variable, which is measured from one of its ends.
type term struct {
	variable int32
	coef     float64
	end      end
}

func newMIR(lp *relaxation) *mir {
	n := lp.NumCols()
	m := &mir{lp: lp, value: slices.Concat(lp.Values(), lp.RowActivities()), integral: slices.Clone(lp.problem.Integer)}
	m.form, m.direction, m.norm = sparse.NewAccumulator(n), sparse.NewAccumulator(n), slices.Repeat([]float64{1}, n)
	for j := range int32(n) {
		m.ends[lower], m.ends[upper] = append(m.ends[lower], lp.domain.limit(j, lower)), append(m.ends[upper], lp.domain.limit(j, upper))
	}
	for _, r := range lp.rows {
		integral := r.scale.BitLen() == 1 && !slices.ContainsFunc(r.index, func(j int32) bool { return !m.integral[j] })
		for e := range m.ends {
			limit := r.limit(end(e))
			m.ends[e], integral = append(m.ends[e], limit), integral && limit == math.Floor(limit)
		}
		m.integral, m.norm = append(m.integral, integral), append(m.norm, floats.Norm(r.value, 2))
	}
	return m
}

func (m *mir) distance(v int32, e end) float64 { return max(e.sign()*(m.value[v]-m.ends[e][v]), 0) }

// slack returns the distance of a variable from its nearer end.
func (m *mir) slack(v int32) float64 { return min(m.distance(v, lower), m.distance(v, upper)) }

func (m *mir) isFixed(v int32) bool { return m.ends[lower][v] == m.ends[upper][v] }

// load takes the rows with these weights, whose sum over the columns is given. It reports whether each variable has an end.
func (m *mir) load(weights, sum *sparse.Accumulator) bool {
	m.terms = m.terms[:0]
	add := func(v int32, coef float64) {
		if math.Abs(coef)*m.norm[v] > noise {
			m.terms = append(m.terms, term{v, coef, endFor(m.distance(v, lower) <= m.distance(v, upper))})
		}
	}
	for _, j := range sum.Index {
		add(j, sum.Value[j])
	}
	for _, i := range weights.Index {
		add(int32(m.lp.NumCols())+i, -weights.Value[i])
	}
	return !slices.ContainsFunc(m.terms, func(t term) bool { return math.IsInf(m.ends[t.end][t.variable], 0) })
}

// side returns τ for the identity over a divisor.
func (m *mir) side(divisor float64) (tau float64) {
	for _, t := range m.terms {
		tau -= t.coef * m.ends[t.end][t.variable]
	}
	return tau / divisor
}

// round returns t, p and γ for a term.
func (m *mir) round(of term, divisor, fraction float64) (t, p, gamma float64) {
	t = of.coef * of.end.sign() / divisor
	if m.isFixed(of.variable) {
		return t, 0, 0
	}
	if m.integral[of.variable] {
		if p = math.Floor(t); t-p > fraction {
			p++
		}
	}
	return t, p, max((t-p)/fraction, (p-t)/(1-fraction))
}

// depth estimates that of the cut with this divisor.
func (m *mir) depth(divisor float64) float64 {
	tau := m.side(divisor)
	fraction := tau - math.Floor(tau)
	if !(min(fraction, 1-fraction) > leastFraction && math.Abs(tau) < largestDirection) {
		return 0
	}
	// A multiple of the identity costs nothing, so the norm is that of whichever child's multipliers are the smaller.
	violation, squares := 1.0, [2]float64{}
	for _, of := range m.terms {
		t, _, gamma := m.round(of, divisor, fraction)
		violation -= gamma * m.distance(of.variable, of.end)
		if int(of.variable) < m.lp.NumCols() && !m.isFixed(of.variable) {
			squares[lower] += (gamma + t/(1-fraction)) * (gamma + t/(1-fraction))
			squares[upper] += (gamma - t/fraction) * (gamma - t/fraction)
		}
	}
	return violation / math.Sqrt(min(squares[lower], squares[upper])+noise)
}

// best returns the deepest cut over several divisors and choices of ends (Marchand and Wolsey, 2001), or nil.
func (m *mir) best() *splitCut {
	var inside []int
	var divisors []float64
	for k, t := range m.terms {
		if m.integral[t.variable] && m.slack(t.variable) > integralWithin && len(inside) < 2*maxDivisors {
			if inside = append(inside, k); len(divisors) < maxDivisors && !slices.Contains(divisors, math.Abs(t.coef)) {
				divisors = append(divisors, math.Abs(t.coef))
			}
		}
	}
	divisor, deepest := 0.0, 0.0
	try := func(d float64) bool {
		depth := m.depth(d)
		better := depth > deepest*(1+1e-6)
		if better {
			divisor, deepest = d, depth
		}
		return better
	}
	for _, d := range divisors {
		try(d)
	}
	if divisor == 0 {
		return nil
	}
	for whole, parts := divisor, 2.0; parts <= 8; parts *= 2 {
		try(whole / parts)
	}
	for _, k := range inside {
		t := &m.terms[k]
		if t.end = t.end.opposite(); !try(divisor) {
			t.end = t.end.opposite()
		}
	}
	return m.cut(divisor)
}

// cut returns nil if the cut with this divisor is too shallow or too long.
func (m *mir) cut(divisor float64) *splitCut {
	tau, n := m.side(divisor), int32(m.lp.NumCols())
	fraction, violation := tau-math.Floor(tau), 1.0
	if !(min(fraction, 1-fraction) > leastFraction) {
		return nil
	}
	c := &splitCut{at: math.Floor(tau)}
	defer m.form.Clear()
	defer m.direction.Clear()
	for _, of := range m.terms {
		t, p, gamma := m.round(of, divisor, fraction)
		v, sign := of.variable, of.end.sign()
		violation, c.at = violation-gamma*m.distance(v, of.end), c.at+p*sign*m.ends[of.end][v]
		if v < n {
			m.form.Add(v, sign*gamma)
			m.direction.Add(v, sign*p)
			continue
		}
		r := m.lp.rows[v-n]
		m.form.AddLine(r.index, r.value, sign*gamma)
		m.direction.AddLine(r.index, r.value, sign*p)
		c.rows = append(c.rows, v-n)
		for e, multiplier := range [...]float64{lower: gamma - (p-t)/(1-fraction), upper: gamma - (t-p)/fraction} {
			c.multipliers[e] = append(c.multipliers[e], sign*multiplier)
		}
	}
	c.multipliers[lower], c.multipliers[upper] = append(c.multipliers[lower], 1/(1-fraction)), append(c.multipliers[upper], -1/fraction)
	c.index, c.value = nonzeros(m.form)
	c.directionIndex, c.direction = nonzeros(m.direction)
	c.norm = floats.Norm(c.value, 2)
	c.depth = violation / c.norm
	isExact := largestSize(c.direction) < largestDirection && math.Abs(c.at) < largestBound && len(c.direction) > 0
	if !(c.depth > leastDepth && c.norm > 0 && c.norm < largestBound) || !isExact || len(c.index) > 500+int(n)/10 {
		return nil
	}
	return c
}

func nonzeros(a *sparse.Accumulator) (index []int32, value []float64) {
	for _, j := range a.Index {
		if math.Abs(a.Value[j]) > noise {
			index, value = append(index, j), append(value, a.Value[j])
		}
	}
	return index, value
}
