package testmodel

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// setSystem returns a model of covering, packing or partitioning rows over binaries.
// Some columns are twins or unions of others, with ties and negative costs among them.
func (d *draft) setSystem(seed uint64, size int) *mip.Model {
	sign := d.pick(1, 1, -1)
	cost := func() float64 { return sign * d.pick(1, 1, 1, 2, 2, 3, 0, -1) }
	cols := 1 + d.size(size-1)
	derived := d.IntN(cols/2 + 1)
	for range cols - derived {
		d.cols = append(d.cols, column{upper: 1, cost: cost(), integer: true})
	}
	relations := [][]relation{{atLeast}, {atLeast}, {atMost}, {atMost}, {equal, atLeast}, {atMost, atMost, atLeast, equal}}[d.IntN(6)]
	for range d.size(size) {
		r := d.randomRow(int(d.pick(1, 2, 2, 2, 2, 3, 3, 4)), func() float64 { return 1 })
		r.relation = relations[d.IntN(len(relations))]
		d.rows = append(d.rows, r)
	}
	for range derived {
		d.addUnionColumn(d.Perm(len(d.cols))[:min(len(d.cols), 1+d.IntN(2))])
	}
	for i := range d.rows {
		r := &d.rows[i]
		r.lower, r.upper = 1, 1
		r.open()
	}
	if d.oneIn(3) {
		knapsack := d.knapsackRow()
		knapsack.lower, knapsack.upper = d.pick(3, 5, 7), d.pick(7, 9, 14)
		knapsack.open()
		d.rows = append(d.rows, knapsack)
	}
	if d.oneIn(5) {
		d.nudgeEntry()
	}
	return d.model(seed, d.oneIn(3))
}

// addUnionColumn adds a binary that is in the rows of all the parts, at about their cost.
func (d *draft) addUnionColumn(parts []int) {
	c := column{upper: 1, cost: d.pick(0, 0, 1, -1), integer: true}
	for _, j := range parts {
		c.cost += d.cols[j].cost
	}
	d.addColumn(c, func(i int) float64 {
		if slices.ContainsFunc(parts, func(j int) bool { return d.rows[i].coefs[j] != 0 }) {
			return 1
		}
		return 0
	})
}
