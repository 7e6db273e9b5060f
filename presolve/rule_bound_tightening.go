package presolve

import "math"

const (
	// A continuous bound moves only if that cuts this share off the column's range,
	// and at least leastGain: rows can trade ever smaller steps without end.
	leastShare = 0.3
	leastGain  = 1e-3
	// Dividing by less than this share of a row's side would blow its round-off up beyond the tolerance.
	leastCoefficient = 1e-8
	// An integer range wider than wideRange must shrink by wideShare, for the same reason.
	wideRange = 1e3
	wideShare = 0.05
	// That holds once its bounds have moved freeSteps times.
	freeSteps = 6
)

// In L ≤ a·x + r ≤ U, the range of r bounds x. Bounds of integer columns are
// rounded. A bound found this way makes the vertices on it degenerate, so the
// rule gives no basis, and loosen-bounds takes back what is of no lasting use. The
// values need no undoing.
func boundTighteningRule() rule {
	return rule{name: "bound-tightening", summary: "tightens bounds from row activities", row: tightenFromRow}
}

func tightenFromRow(p *problem, i int32) {
	sums := &p.activity[i]
	fromUpper := isFinite(p.rowUpper[i]) && sums.min.infinite <= 1
	fromLower := isFinite(p.rowLower[i]) && sums.max.infinite <= 1
	if !fromUpper && !fromLower || p.provesInfeasible(i) {
		return
	}
	// A term no wider than the row's room, with its tolerance, cannot be cut.
	slack := sums.possible(p.rowSides(i))
	room := min(slack.upper, -slack.lower) + p.tol.Feasibility/2
	p.spend(len(p.rows[i]))
	for _, e := range p.rows[i] {
		j := e.index
		if width := math.Abs(e.value) * (p.upper[j] - p.lower[j]); width <= room && isFinite(width) {
			continue
		}
		if p.endsAfter(1) {
			return
		}
		p.tightenFromActivity(i, e, sums)
	}
}

// tightenFromActivity bounds the column of an entry of row i, given the row's activity.
func (p *problem) tightenFromActivity(i int32, e entry, sums *activity) {
	j := e.index
	implied := sums.possibleFor(e.value, p.colBounds(j), p.rowSides(i)).overOutwards(e.value)
	switch {
	case p.isIntegral(j):
		// The row's tolerance, in the column's units.
		margin := (p.tol.Feasibility + p.sideNoise(i)) / math.Abs(e.value)
		implied = interval{implied.lower - margin, implied.upper + margin}
	case math.Abs(e.value) < leastCoefficient*max(1, p.sideSize[i]):
		return
	default:
		implied = p.widenedByNoise(implied, i, j, e.value)
	}
	if p.worthTightening(j, p.colBounds(j), implied.lower) {
		p.deriveBound(j, false, min(implied.lower, p.upper[j]))
	}
	if p.worthTightening(j, p.colBounds(j).times(-1), -implied.upper) {
		p.deriveBound(j, true, max(implied.upper, p.lower[j]))
	}
}

func (p *problem) deriveBound(j int32, upper bool, v float64) {
	from := p.colBounds(j).end(upper)
	if p.tightenBound(j, upper, v) && !p.isIntegral(j) {
		p.derived = append(p.derived, derivedBound{j, upper, from, v})
	}
}

// worthTightening says whether to raise the lower end of bounds, those of column j or of its negative, to v.
func (p *problem) worthTightening(j int32, bounds interval, v float64) bool {
	if v <= bounds.lower || math.Abs(v) >= hugeBound {
		return false
	}
	if !isFinite(bounds.lower) {
		return true
	}
	gain, width := v-bounds.lower, bounds.upper-bounds.lower
	if !isFinite(width) {
		width = math.Abs(bounds.lower)
	}
	if p.isIntegral(j) {
		return width <= wideRange || p.boundSteps[j] < freeSteps || gain >= wideShare*width
	}
	return gain >= leastGain && gain >= leastShare*width
}
