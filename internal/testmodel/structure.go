package testmodel

import "math"

// addRows adds the rows, and the given number of columns derived from the
// others. Each model draws from a few row shapes only, so that shapes meet
// their own kind. Copies of rows come last, so that they cover every column.
func (d *draft) addRows(rows, derivedCols int) {
	shapes := []func() row{
		d.generalRow, d.generalRow, d.generalRow, d.generalRow, d.singletonRow, d.doubletonEquation,
		d.setRow, d.setRow, d.knapsackRow, d.variableBoundRow, d.implicationRow, d.forcingRow,
	}
	d.Shuffle(len(shapes), func(a, b int) { shapes[a], shapes[b] = shapes[b], shapes[a] })
	shapes = shapes[:1+d.IntN(6)]
	copies := d.IntN(rows/3 + 1)
	for range rows - copies {
		d.rows = append(d.rows, shapes[d.IntN(len(shapes))]())
	}
	derivations := []func(){d.addParallelColumn, d.addDominatedColumn, d.addSingletonColumn, d.addDenseColumn}
	for range derivedCols {
		derivations[d.IntN(len(derivations))]()
	}
	for range copies {
		d.rows = append(d.rows, d.dependentRow())
	}
}

func (d *draft) relation() relation {
	if d.oneIn(40) {
		return free
	}
	return []relation{atMost, atMost, atMost, atLeast, atLeast, atLeast, equal, equal, ranged}[d.IntN(9)]
}

// randomRow has count entries drawn from value, or as many as there are columns.
func (d *draft) randomRow(count int, value func() float64) row {
	r := row{coefs: make([]float64, len(d.cols)), relation: d.relation()}
	for _, j := range d.Perm(len(d.cols))[:min(count, len(d.cols))] {
		r.coefs[j] = value()
	}
	return r
}

func (d *draft) generalRow() row {
	return d.randomRow(2+d.IntN(1+len(d.cols)*2/3), d.coefficient)
}

func (d *draft) singletonRow() row { return d.randomRow(min(1, d.IntN(8)), d.coefficient) }

func (d *draft) doubletonEquation() row {
	r := d.randomRow(2, d.coefficient)
	r.relation = equal
	return r
}

func (d *draft) knapsackRow() row {
	r := d.randomRow(3+d.IntN(len(d.cols)), func() float64 { return float64(1 + d.IntN(9)) })
	r.relation = []relation{atMost, atMost, atLeast}[d.IntN(3)]
	return r
}

// unitColumns lists, in random order, the columns with bounds 0 and 1.
func (d *draft) unitColumns() []int {
	var unit []int
	for _, j := range d.Perm(len(d.cols)) {
		if d.cols[j].lower == 0 && d.cols[j].upper == 1 {
			unit = append(unit, j)
		}
	}
	return unit
}

// setRow is a packing, covering or partitioning row, at times over complemented columns.
func (d *draft) setRow() row {
	unit := d.unitColumns()
	if len(unit) < 2 {
		return d.generalRow()
	}
	r := row{coefs: make([]float64, len(d.cols)), relation: relation(d.IntN(3)), side: 1, hasSide: true}
	complement, total := d.oneIn(3), 0.0
	for _, j := range unit[:min(len(unit), 2+d.IntN(4))] {
		sign, literal := 1.0, d.cols[j].planted
		if complement && d.oneIn(2) {
			sign, literal = -1, 1-literal
		}
		if r.relation != atLeast && total+literal > 1 {
			continue
		}
		total += literal
		r.coefs[j] = sign
		r.side += min(sign, 0)
	}
	return r
}

// variableBoundRow compares one or two columns with M times a switch.
func (d *draft) variableBoundRow() row {
	r := d.randomRow(1+d.IntN(2), func() float64 { return 1 })
	r.relation, r.hasSide = []relation{atMost, atMost, atLeast}[d.IntN(3)], true
	if unit := d.unitColumns(); len(unit) > 0 {
		r.coefs[unit[0]] = -d.pick(1, 2, 3, 5, 10, 100)
	}
	return r
}

// implicationRow is a general row that a big-M term switches off.
func (d *draft) implicationRow() row {
	r := d.generalRow()
	r.relation = relation(d.IntN(2))
	if unit := d.unitColumns(); len(unit) > 0 {
		r.coefs[unit[0]] = d.pick(1, -1) * d.pick(6, 10, 20)
	}
	return r
}

// forcingRow is at its least activity in the planted point.
func (d *draft) forcingRow() row {
	r := d.randomRow(2+d.IntN(2), func() float64 { return d.pick(1, 1, 2) })
	r.relation = atMost
	for j, c := range d.cols {
		if c.planted == c.upper {
			r.coefs[j] *= -1
		}
	}
	return r
}

// dependentRow is a multiple of one row or a combination of two, at times with one entry changed.
func (d *draft) dependentRow() row {
	r := row{coefs: make([]float64, len(d.cols)), relation: d.relation()}
	equations := true
	for range 1 + d.IntN(2) {
		source, factor := d.rows[d.IntN(len(d.rows))], d.pick(1, 1, -1, -1, 2, -2, 0.5, 3)
		equations = equations && source.relation == equal
		for j, a := range source.coefs {
			r.coefs[j] += factor * a
		}
	}
	if equations && !d.oneIn(4) {
		r.relation = equal
	}
	if d.oneIn(4) {
		r.coefs[d.IntN(len(d.cols))] += d.coefficient()
	}
	return r
}

func (d *draft) addColumn(c column, entry func(i int) float64) {
	d.cols = append(d.cols, c)
	for i := range d.rows {
		d.rows[i].coefs = append(d.rows[i].coefs, entry(i))
	}
}

func (d *draft) addParallelColumn() {
	j, factor, c := d.IntN(len(d.cols)), d.pick(1, 1, 1, -1, -1, 2, -2, 0.5, 3), d.newColumn()
	if d.oneIn(3) {
		c = d.cols[j]
	}
	c.cost = factor*d.cols[j].cost + d.pick(0, 0, 0, 1, -1)
	d.addColumn(c, func(i int) float64 { return factor * d.rows[i].coefs[j] })
}

// addDominatedColumn adds a copy of a column that is no better in the objective or in any row.
func (d *draft) addDominatedColumn() {
	j, c := d.IntN(len(d.cols)), d.newColumn()
	c.cost = d.cols[j].cost + d.pick(0, 1)
	d.addColumn(c, func(i int) float64 {
		r := d.rows[i]
		if r.relation != atMost && r.relation != atLeast {
			return r.coefs[j]
		}
		worse := d.pick(0, 0, 1)
		if r.relation == atLeast {
			worse = -worse
		}
		return r.coefs[j] + worse
	})
}

// addSingletonColumn adds a column in one row: often a slack, and at times empty.
func (d *draft) addSingletonColumn() {
	home, c := d.IntN(len(d.rows)+1), d.newColumn()
	if !c.integer && d.oneIn(3) {
		c.upper, c.cost = math.Inf(1), d.pick(0, 1)
	}
	d.addColumn(c, func(i int) float64 {
		if i != home {
			return 0
		}
		return d.coefficient()
	})
}

func (d *draft) addDenseColumn() {
	d.addColumn(d.newColumn(), func(int) float64 { return d.pick(0, 1) * d.coefficient() })
}
