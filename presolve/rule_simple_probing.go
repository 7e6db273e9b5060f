package presolve

import (
	"math"
	"slices"
)

// If a binary's coefficient in an equation is as large as the range of all other
// terms together, and both of its values are possible, then each value pins every
// other column to a bound: they are all affine in the binary, and are substituted.
// The bounds of integer columns must be integral. The undo is substitute's.
func simpleProbingRule() rule {
	return rule{
		name: "simple-probing", summary: "substitutes the columns of an equation in which one binary decides them all",
		sweep: sweepChangedRows(probeEquation), needsIntegers: true,
	}
}

func probeEquation(p *problem, i int32) {
	if !p.isEquation(i) {
		return
	}
	room := p.excess(half{i, 1})
	if !(room < hugeBound) || cleanSum(room, -p.excess(half{i, -1})) != 0 {
		return
	}
	at := slices.IndexFunc(p.rows[i], func(e entry) bool { return cleanSum(room, -math.Abs(e.value)) == 0 && p.isBinary(e.index) })
	if at < 0 || slices.ContainsFunc(p.rows[i], func(e entry) bool { return !p.hasIntegralBounds(e.index) }) {
		return
	}
	binary := p.rows[i][at]
	for _, e := range allBut(nil, p.rows[i], binary.index) {
		// With the binary at 0, a column of like sign is at its upper bound.
		bounds, alike := p.colBounds(e.index), (e.value > 0) == (binary.value > 0)
		p.substitute(e.index, bounds.end(!alike)-bounds.end(alike), binary.index, bounds.end(alike))
	}
}
