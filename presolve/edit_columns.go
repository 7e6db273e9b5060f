package presolve

import "math"

// checkRanges settles crossed bounds and sides, so that no rule meets one.
func (p *problem) checkRanges() {
	p.because(none, none)
	for i := range p.numRows() {
		if p.rowLower[i] > p.rowUpper[i] {
			p.setSides(i, p.rowSides(i))
		}
	}
	for j := range p.numCols() {
		switch excess := p.lower[j] - p.upper[j]; {
		case excess > p.tol.Feasibility:
			p.because(none, j)
			p.infeasible()
		case excess > 0:
			p.moveBounds(j, interval{p.upper[j], p.upper[j]})
		}
	}
}

// moveBounds gives column j new bounds and logs nothing.
func (p *problem) moveBounds(j int32, bounds interval) {
	p.putBounds(j, bounds)
	for _, e := range p.cols[j] {
		p.touchRow(e.index)
	}
	p.touchCol(j)
	p.touchLogical(j)
}

// putBounds is moveBounds unseen by the worklists.
func (p *problem) putBounds(j int32, bounds interval) {
	old := p.colBounds(j)
	p.lower[j], p.upper[j] = bounds.lower, bounds.upper
	for _, e := range p.cols[j] {
		p.activity[e.index].add(e.value, old, -1)
		p.activity[e.index].add(e.value, bounds, 1)
	}
	p.spend(len(p.cols[j]))
}

// tightenLower raises the lower bound of column j to v, rounded if the column is
// integral, and says whether the bound moved. Passing the upper bound by more than
// the tolerance proves infeasibility. Duals are lost.
func (p *problem) tightenLower(j int32, v float64) bool { return p.tightenBound(j, false, v) }

// tightenUpper is the mirror image of tightenLower.
func (p *problem) tightenUpper(j int32, v float64) bool { return p.tightenBound(j, true, v) }

func (p *problem) tightenBound(j int32, upper bool, v float64) bool {
	moved := p.narrow(j, upper, v)
	if moved {
		p.record.duals = false
	}
	return moved
}

// narrow is tightenBound for callers that log the undo of the duals themselves.
func (p *problem) narrow(j int32, upper bool, v float64) bool {
	if p.colGone[j] || p.status != Reduced {
		return false
	}
	// The work is done on a lower bound, of x or of -x.
	sign, event := 1.0, lowerBoundSet
	if upper {
		sign, event = -1, upperBoundSet
	}
	bounds, v := p.colBounds(j).times(sign), sign*v
	margin := p.tol.Feasibility + p.noiseOf(math.Abs(v))
	if p.isIntegral(j) {
		v, margin = math.Ceil(v-p.tol.Integrality), p.tol.Feasibility
	}
	if v > bounds.upper+margin {
		p.causeCol = j
		p.infeasible()
		return false
	}
	if v = min(v, bounds.upper); v <= bounds.lower || v <= -hugeSide || v >= hugeSide {
		return false
	}
	p.moveBounds(j, interval{v, bounds.upper}.times(sign))
	p.bounds, p.boundSteps[j] = p.bounds+1, min(p.boundSteps[j]+1, freeSteps)
	p.noteChange(event, j, sign*bounds.lower, sign*v)
	return true
}

// dropBound makes a bound of column j infinite. The rows must imply it. There is
// nothing to undo: the feasible points are the same, and duals stay feasible.
func (p *problem) dropBound(j int32, upper bool) {
	p.restoreBounds(j, p.colBounds(j).opened(!upper, upper))
}

// restoreBounds widens the bounds of column j, where the rows imply the present ones.
func (p *problem) restoreBounds(j int32, bounds interval) { p.replaceBounds(j, bounds) }

// replaceBounds is moveBounds with a remark in the trail.
func (p *problem) replaceBounds(j int32, bounds interval) {
	p.noteRange(lowerBoundSet, upperBoundSet, j, p.colBounds(j), bounds)
	p.moveBounds(j, bounds)
}

// markImpliedInteger notes that continuous column j is integral in some optimal
// solution in which all columns marked before are too, and rounds its bounds.
func (p *problem) markImpliedInteger(j int32) {
	if p.isIntegral(j) || p.colGone[j] {
		return
	}
	p.implied[j] = true
	p.note(columnIntegral, j, 0)
	p.moveBounds(j, p.colBounds(j))
	p.tightenLower(j, p.lower[j])
	p.tightenUpper(j, p.upper[j])
}

// fixColumn removes column j at the value v. A value outside its bounds, or a
// fraction in an integer column, proves infeasibility. Duals survive if the
// column's reduced cost is sure to have the sign that suits v. If the sides cannot
// take the value in, the column stays, with both bounds at v.
func (p *problem) fixColumn(j int32, v float64) {
	if p.colGone[j] || p.status != Reduced {
		return
	}
	asked := v
	if p.integer[j] {
		v = math.Round(v)
	}
	if math.Abs(v-asked) > p.tol.Integrality || math.Abs(v-p.colBounds(j).clamp(v)) > p.tol.Feasibility {
		p.causeCol = j
		p.infeasible()
		return
	}
	if v != 0 && !p.duals && !p.canLeaveAt(j, v) {
		if p.colBounds(j) != (interval{v, v}) {
			p.record.duals = false
			p.restoreBounds(j, interval{v, v})
		}
		return
	}
	p.log(step{kind: fixStep, col: j, value: v, cost: p.cost[j], bounds: p.colBounds(j)}, nil, p.cols[j])
	p.note(columnFixed, j, v)
	p.offset.AddProduct(p.cost[j], v)
	if v != 0 {
		for _, e := range p.cols[j] {
			p.shiftSides(e.index, -e.value, v)
		}
	}
	p.dropColumn(j)
	if p.isLogical(j) {
		p.moveBounds(j, interval{v, v})
	}
}

// canLeaveAt says whether the value v of column j shifts the sides of exact rows without noticeable drift.
func (p *problem) canLeaveAt(j int32, v float64) bool {
	for _, e := range p.cols[j] {
		i := e.index
		if p.givenRounded[i] {
			continue
		}
		if sideLoss(p.rowSides(i), e.value, v, 1) > p.rowAllowance(!p.isEquation(i))+p.lastSideDigit(i) {
			return false
		}
	}
	return true
}

func (s *solution) undoFix(t *step) {
	s.x[t.col] = t.value
	if !s.hasDuals() {
		return
	}
	s.z[t.col] = t.cost - dot(s.record.colTerms(t), s.y)
	s.colStatus[t.col] = placeAt(t.value, t.bounds)
	s.settleColumn(t.col, t.bounds.isPoint())
}

// dropColumn takes column j out of the matrix and logs nothing.
func (p *problem) dropColumn(j int32) {
	p.spend(len(p.cols[j]))
	for n := len(p.cols[j]); n > 0; n-- {
		e := p.cols[j][n-1]
		p.removeEntry(e.index, e.twin)
	}
	p.colGone[j], p.cost[j] = true, 0
	p.liveCols--
	if p.integer[j] {
		p.liveIntegers--
	}
}
