package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// A cold start lies at least this far inside the cone; the form's data are near 1.
	leastShift = 1
	// The shift is at least this multiple of the most negative entry, as Mehrotra has it.
	overshoot = 1.5
	// A bound further away than this many shifts gets a smaller dual, or its product would dwarf the others.
	farBound = 1e3
	// A cold start has a κ this many times the other products, which keeps τ steady in the first steps.
	coldKappa = 100
	// The least squares are not refined, so they need a firmer diagonal than a Newton step.
	startDiagonal = 1e-12

	// A warm start is moved into the cone by this share of its typical entry.
	// Less leaves the first steps blocked, and more forgets the start.
	warmShift = 0.1
	// Entries below this count as zero in that typical size.
	warmZero = 1e-6
)

// startCold finds Mehrotra's starting point: the least-squares solutions of the
// primal and the dual equations, moved well into the cone.
func (r *run) startCold(ctx context.Context) error {
	f, k, at, size := &r.form, &r.newton.kkt, &r.at, len(r.form.c)
	floats.AddConst(1, k.theta)
	if err := k.factor(ctx, startDiagonal); err != nil {
		return err
	}
	k.solve(at.primal[:size], r.trial.y, f.b, 1, math.Inf(1))
	copy(at.dual, f.c)
	k.solve(at.dual[:size], at.y, f.b, 0, math.Inf(1))
	floats.Scale(-1, at.dual)
	clear(at.dual[:f.free])
	primalShift, dualShift := r.coldShifts()
	for v := f.free; v < size; v++ {
		value, reduced := at.primal[v], at.dual[v]
		at.primal[v], at.dual[v] = value+primalShift, reduced+dualShift
		if b := v - f.boxed; b >= 0 {
			at.primal[size+b] = f.u[b] - value + primalShift
			at.dual[v] = max(reduced, 0) + dualShift
			at.dual[size+b] = (max(-reduced, 0) + dualShift) * min(1, farBound*primalShift/at.primal[size+b])
		}
	}
	r.closeStart(coldKappa)
	return nil
}

// coldShifts returns what makes every entry positive, plus what evens out the products.
func (r *run) coldShifts() (primal, dual float64) {
	f, size := &r.form, len(r.form.c)
	primal, dual = leastShift, leastShift
	if f.free == size {
		return primal, dual
	}
	x, z := r.at.primal, r.at.dual
	for v := f.free; v < size; v++ {
		primal = max(primal, -overshoot*x[v])
		if v < f.boxed {
			dual = max(dual, -overshoot*z[v])
		} else {
			primal = max(primal, overshoot*(x[v]-f.u[v-f.boxed]))
		}
	}
	var product, primalSum, dualSum float64
	for v := f.free; v < size; v++ {
		p, d := x[v]+primal, math.Abs(z[v])+dual
		product, primalSum, dualSum = product+p*d, primalSum+p, dualSum+d
	}
	return primal + product/dualSum/2, dual + product/primalSum/2
}

// closeStart sets τ to 1 and κ to a multiple of the mean of the other products.
func (r *run) closeStart(multiple float64) {
	x, z := r.cone(&r.at)
	last := len(x) - 1
	x[last], z[last] = 1, 1
	if last > 0 {
		z[last] = multiple * floats.Dot(x[:last], z[:last]) / float64(last)
	}
}

// startWarm projects the solution of a similar problem on the cone and moves it inside.
func (r *run) startWarm(start *Start) {
	f, at, size := &r.form, &r.at, len(r.form.c)
	for i, dual := range start.Duals {
		at.y[i] = dual * f.rowUnit[i] / f.costUnit
	}
	activity := r.problem.Activities(start.Values)
	for v, j := range f.source {
		if row := int(j) - len(start.Values); row >= 0 {
			at.primal[v] = (activity[row] - f.origin[v]) / f.unit[v]
		} else {
			at.primal[v] = (start.Values[j] - f.origin[v]) / f.unit[v]
		}
	}
	for v := f.free; v < size; v++ {
		reduced := f.c[v] - f.a.Dot(v, at.y)
		at.primal[v], at.dual[v] = max(at.primal[v], 0), max(reduced, 0)
		if b := v - f.boxed; b >= 0 {
			at.primal[v] = min(at.primal[v], f.u[b])
			at.primal[size+b], at.dual[size+b] = f.u[b]-at.primal[v], max(-reduced, 0)
		}
	}
	x, z := r.cone(at)
	floats.AddConst(warmShift*typicalSize(warmZero, x), x)
	floats.AddConst(warmShift*typicalSize(warmZero, z), z)
	r.closeStart(1)
}
