package prover

import (
	"math"
	"math/big"
	"slices"
)

// bound is one end of a column from some point of the search on.
type bound struct {
	col   int32
	end   end
	value float64
	exact *big.Rat
	// place is that on the trail. previous is the bound that it replaced, and atRoot the last without a branching. Both may be nil.
	place            int
	previous, atRoot *bound
	// fact is nil until a step cites the bound. It then follows from a row and the bounds before it.
	fact   *fact
	reason *row
}

// domain holds the columns' bounds at the current node. Most bounds are never cited, so it derives them only on demand.
type domain struct {
	problem     *problem
	certificate *certificate
	combiner    *combiner
	// changed is told each column whose bounds have changed.
	changed func(col int32)
	// stopped reports whether the proof is given up. One step can cite a great many bounds, which then need no derivation.
	stopped func() bool

	bounds [][2]*bound
	trail  []*bound
	depth  int
	// unsound is set if a bound that floating point found does not follow. The margins of propagation rule that out.
	unsound bool
}

func newDomain(p *problem, c *certificate, stopped func() bool) *domain {
	d := &domain{problem: p, certificate: c, stopped: stopped, combiner: newCombiner(p.NumCols()), changed: func(int32) {}, bounds: make([][2]*bound, p.NumCols())}
	for j, r := range p.bounds {
		for e, s := range r.sides {
			if s == nil {
				continue
			}
			d.push(&bound{col: int32(j), end: end(e), exact: s.exact, fact: s.fact})
			if p.Integer[j] && !s.exact.IsInt() {
				d.push(&bound{col: int32(j), end: end(e), exact: inwards(end(e), s.exact), reason: r})
			}
		}
	}
	return d
}

// inwards rounds an end to the next integer within it.
func inwards(e end, v *big.Rat) *big.Rat {
	if e == lower {
		return ceil(v)
	}
	return floor(v)
}

func (d *domain) at(col int32, e end) *bound { return d.bounds[col][e] }

// limit returns a bound in floating point, which is infinite if there is none.
func (d *domain) limit(col int32, e end) float64 {
	if b := d.bounds[col][e]; b != nil {
		return b.value
	}
	return math.Inf(-int(e.sign()))
}

func (d *domain) push(b *bound) {
	b.value, b.place, b.previous = nearest(b.exact), len(d.trail), d.bounds[b.col][b.end]
	switch {
	case d.depth == 0:
		b.atRoot = b
	case b.previous != nil:
		b.atRoot = b.previous.atRoot
	}
	d.bounds[b.col][b.end], d.trail = b, append(d.trail, b)
	d.changed(b.col)
}

// assume opens a branch, and returns its assumption and the function that closes it.
func (d *domain) assume(col int32, e end, value *big.Rat) (assumption *fact, undo func()) {
	length := len(d.trail)
	d.depth++
	assumption = d.certificate.assume(statement{d.problem.bounds[col], senseOf(e), value}, d.depth)
	d.push(&bound{col: col, end: e, exact: value, fact: assumption})
	return assumption, func() {
		d.backtrack(length)
		d.depth--
	}
}

func (d *domain) backtrack(length int) {
	for _, b := range slices.Backward(d.trail[length:]) {
		d.bounds[b.col][b.end] = b.previous
		d.changed(b.col)
	}
	d.trail = d.trail[:length]
}

// combine is the combiner's, with the current bounds.
func (d *domain) combine(target weighted, rows []weighted) *combination {
	return d.combiner.combine(target, rows, d.at)
}

// derive is the certificate's, after it has derived the bounds that the sum cites.
func (d *domain) derive(s statement, reason string, sum *combination) *fact {
	for k := range sum.premises {
		if p := &sum.premises[k]; p.bound != nil {
			p.fact = d.factOf(p.bound)
		}
	}
	return d.certificate.derive(s, reason, sum)
}

func (d *domain) factOf(b *bound) *fact {
	if b.fact != nil {
		return b.fact
	}
	if d.stopped() {
		return &fact{}
	}
	sign, unit := big.NewRat(int64(b.end.sign()), 1), d.problem.bounds[b.col]
	multiplier := b.reason.coef(slices.Index(b.reason.index, b.col))
	sum := d.combiner.combine(weighted{unit, sign}, []weighted{{b.reason, multiplier.Quo(sign, multiplier)}}, func(col int32, e end) *bound {
		earlier := d.bounds[col][e]
		for earlier != nil && earlier.place >= b.place {
			earlier = earlier.previous
		}
		return earlier
	})
	shown, claim := sum.side(), statement{unit, senseOf(b.end), b.exact}
	if d.problem.Integer[b.col] {
		shown, b.fact = ceil(shown), d.round(claim, sum)
	} else {
		b.fact = d.derive(claim, "lin", sum)
	}
	d.unsound = d.unsound || len(sum.unbounded) > 0 || shown.Cmp(new(big.Rat).Mul(sign, b.exact)) < 0
	return b.fact
}

// round derives a claim from a sum with its side rounded. VIPR does not round an equation, so that becomes an inequality first.
func (d *domain) round(claim statement, sum *combination) *fact {
	if !slices.ContainsFunc(sum.premises, func(p premise) bool { return p.fact == nil || !p.fact.equation }) {
		sign := big.NewRat(int64(endFor(claim.sense == 'G').sign()), 1)
		side := sum.side()
		sum = multipleOf(d.derive(statement{claim.row, claim.sense, side.Mul(side, sign)}, "lin", sum), sign)
	}
	return d.derive(claim, "rnd", sum)
}

// refuteCrossed returns the absurdity of a column or row whose ends cross, or nil.
func (d *domain) refuteCrossed() *fact {
	for _, ends := range d.bounds {
		if low, high := ends[lower], ends[upper]; low != nil && high != nil && low.exact.Cmp(high.exact) > 0 {
			return d.derive(absurdity(), "lin", difference(premise{bound: low}, premise{bound: high}))
		}
	}
	for _, r := range d.problem.rows {
		if low, high := r.sides[lower], r.sides[upper]; low != nil && high != nil && low.exact.Cmp(high.exact) > 0 {
			return d.derive(absurdity(), "lin", difference(premise{fact: low.fact}, premise{fact: high.fact}))
		}
	}
	return nil
}
