package testmodel

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/mip"
)

// Kind says which columns a random model has.
type Kind int

// The kinds.
const (
	Mixed   Kind = iota // continuous, binary and general integer columns
	LP                  // continuous columns
	Integer             // binary and general integer columns
	Binary              // binary columns
)

// Options shape the models of Random.
type Options struct {
	Kind Kind
	// MaxRows and MaxCols limit the size; both default to 10.
	MaxRows, MaxCols int
	// Feasible asks for a model that has a point. It may still be unbounded.
	Feasible bool
	// Minimize asks for a minimisation.
	Minimize bool
}

// Random returns a small, degenerate model that depends only on its arguments.
// It has the structure that presolve rules look for, and near misses of it.
// Integer columns have integral, finite bounds, and all data are exact in binary.
// Most models have an optimum; the rest are infeasible or unbounded.
func Random(seed uint64, options Options) *mip.Model {
	d := &draft{Rand: newRand(seed), kind: options.Kind}
	rows, cols := d.size(cmp.Or(options.MaxRows, 10)), d.size(cmp.Or(options.MaxCols, 10))
	derived := d.IntN(cols/2 + 1)
	for range cols - derived {
		d.cols = append(d.cols, d.newColumn())
	}
	d.addRows(rows, derived)
	if d.oneIn(5) {
		d.nudgeEntry()
	}
	for i := range d.rows {
		d.placeSides(&d.rows[i])
	}
	if !options.Feasible && d.oneIn(5) {
		d.shiftSides()
	}
	return d.model(seed, !options.Minimize && d.oneIn(3))
}

func newRand(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15)) //nolint:gosec // Tests must repeat.
}

// draft is a dense model under construction, around a planted point.
type draft struct {
	*rand.Rand
	kind Kind
	cols []column
	rows []row
}

type column struct {
	lower, upper, cost float64
	integer            bool
	planted            float64
}

// relation is the form of a row's sides.
type relation int

const (
	atMost relation = iota
	atLeast
	equal
	ranged
	free
)

type row struct {
	coefs    []float64
	relation relation
	// side, if hasSide, is used wherever the planted point allows it.
	side         float64
	hasSide      bool
	lower, upper float64
}

func (d *draft) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d *draft) pick(values ...float64) float64 { return values[d.IntN(len(values))] }

// size favours the larger sizes, since tiny models have few distinct cases.
func (d *draft) size(limit int) int { return 1 + max(d.IntN(limit), d.IntN(limit)) }

func (d *draft) coefficient() float64 {
	return d.pick(1, -1) * d.pick(1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 4, 5, 0.5, 1.5)
}

func (d *draft) newColumn() column {
	c := column{upper: 1, cost: d.pick(0, 1, 1, 1) * d.coefficient()}
	c.integer = d.kind != LP && (d.kind != Mixed || !d.oneIn(3))
	if d.kind != Binary && (!c.integer || d.oneIn(2)) {
		c.lower = d.pick(0, 0, 0, 0, 0, 1, 2, -1, -2, -3)
		c.upper = c.lower + d.pick(0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 6)
	}
	inside := c.lower + float64(d.IntN(int(2*(c.upper-c.lower))+1))/2
	c.planted = d.pick(c.lower, c.upper, inside)
	if c.integer {
		c.planted = math.Floor(c.planted)
		return c
	}
	switch d.IntN(10) {
	case 0:
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case 1:
		c.lower = math.Inf(-1)
	case 2, 3, 4:
		c.upper = math.Inf(1)
	}
	return c
}

func (d *draft) activity(coefs []float64) float64 {
	sum := 0.0
	for j, a := range coefs {
		sum += a * d.cols[j].planted
	}
	return sum
}

// placeSides gives r sides that the planted point meets, often with no slack.
func (d *draft) placeSides(r *row) {
	at := d.activity(r.coefs)
	r.lower, r.upper = at-d.pick(0, 0, 0, 0.5, 1, 1, 2, 4), at+d.pick(0, 0, 0, 0.5, 1, 1, 2, 4)
	if r.hasSide {
		r.lower, r.upper = min(at, r.side), max(at, r.side)
	}
	if r.relation == equal {
		r.lower, r.upper = at, at
	}
	r.open()
}

// open takes away the sides that r's relation lacks.
func (r *row) open() {
	switch r.relation {
	case atMost:
		r.lower = math.Inf(-1)
	case atLeast:
		r.upper = math.Inf(1)
	case free:
		r.lower, r.upper = math.Inf(-1), math.Inf(1)
	case equal, ranged:
	}
}

// nudgeEntry turns a planted structure into a near miss.
func (d *draft) nudgeEntry() {
	d.rows[d.IntN(len(d.rows))].coefs[d.IntN(len(d.cols))] += d.pick(1, -1, 0.5, -0.25)
}

// shiftSides moves one row away from the planted point.
func (d *draft) shiftSides() {
	r, shift := &d.rows[d.IntN(len(d.rows))], d.pick(1, -1)*d.pick(0.5, 1, 1, 2, 5)
	r.lower += shift
	r.upper += shift
}

// model shuffles the rows and columns, so that no rule meets its structure in a fixed order.
func (d *draft) model(seed uint64, maximize bool) *mip.Model {
	b := mip.Builder{Name: fmt.Sprint("random", seed), Offset: d.pick(0, 0, 0, 3, -1.5)}
	if maximize {
		b.Sense = mip.Maximize
	}
	order := d.Perm(len(d.cols))
	for k, j := range order {
		c, add := d.cols[j], b.Continuous
		if c.integer {
			add = b.Integer
		}
		add(fmt.Sprint("x", k), c.lower, c.upper, b.Sense.Sign()*c.cost+0)
	}
	terms := make([]mip.Term, len(order))
	for k, i := range d.Perm(len(d.rows)) {
		for v, j := range order {
			terms[v] = mip.Var(v).Times(d.rows[i].coefs[j])
		}
		b.Between(fmt.Sprint("r", k), d.rows[i].lower, d.rows[i].upper, terms...)
	}
	return build(&b)
}

// build panics on a mistake, which can only be a generator's.
func build(b *mip.Builder) *mip.Model {
	m, err := b.Model()
	if err != nil {
		panic(err)
	}
	return m
}
