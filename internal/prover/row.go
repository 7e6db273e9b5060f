package prover

import (
	"math"
	"math/big"
	"slices"
)

// end is the lower or the upper end of a row or a column.
type end int

const (
	lower end = iota
	upper
)

// sign is the factor that turns an end into a lower one.
func (e end) sign() float64 { return float64(1 - 2*e) }

func (e end) opposite() end { return 1 - e }

// endFor returns the end that may be added up with a multiplier of this sign, into a lower bound.
func endFor(positive bool) end {
	if positive {
		return lower
	}
	return upper
}

// side is one end of a row, and the constraint of the certificate that states it.
type side struct {
	*fact
	value float64
	exact *big.Rat
}

// row is a linear form, both exactly and in floating point, with the sides that are known to hold.
type row struct {
	index []int32
	value []float64
	// scaled holds the exact coefficients times scale.
	scaled []big.Int
	scale  *big.Int
	// sides has nil for an end that is open.
	sides [2]*side
}

// newRow takes coefficients other than 0.
func newRow(index []int32, coefs []*big.Rat) *row {
	r := &row{index: index, value: make([]float64, len(index)), scaled: make([]big.Int, len(index)), scale: big.NewInt(1)}
	for _, coef := range coefs {
		widenToMultiple(r.scale, coef.Denom())
	}
	for p, coef := range coefs {
		r.value[p] = nearest(coef)
		r.scaled[p].Mul(r.scaled[p].Quo(r.scale, coef.Denom()), coef.Num())
	}
	return r
}

// rowOf converts the nonzeros of a vector.
func rowOf(index []int32, value []float64, convert func(float64) *big.Rat) *row {
	var kept []int32
	var coefs []*big.Rat
	for p, v := range value {
		if v != 0 {
			kept, coefs = append(kept, index[p]), append(coefs, convert(v))
		}
	}
	return newRow(kept, coefs)
}

func unitRow(col int32) *row { return newRow([]int32{col}, []*big.Rat{one()}) }

func (r *row) coef(p int) *big.Rat { return new(big.Rat).SetFrac(&r.scaled[p], r.scale) }

func (r *row) setSide(e end, exact *big.Rat, f *fact) { r.sides[e] = &side{f, nearest(exact), exact} }

// limit returns a side in floating point, which is infinite at an open end.
func (r *row) limit(e end) float64 {
	if r.sides[e] == nil {
		return math.Inf(-int(e.sign()))
	}
	return r.sides[e].value
}

// step returns the greatest number of which each value of the row is a multiple, or nil if it has a continuous column or none.
func (r *row) step(integer []bool) *big.Rat {
	if len(r.index) == 0 || slices.ContainsFunc(r.index, func(j int32) bool { return !integer[j] }) {
		return nil
	}
	divisor := new(big.Int)
	for p := range r.scaled {
		divisor.GCD(nil, nil, divisor, &r.scaled[p])
	}
	return new(big.Rat).SetFrac(divisor, r.scale)
}

// over returns the row's form divided by a number, with no sides.
func (r *row) over(divisor *big.Rat) *row {
	coefs := make([]*big.Rat, len(r.index))
	for p := range coefs {
		coefs[p] = r.coef(p)
		coefs[p].Quo(coefs[p], divisor)
	}
	return newRow(r.index, coefs)
}

// at returns the row's value at a point, in which nil stands for 0.
func (r *row) at(x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for p, j := range r.index {
		if x[j] != nil {
			term := r.coef(p)
			sum.Add(sum, term.Mul(term, x[j]))
		}
	}
	return sum
}
