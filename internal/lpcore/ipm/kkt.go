package ipm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/cholesky"
	"github.com/whittle/whittle/internal/reuse"
)

const (
	// Refinement ends after this many steps, or after patience steps that gain nothing.
	maxRefinements = 20
	patience       = 3
)

// kkt solves the Newton equations Aᵀdy - Θ⁻¹dx = h and A·dx = r through the
// normal equations. Their factor is regularised, so it serves as the
// preconditioner of conjugate gradients, which mostly have nothing left to do.
type kkt struct {
	form   *form
	normal *cholesky.Normal
	theta  []float64
	work   float64
	ctx    context.Context // that of the last factor: its end cuts refinement short.
	// The largest errors of the solves with this factor, before and after refinement.
	firstMiss, lastMiss float64

	weight, diagonal []float64 // Θ of the columns and of the row activities
	dense            []denseVariable
	border           []float64 // a value for each dense column

	residual, search, image, preconditioned []float64
	move, bestX, bestY                      []float64
}

// denseVariable is a variable whose column borders the normal equations. The
// factor gives its part of dx, so its theta is zero once it has been read.
type denseVariable struct {
	variable, place int
	sign            float64 // of its column in the form against that in the factor
}

func (k *kkt) reset(f *form, normal *cholesky.Normal, cols int) {
	k.form, k.normal, k.work = f, normal, 0
	k.weight, k.border = reuse.Zeroed(k.weight, cols), reuse.Zeroed(k.border, len(normal.DenseColumns()))
	for _, v := range []*[]float64{&k.theta, &k.move, &k.bestX} {
		*v = reuse.Zeroed(*v, len(f.c))
	}
	for _, v := range []*[]float64{&k.diagonal, &k.residual, &k.search, &k.image, &k.preconditioned, &k.bestY} {
		*v = reuse.Zeroed(*v, len(f.b))
	}
	k.dense = k.dense[:0]
	for v, j := range f.source {
		if place, found := slices.BinarySearch(normal.DenseColumns(), j); found {
			k.dense = append(k.dense, denseVariable{v, place, math.Copysign(1, f.unit[v])})
		}
	}
}

// factor prepares to solve with the present theta, and with shift added to every diagonal entry.
func (k *kkt) factor(ctx context.Context, shift float64) error {
	for i := range k.diagonal {
		k.diagonal[i] = shift
	}
	for v, j := range k.form.source {
		if row := int(j) - len(k.weight); row >= 0 {
			k.diagonal[row] += k.theta[v]
		} else {
			k.weight[j] = k.theta[v]
		}
	}
	for _, d := range k.dense {
		k.theta[d.variable] = 0
	}
	k.firstMiss, k.lastMiss, k.ctx = 0, 0, ctx
	k.work += k.normal.Work()
	return k.normal.Compute(ctx, k.weight, k.diagonal)
}

// solveWork estimates the cost of one direction, in sparse multiply-adds.
func solveWork(plan *cholesky.Analysis, entries, variables int) float64 {
	return float64(plan.Nonzeros()) + 3*float64(entries) + 20*float64(variables)
}

// solve takes h in dx and r = share·rows, and leaves the solution in dx and dy.
// It aims at a largest error of tolerance in A·dx = r; if that is +Inf, the error is not measured.
func (k *kkt) solve(dx, dy, rows []float64, share, tolerance float64) {
	a := &k.form.a
	k.work += solveWork(k.normal.Analysis, len(a.Index), len(dx))
	floats.ScaleTo(dy, share, rows)
	addProduct(dy, a, 1, floats.MulTo(k.move, k.theta, dx))
	for _, d := range k.dense {
		k.border[d.place] = d.sign * dx[d.variable]
	}
	k.normal.Solve(dy, k.border)
	transposedProduct(k.move, a, dy)
	move, theta := k.move[:len(dx)], k.theta[:len(dx)]
	for v, h := range dx {
		dx[v] = theta[v] * (move[v] - h)
	}
	for _, d := range k.dense {
		dx[d.variable] = d.sign * k.border[d.place]
	}
	if infinite(tolerance) {
		return
	}
	addProduct(floats.ScaleTo(k.residual, share, rows), a, -1, dx)
	miss := largest(k.residual)
	k.firstMiss = max(k.firstMiss, miss)
	if miss > tolerance {
		k.lastMiss = max(k.lastMiss, k.refine(dx, dy, miss, tolerance))
	}
}

// refine runs conjugate gradients on dy. It moves dx along, since computing it
// afresh would multiply the round-off in dy by Θ. It returns the error left.
func (k *kkt) refine(dx, dy []float64, best, tolerance float64) float64 {
	a := &k.form.a
	copy(k.bestX, dx)
	copy(k.bestY, dy)
	clear(k.search)
	clear(k.move)
	previous := 1.0
	for step, idle := 0, 0; step < maxRefinements && idle < patience && best > tolerance && k.ctx.Err() == nil; step++ {
		k.work += solveWork(k.normal.Analysis, len(a.Index), len(dx)) / 2
		copy(k.preconditioned, k.residual)
		clear(k.border)
		k.normal.Solve(k.preconditioned, k.border)
		product := floats.Dot(k.residual, k.preconditioned)
		floats.AddScaledTo(k.search, k.preconditioned, product/previous, k.search)
		for _, d := range k.dense {
			k.move[d.variable] = d.sign*k.border[d.place] + product/previous*k.move[d.variable]
		}
		previous = product
		length := product / k.multiply()
		if !(length > 0) || infinite(length) {
			break
		}
		floats.AddScaled(dx, length, k.move)
		floats.AddScaled(dy, length, k.search)
		floats.AddScaled(k.residual, -length, k.image)
		idle++
		if size := largest(k.residual); size < best {
			if size < best/2 {
				idle = 0
			}
			best = size
			copy(k.bestX, dx)
			copy(k.bestY, dy)
		}
	}
	copy(dx, k.bestX)
	copy(dy, k.bestY)
	return best
}

// multiply sets move = ΘAᵀ·search and image = A·move, and returns searchᵀimage.
func (k *kkt) multiply() float64 {
	a := &k.form.a
	clear(k.image)
	for v, theta := range k.theta {
		if theta != 0 {
			k.move[v] = theta * a.Dot(v, k.search)
		}
	}
	addProduct(k.image, a, 1, k.move)
	return floats.Dot(k.search, k.image)
}

func largest(x []float64) (size float64) {
	for _, entry := range x {
		if entry = math.Abs(entry); entry > size {
			size = entry
		}
	}
	return size
}
