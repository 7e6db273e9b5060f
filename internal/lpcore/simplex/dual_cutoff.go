package simplex

import "github.com/whittle/whittle/mip"

// cutoffTest ends the dual method once the optimum is proved worse than a cutoff. The
// working objective proves nothing, as its costs may be perturbed. It only says when to compute a bound.
type cutoffTest struct {
	cutoff    float64      // which a bound for the true costs must pass
	nextCheck float64      // the working objective at which a bound is worth computing
	bound     float64      // as last computed
	perturbed reducedCosts // a copy, kept while the true costs are tried
}

func (c *cutoffTest) reset(cutoff float64) { c.cutoff, c.nextCheck = cutoff, cutoff }

func (c *cutoffTest) isDue(objective float64) bool { return objective > c.nextCheck }

// computeBound sets the bound from the present duals or, if they fall short, from those of the true costs.
func (c *cutoffTest) computeBound(it *iterate) {
	c.bound = lagrangianBound(it)
	if c.bound > c.cutoff || !it.costs.perturbed {
		return
	}
	c.perturbed.copyFrom(&it.costs, true)
	it.restoreCosts()
	c.bound = lagrangianBound(it)
	// If the true duals do pass the cutoff, the next Solve starts from them.
	if c.bound <= c.cutoff {
		it.costs.copyFrom(&c.perturbed, true)
		it.costs.feasible = true
	}
}

// postpone waits until the objective has made up the bound's shortfall, or has gained twice its lead over the cutoff.
func (c *cutoffTest) postpone(objective, zero float64) {
	lead := 2*(objective-c.cutoff) + zero
	c.nextCheck = max(objective+min(c.cutoff-c.bound, lead), c.cutoff)
}

// checkCutoff returns ObjectiveLimit if a bound for the true costs passes the cutoff, and otherwise Unknown.
func (d *dualMethod) checkCutoff() mip.Status {
	drift := d.it.correctDrift()
	if drift == corrected {
		d.forceDualFeasible()
		d.pricing.recompute()
	}
	d.cutoff.computeBound(d.it)
	if d.cutoff.bound > d.cutoff.cutoff {
		return mip.ObjectiveLimit
	}
	d.it.recomputeObjective()
	d.cutoff.postpone(d.it.objective, d.it.tolerances.Zero)
	return mip.Unknown
}
