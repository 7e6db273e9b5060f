package presolve

import "math"

const (
	// longestLink is the longest equation that a chain passes through, and longestChain the most that it passes.
	longestLink, longestChain = 16, 5000
	// leastChainShare is the share of its range that a column must lose.
	leastChainShare = 0.01
)

// Let each continuous column have one direction, towards a finite bound, in which its cost does
// not rise; say down. Take an optimum in which none can go further, alone or with others. A column in one
// equation can fall if another column of that equation falls to make up for it, and if that one's second equation
// is mended in the same way, and so on. Working back from the end of such a chain gives the value above
// which all its columns have room, and that is an upper bound. In lot sizing it says that no period makes
// more than the demand that is still to come. Nothing needs undoing.
func dualChainRule() rule {
	return rule{
		name: "dual-chain", summary: "bounds a continuous column by what a chain of equations can ask of it",
		sweep: boundAlongChains, class: exhaustive, effort: 10, needsIntegers: true, cutsFeasible: true,
	}
}

// chainLink is a column's part in the chains.
type chainLink struct {
	// sign is 1 if the column's direction is down, -1 if it is up, and 0 if it takes no part.
	sign      float64
	equations [2]int32
	// room has the value of sign·x above which the column can fall, once the equation at the same place is seen to.
	room  [2]float64
	known [2]bool
}

type chainBounder struct {
	*problem
	links []chainLink
}

func boundAlongChains(p *problem) {
	if p.liveCols == p.liveIntegers {
		return
	}
	b := chainBounder{p, make([]chainLink, p.numCols())}
	for j := range p.numCols() {
		if !p.colGone[j] && p.isLinear(j) && !p.endsAfter(len(p.cols[j])) {
			b.links[j] = b.linkOf(j)
		}
	}
	for j := range p.numCols() {
		l := &b.links[j]
		if l.sign == 0 || l.equations[1] != none || p.stopped() {
			continue
		}
		bounds, v := p.colBounds(j).times(l.sign), b.room(j, none, 0)
		if gain := bounds.upper - v; math.Abs(v) < hugeBound && gain >= max(leastGain, leastChainShare*(bounds.upper-bounds.lower)) {
			p.because(l.equations[0], j)
			p.tightenBound(j, l.sign > 0, l.sign*v)
		}
	}
}

func (b *chainBounder) linkOf(j int32) chainLink {
	l, count := chainLink{equations: [2]int32{none, none}}, 0
	for _, e := range b.cols[j] {
		if !b.isEquation(e.index) {
			continue
		}
		if count == len(l.equations) || len(b.rows[e.index]) > longestLink || math.Abs(e.value) < leastImplying {
			return chainLink{}
		}
		l.equations[count] = e.index
		count++
	}
	switch {
	case count == 0:
	case b.cost[j] >= 0 && isFinite(b.lower[j]):
		l.sign = 1
	case b.cost[j] <= 0 && isFinite(b.upper[j]):
		l.sign = -1
	}
	return l
}

// room returns the value of sign·x above which column j can fall, if the equation mended, or none, does not mind.
func (b *chainBounder) room(j, mended int32, depth int) float64 {
	l, place := &b.links[j], 1
	if mended == l.equations[0] {
		place = 0
	}
	if l.known[place] {
		return l.room[place]
	}
	// A chain that comes back to a column is of no use.
	l.room[place], l.known[place] = math.Inf(1), true
	bounds := b.colBounds(j).times(l.sign)
	v := bounds.lower
	b.spend(len(b.cols[j]))
	for _, e := range b.cols[j] {
		i, a := e.index, l.sign*e.value
		switch {
		case i == mended || !isFinite(b.rowSides(i).end(a < 0)):
		case b.isEquation(i):
			v = max(v, b.roomInEquation(i, j, a, depth))
		default:
			v = max(v, b.leastMeeting(b.activity[i].certainEnd(a, bounds, b.rowSides(i), a < 0), i, j, a))
		}
	}
	l.room[place] = v
	return v
}

// roomInEquation returns the value of sign·x above which another column of equation i has room to make
// up for its fall. The coefficient of sign·x is a.
func (b *chainBounder) roomInEquation(i, j int32, a float64, depth int) float64 {
	least := math.Inf(1)
	if depth == longestChain || b.spent() {
		return least
	}
	b.spend(len(b.rows[i]))
	for _, e := range b.rows[i] {
		k, sign := e.index, b.links[e.index].sign
		if sign*e.value*a >= 0 {
			continue
		}
		bounds := b.colBounds(k).times(sign)
		if room := b.room(k, i, depth+1); isFinite(room) {
			// While column k has no room, the equation limits column j.
			sums := b.activity[i]
			sums.add(sign*e.value, bounds, -1)
			sums.add(sign*e.value, interval{bounds.lower, room}, 1)
			possible := sums.possibleFor(a, b.colBounds(j).times(b.links[j].sign), b.rowSides(i))
			least = min(least, b.widenedByNoise(possible.overOutwards(a), i, j, a).upper)
		}
	}
	return least
}
