package claims

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// logicalFamilies may have an unbounded relaxation, and some of their models are unbounded themselves.
var logicalFamilies = []family{
	{"sos", func(d *draft) { d.withLogical((*draft).sets) }},
	{"piecewise", (*draft).piecewise},
	{"indicators", func(d *draft) { d.withLogical((*draft).indicators) }},
	{"semicontinuous", func(d *draft) { d.withLogical((*draft).semicontinuous) }},
	{"logical", func(d *draft) {
		d.withLogical((*draft).sets, (*draft).indicators, (*draft).semicontinuous)
	}},
}

// LogicalFamilies returns the names of the families with logical constraints, which only their name chooses.
func LogicalFamilies() []string {
	return seq.Map(logicalFamilies, func(f family) string { return f.name })
}

// withLogical adds constraints to a model of another family, or to a few short rows over columns of any range.
func (d *draft) withLogical(adders ...func(*draft)) {
	if d.small = true; d.oneIn(4) {
		connected[d.IntN(len(connected))].build(d)
	} else {
		d.looseRows()
	}
	d.small = len(adders) > 1
	for _, add := range adders {
		add(d)
	}
}

func (d *draft) looseRows() {
	integers := d.oneOf(0, 0.3, 1)
	for range d.count(3, 8) {
		c := column{cost: d.oneOf(0, d.nonzero(9), d.nonzero(9)), integer: d.Float64() < integers}
		c.upper = d.oneOf(1, d.integral(2, 12), d.integral(2, 12), d.wide(), infinity, infinity)
		c.lower = d.oneOf(0, 0, 0, 0, 0, -c.upper, -d.integral(1, 5))
		d.column(c, d.oneOf(0, 0, d.integral(max(c.lower, -6), min(c.upper, 6))))
	}
	if d.oneIn(2) {
		d.atMost(d.integral(10, 60), seq.Map(d.anyColumns(len(d.cols)), func(j int) term { return term{d.integral(1, 4), j} })...)
	}
	for range d.count(1, 5) {
		if terms := d.terms(d.anyColumns(d.count(2, 4)), 5); d.oneIn(5) {
			d.equal(d.activity(terms...), terms...)
		} else {
			d.inequality(8, terms...)
		}
	}
}

func (d *draft) anyColumns(n int) []int { return d.Perm(len(d.cols))[:min(n, len(d.cols))] }

func (d *draft) sets() {
	if d.oneIn(5) {
		d.packings()
	}
	for range d.size(1, 4) {
		order := d.count(1, 2)
		members := d.anyColumns(d.count(order+1, 5))
		if !d.oneIn(4) {
			// Most sets let the planted point stay.
			first := d.IntN(len(members))
			members = slices.DeleteFunc(slices.Clone(members), func(j int) bool {
				place := slices.Index(members, j)
				return d.planted[j] != 0 && (place < first || place >= first+order)
			})
		}
		d.addSet(order, members)
	}
}

// packings adds binaries that are worth having, and sets that keep some of them apart.
func (d *draft) packings() {
	var binaries []int
	for range d.count(3, 5) {
		binaries = append(binaries, d.binary(-d.integral(0, 9), 0))
	}
	d.inequality(6, d.terms(append(d.anyColumns(2), binaries...), 4)...)
	for range d.size(1, 4) {
		d.addSet(1, d.some(binaries, d.count(2, 3)))
	}
}

func (d *draft) addSet(order int, members []int) {
	d.logical.SOS = append(d.logical.SOS, mip.SOS{Order: order, Members: seq.Map(members, func(j int) mip.Var { return mip.Var(j) })})
}

// piecewise sums functions of one column each, which are neither convex nor concave.
func (d *draft) piecewise() {
	var arguments, values []int
	for range d.count(1, 3) {
		x := d.column(column{-infinity, infinity, d.integral(-3, 3), d.oneIn(4)}, 0)
		y := d.column(column{-infinity, infinity, d.nonzero(5), false}, 0)
		sum, toX, toY := []term{}, []term{{-1, x}}, []term{{-1, y}}
		at, step, upper := d.integral(-9, 0), d.oneOf(3, 10, 1e4), d.oneOf(1, infinity)
		var weights []int
		for range d.count(3, 7) {
			w := d.column(column{0, upper, 0, false}, 0)
			weights, sum = append(weights, w), append(sum, term{1, w})
			toX, toY = append(toX, term{at, w}), append(toY, term{d.integral(-9, 9) * d.oneOf(1, step), w})
			at += d.integral(0, step)
		}
		chosen := d.IntN(len(weights))
		d.planted[weights[chosen]], d.planted[x], d.planted[y] = 1, toX[chosen+1].coef, toY[chosen+1].coef
		d.between(d.oneOf(1, 1, 0), 1, sum...)
		d.equal(0, toX...)
		d.equal(0, toY...)
		d.addSet(2, weights)
		arguments, values = append(arguments, x), append(values, y)
	}
	d.inequality(4, d.terms(arguments, 3)...)
	if d.oneIn(2) {
		d.inequality(9, d.terms(append(d.some(values, 2), arguments[0]), 3)...)
	}
}

func (d *draft) indicators() {
	var binaries []int
	for range d.size(2, 6) {
		if len(binaries) == 0 || !d.oneIn(3) {
			binaries = append(binaries, d.binary(d.oneOf(0, d.nonzero(9), d.nonzero(40)), d.integral(0, 1)))
		}
		binary, value := binaries[d.IntN(len(binaries))], d.IntN(2)
		terms := d.terms(d.anyColumns(d.count(1, 3)), d.oneOf(1, 5))
		side := d.activity(terms...)
		if d.planted[binary] != float64(value) {
			side += d.integral(-9, 9)
		}
		row := mip.Between(side-d.oneOf(0, d.integral(0, 8), infinity), side+d.oneOf(0, d.integral(0, 8), infinity),
			seq.Map(terms, func(t term) mip.Term { return mip.Var(t.col).Times(t.coef) })...)
		d.logical.Indicators = append(d.logical.Indicators, mip.Indicator{If: mip.Var(binary), Value: value, Then: row})
	}
	if d.oneIn(2) {
		d.inequality(1, d.terms(binaries, 2)...)
	}
}

func (d *draft) semicontinuous() {
	for _, j := range d.anyColumns(d.size(1, 5)) {
		c, planted := d.cols[j], d.planted[j]
		near := d.oneOf(d.integral(1, 9), d.integral(1, 40)/4, max(math.Abs(planted), 1))
		semi := mip.Semicontinuous{Var: mip.Var(j), Lower: near, Upper: c.upper}
		switch {
		case planted < 0 || planted == 0 && c.lower < 0 && d.oneIn(2):
			semi.Lower, semi.Upper = c.lower, -near
		case d.oneIn(5):
			semi.Upper = near + d.integral(0, 9)
		}
		d.logical.Semicontinuous = append(d.logical.Semicontinuous, semi)
	}
}
