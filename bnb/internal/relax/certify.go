package relax

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// What the LP says is proved in up to four steps, each taken only if the last falls short:
// by the simplex method's own measure of its errors, by summing the rows safely, by
// refining the multipliers, and by solving again with tolerances near round-off.

const (
	// boundSlack is the share of the objective that proving a bound may lose, if no cutoff is at stake.
	boundSlack = 1e-6
	// A strict solve may take strictIterations and one for each row: it starts next to the optimum.
	strictIterations = 100
	// maxUsefulBound is the magnitude past which a new bound on a column only costs accuracy.
	maxUsefulBound = 1e9
)

// Certify follows a Solve with no limit on its iterations. It returns an objective that no point within
// the bounds beats, and a status that can be believed: Infeasible and ObjectiveLimit only with a proof.
// If they have none, the LP is solved further, and the status is Optimal or NumericalTrouble.
func (r *Relaxation) Certify(ctx context.Context, status mip.Status, cutoff float64) (mip.Status, float64) {
	bound := r.ProvedBound(status, cutoff)
	switch {
	case bound > cutoff || math.IsInf(bound, 1):
		return closedAs(bound), bound
	case status == mip.Optimal && bound >= nearly(r.Estimate()):
		return status, bound
	case status != mip.Optimal && status != mip.ObjectiveLimit && status != mip.Infeasible:
		return status, bound
	}
	status, sharper := r.Sharpen(ctx, cutoff)
	return status, max(bound, sharper)
}

// Sharpen solves the LP again, as exactly as it can, for a bound past the cutoff. It returns what Certify does.
func (r *Relaxation) Sharpen(ctx context.Context, cutoff float64) (status mip.Status, bound float64) {
	bound = math.Inf(-1)
	solve := func(iterations int, strict bool) (closed bool) {
		r.forgetProofs()
		status = r.SolveBySimplex(ctx, lpcore.Limits{Iterations: iterations, Work: r.allowed()}, strict)
		bound = max(bound, r.ProvedBound(status, cutoff))
		return bound > cutoff || math.IsInf(bound, 1)
	}
	// The strict solve is short only from an optimal basis, and may itself leave none.
	if solve(0, false) || solve(strictIterations+r.NumRows(), true) || status != mip.Optimal && solve(0, false) {
		return closedAs(bound), bound
	}
	if status == mip.Infeasible {
		return mip.NumericalTrouble, bound
	}
	return status, bound
}

func closedAs(bound float64) mip.Status {
	if math.IsInf(bound, 1) {
		return mip.Infeasible
	}
	return mip.ObjectiveLimit
}

// nearly returns the least bound that is as good as an estimate.
func nearly(estimate float64) float64 { return estimate - boundSlack*max(1, math.Abs(estimate)) }

// ProvedBound returns an objective that no point within the bounds beats, from the
// last solve, which ended with this status. It tries harder if that may pass the cutoff.
func (r *Relaxation) ProvedBound(status mip.Status, cutoff float64) float64 {
	switch status {
	case mip.Infeasible:
		if r.DualRay() == nil || r.combined(ray).refinedExcess(0) > 0 { // without a ray, two bounds cross
			return math.Inf(1)
		}
		return math.Inf(-1)
	case mip.Optimal, mip.ObjectiveLimit, mip.IterationLimit:
	default:
		return math.Inf(-1)
	}
	estimate := r.Estimate()
	wanted := nearly(estimate)
	if estimate > cutoff {
		wanted = cutoff
	}
	quick := r.QuickBound(r.problem.Reach)
	if quick > wanted || status == mip.IterationLimit && estimate <= cutoff {
		r.quickBound = quick
		return quick
	}
	return max(quick, r.combined(duals).refinedExcess(wanted))
}

// UnfinishedBound is ProvedBound for a solve that was cut short. It is -Inf if the duals there prove nothing.
func (r *Relaxation) UnfinishedBound() float64 {
	bound := math.Inf(-1)
	if !r.HasBasis() {
		bound = r.combined(duals).excess()
	}
	defer r.forgetProofs()
	return max(bound, r.Solver.UnfinishedBound(r.problem.Reach))
}

// BestBound is ProvedBound for an optimal solve, to the last digit that can be had.
func (r *Relaxation) BestBound() float64 { return r.combined(duals).refinedExcess(math.Inf(1)) }

// FixByReducedCosts calls found with the bounds on integer columns that hold
// wherever the objective is at most cutoff. The last solve must have been optimal.
func (r *Relaxation) FixByReducedCosts(cutoff float64, found func(domain.Bound)) {
	bound, c := r.quickBound, (*combination)(nil)
	if math.IsInf(bound, -1) {
		c = r.combined(duals)
		bound = c.excess()
	}
	d, room := r.domain, max(safe.AddUp(cutoff, -bound), 0)
	candidates := r.MovableColumns
	if !r.HasBasis() {
		candidates = slices.Values(r.problem.Integers)
	}
	for j := range candidates {
		if r.scanWork += 2; !r.problem.Integer[j] || d.Fixed(j) {
			continue
		}
		// The reduced cost lies between least and most.
		var least, most float64
		if c != nil {
			least, most = c.row.Coef(j).Lower(), c.row.Coef(j).Upper()
		} else if cost := r.ReducedCost(int(j)); math.Abs(cost)*(d.Upper[j]-d.Lower[j]) > room {
			doubt := r.ReducedCostError(int(j))
			least, most = safe.AddDown(cost, -doubt), safe.AddUp(cost, doubt)
		}
		var b domain.Bound
		switch {
		case least > 0:
			b = domain.Bound{Col: j, Upper: true, Value: r.lower[j] + math.Floor(safe.DivUp(room, least))}
		case most < 0:
			b = domain.Bound{Col: j, Value: r.upper[j] - math.Floor(safe.DivUp(room, -most))}
		default:
			continue
		}
		if math.Abs(b.Value) < maxUsefulBound && !d.Holds(b) {
			found(b)
		}
	}
}
