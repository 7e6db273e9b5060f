package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// Every row has this much on its diagonal, so that the duals of dependent rows do not drift.
	leastDiagonal = 1e-16
	// Θ⁻¹ is at least this over the size of the variable, a proximal term that
	// keeps the normal equations within double precision.
	proximal = 1e-12
	// A free variable has this many times the Θ of a central one of its size.
	freeDistance = 1e4
	// A direction may miss the rows by this share of their residual.
	directionError = 1e-2
	// The correctors go unchecked if the predictor's error was below this share of the error allowed.
	trustedError = 1e-3
)

// newton computes search directions at one iterate.
//
// With τ held still, the equations are those of an ordinary primal-dual method.
// A direction is one solution of those plus a multiple of the direction in
// which τ grows by 1, chosen so that the equation of κ holds too.
type newton struct {
	kkt
	at        *point
	residuals *residuals

	inverse   []float64 // of each primal entry
	alongTau  point
	curvature float64 // the rate at which the equation of κ changes along alongTau
	tolerance float64
}

// prepare factors the equations at the iterate. It overwrites target.
// The only error is that of the context.
func (n *newton) prepare(ctx context.Context, target []float64, floor float64) error {
	f, at, r := n.form, n.at, n.residuals
	for k := f.free; k < len(at.primal); k++ {
		n.inverse[k] = 1 / at.primal[k]
		target[k] = -2 * at.primal[k] * at.dual[k]
	}
	n.weigh()
	if err := n.factor(ctx, leastDiagonal/(1+r.mu)); err != nil {
		return err
	}
	n.tolerance = max(directionError*largest(r.rows), floor)
	// The iterate itself solves the homogeneous equations but for its
	// residuals, so only a small correction to it has to be computed.
	n.curvature = n.holdingTau(&n.alongTau, 1, target) + r.complementarity + at.kappa()
	n.curvature = max(n.curvature, at.kappa())
	floats.Add(n.alongTau.primal, at.primal)
	floats.Add(n.alongTau.dual, at.dual)
	floats.Add(n.alongTau.y, at.y)
	return ctx.Err()
}

// trustIfExact stops checking directions if those so far were far better than needed.
func (n *newton) trustIfExact() {
	if n.firstMiss < trustedError*n.tolerance {
		n.tolerance = math.Inf(1)
	}
}

func (n *newton) weigh() {
	f, at, mu := n.form, n.at, n.residuals.mu
	for k, x := range at.primal[:f.free] {
		n.theta[k] = freeDistance * (1 + x*x) / mu
	}
	toUpper := len(f.c) - f.boxed
	for k := f.free; k < len(f.c); k++ {
		stiffness := at.dual[k]*n.inverse[k] + proximal/(1+at.primal[k])
		if k >= f.boxed {
			stiffness += at.dual[k+toUpper] * n.inverse[k+toUpper]
		}
		n.theta[k] = 1 / stiffness
	}
}

// direction sets d to the step that removes the given share of each residual
// and changes each product of complements by its target, to first order.
func (n *newton) direction(d *point, share float64, target []float64) {
	r := n.residuals
	mismatch := share*(r.complementarity+n.at.kappa()) + floats.Sum(target[n.form.free:]) - n.holdingTau(d, share, target)
	tau := mismatch / n.curvature
	floats.AddScaled(d.primal, tau, n.alongTau.primal)
	floats.AddScaled(d.dual, tau, n.alongTau.dual)
	floats.AddScaled(d.y, tau, n.alongTau.y)
}

// holdingTau solves the equations with dτ = 0 and without that of κ. It returns
// the part of the change in the duality gap that is due to the residuals; the
// rest is known from the targets, free of cancellation.
func (n *newton) holdingTau(d *point, share float64, target []float64) float64 {
	f, at, r := n.form, n.at, n.residuals
	size := len(f.c)
	dx, dw := d.primal[:size], d.primal[size:][:len(f.u)]
	floats.ScaleTo(dx, share, r.costs)
	for k := f.free; k < size; k++ {
		dx[k] -= target[k] * n.inverse[k]
	}
	for b, residual := range r.upper {
		dx[f.boxed+b] += (target[size+b] - share*at.dual[size+b]*residual) * n.inverse[size+b]
	}
	n.solve(dx, d.y, r.rows, share, n.tolerance)
	for b, residual := range r.upper {
		dw[b] = share*residual - dx[f.boxed+b]
	}
	d.primal[len(d.primal)-1] = 0
	change, dual, inverse := d.primal[f.free:], at.dual[f.free:], n.inverse[f.free:]
	dz := d.dual[f.free:]
	for k, want := range target[f.free:] {
		dz[k] = (want - dual[k]*change[k]) * inverse[k]
	}
	return floats.Dot(r.rows, d.y) - floats.Dot(r.costs, dx) - floats.Dot(r.upper, d.dual[size:][:len(f.u)])
}
