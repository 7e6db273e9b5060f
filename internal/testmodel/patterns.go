package testmodel

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// cell is one entry of a row.
type cell struct {
	coef float64
	col  int
}

// patterned returns a model of rows that belong together: gates, precedences, choices, inventories
// or parities. A few entries and sides just miss.
func (d *draft) patterned(seed uint64) *mip.Model {
	patterns := []func(){d.addGates, d.addPrecedences, d.addChoices, d.addInventory, d.addParities}
	patterns[d.IntN(len(patterns))]()
	for range d.IntN(3) {
		r := d.generalRow()
		d.placeSides(&r)
		d.rows = append(d.rows, r)
	}
	if d.oneIn(4) {
		d.nudgeEntry()
	}
	if d.oneIn(4) {
		d.shiftSides()
	}
	return d.model(seed, d.oneIn(3))
}

func (d *draft) plant(c column) int {
	d.addColumn(c, func(int) float64 { return 0 })
	return len(d.cols) - 1
}

func (d *draft) plantBinary(value float64) int {
	return d.plant(column{upper: 1, cost: d.pick(0, 1) * d.coefficient(), integer: true, planted: value})
}

func (d *draft) between(lower, upper float64, cells ...cell) {
	r := row{coefs: make([]float64, len(d.cols)), lower: lower, upper: upper}
	for _, c := range cells {
		r.coefs[c.col] += c.coef
	}
	d.rows = append(d.rows, r)
}

func (d *draft) atMost(side float64, cells ...cell) { d.between(math.Inf(-1), side, cells...) }

func (d *draft) valueOf(cells ...cell) (sum float64) {
	for _, c := range cells {
		sum += c.coef * d.cols[c.col].planted
	}
	return sum
}

// addGates adds products of a binary and another column, some of which feed others.
func (d *draft) addGates() {
	for range 2 + d.IntN(2) {
		d.plantBinary(d.pick(0, 1))
	}
	d.plant(column{upper: d.pick(1, 2, 3), cost: d.coefficient(), integer: d.oneIn(2), planted: 1})
	for range 1 + d.IntN(3) {
		on, x := d.unitColumns()[0], d.IntN(len(d.cols))
		most := d.cols[x].upper
		product := d.plant(column{
			upper: most, cost: d.pick(0, 1) * d.coefficient(), integer: !d.oneIn(3), planted: d.cols[on].planted * d.cols[x].planted,
		})
		d.atMost(0, cell{1, product}, cell{-1, x})
		d.atMost(0, cell{1, product}, cell{-most, on})
		d.atMost(most, cell{-1, product}, cell{1, x}, cell{most, on})
	}
}

// addPrecedences adds rows of two unit entries, enough of them to close triangles and cycles.
func (d *draft) addPrecedences() {
	upper := d.pick(1, 1, 4)
	for range 3 + d.IntN(3) {
		d.plant(column{upper: upper, cost: d.coefficient(), integer: true, planted: float64(d.IntN(int(upper) + 1))})
	}
	for range 3 + d.IntN(7) {
		pair := d.Perm(len(d.cols))
		cells := []cell{{d.pick(1, 1, 1, -1), pair[0]}, {d.pick(-1, -1, -1, 1), pair[1]}}
		d.atMost(max(d.valueOf(cells...), d.pick(0, -1)), cells...)
	}
}

// addChoices adds packing or partitioning rows, whose literals switch limits on shared terms and pick values from a table.
func (d *draft) addChoices() {
	for range 2 {
		d.plant(d.newColumn())
	}
	table := []cell{{d.coefficient(), 0}}
	for range 1 + d.IntN(2) {
		shared := []cell{{d.coefficient(), 0}, {d.coefficient(), 1}}[d.IntN(2):]
		var sum []cell
		side := 1.0
		for k := range 2 + d.IntN(2) {
			sign, isTrue := d.pick(1, 1, -1), float64(max(1-k, 0))
			j := d.plantBinary(isTrue*sign - min(sign, 0))
			sum, side = append(sum, cell{sign, j}), side+min(sign, 0)
			limit := append([]cell{{d.pick(sign, sign, sign, -sign) * d.pick(1, 2, 3, 6), j}}, shared...)
			if !d.oneIn(4) {
				d.atMost(d.valueOf(limit...)+d.pick(0, 0, 1, 2), limit...)
			}
			table = append(table, cell{d.pick(0, 1, 1, 1) * sign * d.pick(1, 2, 3, 5, 8), j})
		}
		d.between(d.pick(side, math.Inf(-1)), side, sum...)
	}
	at := d.valueOf(table...)
	d.between(at-d.pick(0, 1, math.Inf(1)), at+d.pick(0, 1, 3), table...)
}

// addInventory adds periods that each make a lot after a set-up, and carry stock to the next.
func (d *draft) addInventory() {
	var carried []cell
	for range 2 + d.IntN(2) {
		demand := d.pick(0, 1, 2, 3)
		lot := d.plant(column{upper: math.Inf(1), cost: d.pick(0, 0, 1, -1), planted: demand})
		stock := d.plant(column{upper: d.pick(math.Inf(1), math.Inf(1), 2), cost: d.pick(1, 1, 2, 0, -1)})
		setUp := d.plantBinary(1)
		d.between(demand, demand, append(carried, cell{1, lot}, cell{-1, stock})...)
		d.atMost(0, cell{1, lot}, cell{-d.pick(4, 10, 20), setUp})
		carried = []cell{{d.pick(1, 1, 1, 0.5, -1), stock}}
	}
}

// addParities adds equations that fix the sum of a few columns modulo 2.
func (d *draft) addParities() {
	count := 3 + d.IntN(3)
	for range count {
		d.plant(column{upper: d.pick(1, 1, 1, 2), cost: d.coefficient(), integer: true, planted: d.pick(0, 1)})
	}
	for range 2 + d.IntN(3) {
		cells := []cell{{-2, d.plant(column{lower: -2, upper: 3, integer: true, planted: d.pick(0, 1)})}}
		for _, j := range d.Perm(count)[:2+d.IntN(count-1)] {
			cells = append(cells, cell{d.pick(1, 1, 1, -1, 3, 2), j})
		}
		d.between(d.valueOf(cells...), d.valueOf(cells...), cells...)
	}
}
