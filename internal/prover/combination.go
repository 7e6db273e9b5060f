package prover

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// weighted is a row with a multiplier, which is positive for its lower side.
type weighted struct {
	row        *row
	multiplier *big.Rat
}

// premise is a constraint with its multiplier times a combination's denominator.
type premise struct {
	// fact is nil for a bound that has not been derived yet.
	fact *fact
	// bound is nil for a side of a row.
	bound  *bound
	side   *big.Rat
	weight big.Int
}

// combination is a sum of constraints, which is a lower bound on a linear form.
type combination struct {
	premises    []premise
	denominator *big.Int
	// unbounded lists the columns whose remainder no bound can cancel. Unless it is empty, the sum shows nothing.
	unbounded []int32
}

// combiner adds up rows exactly.
type combiner struct {
	remainder []big.Int
	touched   []int32
	isTouched []bool
}

func newCombiner(cols int) *combiner {
	return &combiner{remainder: make([]big.Int, cols), isTouched: make([]bool, cols)}
}

// combine returns the sum of the rows, and of the bounds that make up the difference to the target.
// Each row must have the side that its multiplier asks for. boundOf may return nil.
func (c *combiner) combine(target weighted, rows []weighted, boundOf func(col int32, e end) *bound) *combination {
	sum, factor := &combination{denominator: big.NewInt(1)}, new(big.Int)
	for _, w := range append(rows, target) {
		widenToMultiple(sum.denominator, factor.Mul(w.multiplier.Denom(), w.row.scale))
	}
	weigh := func(weight *big.Int, w weighted) *big.Int {
		return weight.Mul(weight.Quo(sum.denominator, w.multiplier.Denom()), w.multiplier.Num())
	}
	c.add(target.row, weigh(factor, target))
	sum.premises = make([]premise, len(rows), len(rows)+len(c.touched))
	for k, w := range rows {
		s, p := w.row.sides[endFor(w.multiplier.Sign() > 0)], &sum.premises[k]
		p.fact, p.side = s.fact, s.exact
		c.add(w.row, factor.Neg(weigh(&p.weight, w)))
	}
	for _, j := range c.touched {
		if remainder := &c.remainder[j]; remainder.Sign() != 0 {
			sum.cancel(j, remainder, boundOf(j, endFor(remainder.Sign() > 0)))
			remainder.SetInt64(0)
		}
		c.isTouched[j] = false
	}
	c.touched = c.touched[:0]
	return sum
}

// add adds a row to the remainders, times a weight that its scale divides.
func (c *combiner) add(r *row, weight *big.Int) {
	var term, factor big.Int
	factor.Quo(weight, r.scale)
	for p, j := range r.index {
		c.remainder[j].Add(&c.remainder[j], term.Mul(&factor, &r.scaled[p]))
		if !c.isTouched[j] {
			c.isTouched[j], c.touched = true, append(c.touched, j)
		}
	}
}

func (c *combination) cancel(col int32, remainder *big.Int, b *bound) {
	if b == nil {
		c.unbounded = append(c.unbounded, col)
		return
	}
	c.premises = append(c.premises, premise{bound: b, side: b.exact})
	c.premises[len(c.premises)-1].weight.Set(remainder)
}

// multipleOf returns the combination of one constraint.
func multipleOf(f *fact, multiplier *big.Rat) *combination {
	sum := &combination{premises: []premise{{fact: f}}, denominator: multiplier.Denom()}
	sum.premises[0].weight.Set(multiplier.Num())
	return sum
}

// difference returns the lower end of something less its upper end, which is absurd if they cross.
func difference(low, high premise) *combination {
	sum := &combination{premises: []premise{low, high}, denominator: big.NewInt(1)}
	sum.premises[lower].weight.SetInt64(1)
	sum.premises[upper].weight.SetInt64(-1)
	return sum
}

// side returns the lower bound that the sum shows.
func (c *combination) side() *big.Rat {
	var total, term big.Int
	common := big.NewInt(1)
	for k := range c.premises {
		if side := c.premises[k].side; !side.IsInt() {
			widenToMultiple(common, side.Denom())
		}
	}
	for k := range c.premises {
		if p := &c.premises[k]; p.side.Sign() != 0 {
			term.Mul(term.Quo(common, p.side.Denom()), p.side.Num())
			total.Add(&total, term.Mul(&term, &p.weight))
		}
	}
	return new(big.Rat).SetFrac(&total, common.Mul(common, c.denominator))
}

// loosen puts the root's bounds in the place of later ones, while that lowers the side by less than slack.
// Those need no derivation then, and a branching that no step rests on needs no second child.
func (c *combination) loosen(slack float64) {
	type option struct {
		*premise
		loss float64
	}
	var options []option
	for k := range c.premises {
		if p := &c.premises[k]; p.bound != nil && p.bound.atRoot != nil && p.bound.atRoot != p.bound {
			options = append(options, option{p, math.Abs(ratio(&p.weight, c.denominator) * (p.bound.value - p.bound.atRoot.value))})
		}
	}
	slices.SortFunc(options, func(a, b option) int { return cmp.Compare(b.bound.place, a.bound.place) })
	for _, o := range options {
		if o.loss < slack {
			slack, o.bound, o.side = slack-o.loss, o.bound.atRoot, o.bound.atRoot.exact
		}
	}
}
