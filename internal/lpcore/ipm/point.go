package ipm

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
)

// point is an iterate or a direction of the homogeneous model
//
//	Ax = bτ,  x + w = uτ,  Aᵀy + z - s = cτ,  bᵀy - uᵀs - cᵀx = κ.
//
// primal holds x, w and τ, and dual holds their complements z, s and κ at the
// same places; z is 0 for a free variable. Iterates are scaled to τ = 1, so an
// infeasible or unbounded problem shows as a κ that grows without end.
type point struct {
	primal, dual, y []float64
}

func (p *point) reset(f *form) {
	size := len(f.c) + len(f.u) + 1
	p.primal, p.dual, p.y = reuse.Zeroed(p.primal, size), reuse.Zeroed(p.dual, size), reuse.Zeroed(p.y, len(f.b))
}

func (p *point) copyFrom(q *point) {
	copy(p.primal, q.primal)
	copy(p.dual, q.dual)
	copy(p.y, q.y)
}

func (p *point) tau() float64   { return p.primal[len(p.primal)-1] }
func (p *point) kappa() float64 { return p.dual[len(p.dual)-1] }

// residuals says how far an iterate is from a solution.
type residuals struct {
	rows  []float64 // b - Ax
	upper []float64 // u - x - w
	costs []float64 // c - Aᵀy - z + s

	primalObjective, dualObjective float64
	complementarity                float64 // xᵀz + wᵀs
	mu                             float64 // the mean product, τκ included

	// The largest residuals in the form, and in the units of the problem.
	primal, dual           float64
	primalError, dualError float64
	// bound is the value of the Lagrangian at y, if the reduced costs that point
	// at an infinite bound are ignored; wrongSign is the largest of those, in
	// the units of the problem.
	bound, wrongSign float64
	// farkas is the same value without the objective. If y is a ray, it is positive.
	farkas float64
}

func (r *residuals) measure(f *form, at *point) {
	n := len(f.c)
	*r = residuals{rows: append(r.rows[:0], f.b...), upper: reuse.Zeroed(r.upper, len(f.u)), costs: reuse.Resized(r.costs, n)}
	for i, b := range f.b {
		r.dualObjective += b * at.y[i]
	}
	r.bound, r.farkas = r.dualObjective, r.dualObjective
	addProduct(r.rows, &f.a, -1, at.primal[:n])
	transposedProduct(r.costs, &f.a, at.y)
	for k, cost := range f.c {
		x, reduced := at.primal[k], cost-r.costs[k]
		r.primalObjective += cost * x
		r.complementarity += x * at.dual[k]
		r.costs[k] = reduced - at.dual[k]
		unit := math.Abs(f.unit[k])
		perUnit := f.costUnit / unit
		if b := k - f.boxed; b >= 0 {
			r.measureUpper(f.u[b], x, at.primal[n+b], at.dual[n+b], unit, b)
			r.costs[k] += at.dual[n+b]
			r.bound += f.u[b] * negativePart(reduced)
			r.farkas += f.u[b] * negativePart(reduced-cost)
		} else if reduced < 0 || k < f.free {
			raise(&r.wrongSign, reduced*perUnit)
		}
		raise(&r.dual, r.costs[k])
		raise(&r.dualError, r.costs[k]*perUnit)
	}
	for i, residual := range r.rows {
		raise(&r.primal, residual)
		raise(&r.primalError, residual*f.rowUnit[i])
	}
	r.mu = (r.complementarity + at.kappa()) / float64(len(at.primal)-f.free)
}

func (r *residuals) measureUpper(u, x, w, s, unit float64, b int) {
	r.upper[b] = u - x - w
	r.dualObjective -= u * s
	r.complementarity += w * s
	// The residual of a far bound is no error while w covers it.
	if x > u {
		raise(&r.primal, x-u)
		raise(&r.primalError, (x-u)*unit)
	}
}

func negativePart(x float64) float64 { return (x - math.Abs(x)) / 2 }

// raise keeps the largest magnitude.
func raise(largest *float64, x float64) {
	if x = math.Abs(x); x > *largest {
		*largest = x
	}
}
