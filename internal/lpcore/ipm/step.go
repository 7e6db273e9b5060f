package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// The centring is this power of the share of μ that the affine step would leave, within limits.
	centringPower, leastCentring, mostCentring = 4, 1e-10, 0.2
	// The second-order term of an affine step shorter than this is scaled down: it is mostly error.
	trustedStep = 0.1
	// A step this long needs no centrality corrector.
	longStep = 0.99
	// A step goes at least and at most these shares of the way to the boundary.
	leastDamping, mostDamping = 0.9, 0.999999
	// In between, it leaves the blocking product at this share of the mean.
	blockingShare = 0.05
	// The products that a centrality corrector leaves alone, as multiples of the target.
	lowProduct, highProduct = 0.1, 10
	// A corrector aims at a step this much longer, and the next is tried if it gains a tenth of that.
	aspiration, enoughGain = 0.3, 0.1
	// While τ falls faster than this, the problem looks infeasible, and only
	// equal primal and dual steps are sure to lead to a certificate.
	fallingTau = -0.5
)

// lengths holds a primal and a dual step length.
type lengths struct{ primal, dual float64 }

func (l lengths) shorter() float64 { return min(l.primal, l.dual) }

// step moves to the next iterate: factor, predict, correct, centre, and stop short of the boundary.
func (r *run) step(ctx context.Context) error {
	if err := r.newton.prepare(ctx, r.target, r.errorFloor()); err != nil {
		return err
	}
	centring, affine := r.predict()
	if err := ctx.Err(); err != nil {
		return err
	}
	reach := r.correct(centring, affine)
	for k, again := 0, true; k < r.correctors && again && ctx.Err() == nil; k++ {
		reach, again = r.recentre(centring, reach)
	}
	if err := ctx.Err(); err != nil {
		return err // the direction may lack its refinement
	}
	length := r.damp()
	r.advance(length)
	r.remaining *= 1 - (1-centring)*length.shorter()
	return nil
}

// cone returns the entries of a point that must stay positive.
func (r *run) cone(p *point) (primal, dual []float64) {
	primal = p.primal[r.form.free:]
	return primal, p.dual[r.form.free:][:len(primal)]
}

// predict computes the affine direction and returns the share of μ to aim at, and its own step length.
func (r *run) predict() (centring, length float64) {
	x, z := r.cone(&r.at)
	target := r.target[r.form.free:]
	for k := range x {
		target[k] = -x[k] * z[k]
	}
	r.newton.direction(&r.direction, 1, r.target)
	r.newton.trustIfExact()
	reach := r.reach(&r.direction)
	ratio := r.meanProduct(reach) / r.residuals.mu
	return min(max(math.Pow(ratio, centringPower), leastCentring), mostCentring), reach.shorter()
}

// correct adds centring and Mehrotra's second-order term to the affine direction.
func (r *run) correct(centring, affine float64) lengths {
	dx, dz := r.cone(&r.direction)
	target, mu := r.target[r.form.free:], centring*r.residuals.mu
	weight := min(1, affine/trustedStep)
	for k := range dx {
		target[k] += mu - weight*dx[k]*dz[k]
	}
	r.newton.direction(&r.direction, 1-centring, r.target)
	return r.reach(&r.direction)
}

// recentre tries one of Gondzio's correctors, which pulls back the products
// that would stray furthest on a longer step. It reports whether to try another.
func (r *run) recentre(centring float64, reach lengths) (lengths, bool) {
	if reach.shorter() > longStep {
		return reach, false
	}
	x, z := r.cone(&r.at)
	dx, dz := r.cone(&r.direction)
	aim := lengths{min(1, reach.primal+aspiration), min(1, reach.dual+aspiration)}
	mu := centring * r.residuals.mu
	low, high, target := lowProduct*mu, highProduct*mu, r.target[r.form.free:]
	for k := range x {
		switch product := (x[k] + aim.primal*dx[k]) * (z[k] + aim.dual*dz[k]); {
		case product < low:
			target[k] += low - product
		case product > 2*high:
			target[k] -= high
		case product > high:
			target[k] += high - product
		}
	}
	r.newton.direction(&r.trial, 1-centring, r.target)
	longer := r.reach(&r.trial)
	gain := (longer.primal + longer.dual - reach.primal - reach.dual) / 2
	if !(gain > 0) || longer.shorter() < (1-enoughGain)*reach.shorter() {
		return reach, false
	}
	r.direction, r.trial = r.trial, r.direction
	return longer, gain > enoughGain*aspiration
}

// boundary returns the step along dx at which an entry of x first reaches zero, and that entry.
func boundary(x, dx []float64) (length float64, blocking int) {
	length, blocking = math.MaxFloat32, -1
	dx = dx[:len(x)]
	for k, value := range x {
		if value+length*dx[k] < 0 {
			length, blocking = -value/dx[k], k
		}
	}
	return length, blocking
}

// reach returns the longest steps along d, up to 1, that stay in the cone.
func (r *run) reach(d *point) lengths {
	x, z := r.cone(&r.at)
	dx, dz := r.cone(d)
	primal, _ := boundary(x, dx)
	dual, _ := boundary(z, dz)
	return r.couple(lengths{primal, dual}, d)
}

// couple caps step lengths at 1, and makes them equal where τ needs it.
func (r *run) couple(l lengths, d *point) lengths {
	l = lengths{min(l.primal, 1), min(l.dual, 1)}
	if d.tau() < fallingTau {
		return lengths{l.shorter(), l.shorter()}
	}
	return l
}

func (r *run) meanProduct(l lengths) float64 {
	x, z := r.cone(&r.at)
	dx, dz := r.cone(&r.direction)
	sum := 0.0
	for k := range x {
		sum += (x[k] + l.primal*dx[k]) * (z[k] + l.dual*dz[k])
	}
	return sum / float64(len(x))
}

// damp returns step lengths that stop short of the boundary, by Mehrotra's
// rule: the blocking product keeps a share of the mean.
func (r *run) damp() lengths {
	x, z := r.cone(&r.at)
	dx, dz := r.cone(&r.direction)
	primal, p := boundary(x, dx)
	dual, d := boundary(z, dz)
	full := r.couple(lengths{primal, dual}, &r.direction)
	keep := blockingShare * r.meanProduct(full)
	damping := func(value, complement float64) float64 {
		if complement <= 0 {
			return leastDamping
		}
		return min(max(1-keep/(value*complement), leastDamping), mostDamping)
	}
	if p >= 0 {
		primal *= damping(x[p], z[p]+full.dual*dz[p])
	}
	if d >= 0 {
		dual *= damping(z[d], x[d]+full.primal*dx[d])
	}
	return r.couple(lengths{primal, dual}, &r.direction)
}

// advance takes the step and scales each side back to τ = 1.
func (r *run) advance(l lengths) {
	move := func(x, dx []float64, length float64) {
		floats.AddScaled(x, length, dx)
		floats.Scale(1/(1+length*r.direction.tau()), x)
	}
	move(r.at.primal, r.direction.primal, l.primal)
	move(r.at.dual, r.direction.dual, l.dual)
	move(r.at.y, r.direction.y, l.dual)
	r.at.primal[len(r.at.primal)-1] = 1
}
