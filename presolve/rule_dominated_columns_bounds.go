package presolve

import "math"

// integralStepMargin is how far short of the next integer a row must stop an integer column.
const integralStepMargin = 1e-4

// settlePair draws the conclusions from a harmless pair of moves, of which m is in dense.
func (d *columnDomination) settlePair(m, partner move) {
	d.spend(2 * (len(d.cols[m.col()]) + len(d.cols[partner.col()])))
	d.settle(m, partner, true)
	if !d.colGone[m.col()] {
		d.settle(partner, m, false)
	}
}

// settle pushes target as far as some optimal solution has it, given that either it
// or helper is at its bound. targetIsDense says which of the two is in dense.
func (d *columnDomination) settle(target, helper move, targetIsDense bool) {
	j, k := target.col(), helper.col()
	bounds := d.colBounds(j).times(target.sign())
	if d.isIntegral(k) && !d.isIntegral(j) || d.isLogical(j) || d.isLogical(k) {
		return
	}
	d.because(none, k)
	reach := math.Inf(1)
	switch {
	case d.isUnhindered(helper):
		if d.duals && isFinite(bounds.upper) && isFinite(d.colBounds(k).end(helper.up())) && d.mayEdit() {
			d.dropBound(k, helper.up())
		}
	case d.duals || d.isIntegral(j) != d.isIntegral(k):
		return
	default:
		reach = d.predict(target, helper, targetIsDense)
	}
	switch {
	case reach >= bounds.upper && isFinite(bounds.upper) && d.mayEdit():
		d.fixColumn(j, target.sign()*bounds.upper)
	case d.isIntegral(j) && d.worthTightening(j, bounds, reach) && d.mayEdit():
		d.tightenBound(j, !target.up(), target.sign()*reach)
	}
}

// isUnhindered says whether a move meets no bound that the rows do not imply.
func (d *columnDomination) isUnhindered(m move) bool {
	j := m.col()
	end := d.colBounds(j).times(m.sign()).upper
	if !isFinite(end) {
		return true
	}
	if d.locks(m) == 0 {
		return false
	}
	implied := d.impliedBounds(j).times(m.sign()).upper
	return implied <= end+d.boundMargin(j) || d.isIntegral(j) && implied < end+1-integralStepMargin
}

// predict returns how far along its move target is, or may be put at no loss,
// when helper is at its bound.
func (d *columnDomination) predict(target, helper move, targetIsDense bool) float64 {
	j, k := target.col(), helper.col()
	end := d.colBounds(k).end(helper.up())
	sparse := target
	if targetIsDense {
		sparse = helper
	}
	// The rows force target up to forced, and all allow it up to allowed.
	forced, allowed := math.Inf(-1), math.Inf(1)
	for _, e := range d.cols[sparse.col()] {
		i := e.index
		if d.dense[i] == 0 {
			continue
		}
		a, b := e.value*target.sign(), d.dense[i]*helper.sign() // of the moving target, and of helper's column
		if targetIsDense {
			a, b = d.dense[i], e.value
		}
		sums := d.activity[i]
		sums.add(b, d.colBounds(k), -1)
		sums.add(b, interval{end, end}, 1)
		bounds, sides := d.colBounds(j).times(target.sign()), d.rowSides(i)
		possible, certain := sums.possibleFor(a, bounds, sides), sums.certainFor(a, bounds, sides)
		if d.isIntegral(j) {
			possible = possible.integralOver(a, min(d.tol.Feasibility, widestRounding*math.Abs(a))+d.sideNoise(i))
			certain = certain.integralOver(a, cancellation*min(1, math.Abs(a)))
		} else {
			possible, certain = possible.overOutwards(a), certain.overInwards(a)
		}
		forced, allowed = max(forced, possible.lower), min(allowed, certain.upper)
	}
	if target.sign()*d.cost[j] > 0 {
		allowed = math.Inf(-1)
	}
	return max(forced, allowed)
}
