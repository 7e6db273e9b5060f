package vipr

import (
	"math/big"
	"slices"
)

// sum adds up multiples of constraints in integers, over one denominator. It keeps its storage from one derivation to the next.
type sum struct {
	addends []addend
	sense   sense
	// common is the denominator of the terms, and sideCommon that of the sides.
	common, sideCommon commonDenominator
	tops               []big.Int
	touched            []int
	isTouched          []bool
}

// addend is a constraint with its multiplier. The bottoms are the multiplier's, times that of the terms and of the side.
type addend struct {
	*constraint
	multiplier              fraction
	termsBottom, sideBottom big.Int
}

func (s *sum) reset(cols int) {
	if s.tops == nil {
		s.tops, s.isTouched = make([]big.Int, cols), make([]bool, cols)
	}
	s.addends, s.sense = s.addends[:0], equal
	s.common.reset()
	s.sideCommon.reset()
}

// read takes the multiplier of a cited constraint.
func (s *sum) read(in *scanner, cited *constraint, id int) {
	s.addends = slices.Grow(s.addends, 1)[:len(s.addends)+1]
	a := &s.addends[len(s.addends)-1]
	a.constraint = cited
	in.fraction(&a.multiplier)
	if product := cited.sense * sense(a.multiplier.top.Sign()); product != equal {
		if s.sense == -product {
			in.reject("the multiplier of constraint %d has the wrong sign", id)
		}
		s.sense = product
	}
	fits := s.common.take(a.termsBottom.Mul(&a.multiplier.bottom, cited.denominator))
	if cited.side.Sign() != 0 {
		fits = s.sideCommon.take(a.sideBottom.Mul(&a.multiplier.bottom, cited.side.Denom())) && fits
	}
	if !fits {
		in.malformed("the sum's common denominator passes the limit of %d bits", maxBits)
	}
}

// total returns the sum, which is good until the next reset.
func (s *sum) total(in *scanner) *constraint {
	var factor, product, side big.Int
	total := &constraint{form: &form{denominator: &s.common.value}, sense: s.sense}
	for k := 0; k < len(s.addends) && in.err == nil; k++ {
		a := &s.addends[k]
		if a.multiplier.top.Sign() == 0 {
			continue
		}
		s.common.numerator(&factor, &a.multiplier.top, &a.termsBottom)
		in.spend(factor.BitLen(), len(s.touched)+len(a.terms))
		for p := 0; p < len(a.terms) && in.err == nil; p++ {
			s.add(a.terms[p].col, product.Mul(&factor, a.terms[p].top))
		}
		if a.side.Sign() != 0 {
			side.Add(&side, product.Mul(s.sideCommon.numerator(&factor, &a.multiplier.top, &a.sideBottom), a.side.Num()))
		}
		total.assumptions, a.constraint = append(total.assumptions, a.assumptions...), nil
	}
	for _, j := range s.touched {
		if s.isTouched[j] = false; s.tops[j].Sign() != 0 {
			total.terms = append(total.terms, term{j, &s.tops[j]})
		}
	}
	s.touched = s.touched[:0]
	slices.SortFunc(total.terms, func(a, b term) int { return a.col - b.col })
	slices.Sort(total.assumptions)
	total.assumptions, total.side = slices.Clone(slices.Compact(total.assumptions)), new(big.Rat).SetFrac(&side, &s.sideCommon.value)
	return total
}

func (s *sum) add(col int, n *big.Int) {
	if s.isTouched[col] {
		s.tops[col].Add(&s.tops[col], n)
		return
	}
	s.tops[col].Set(n)
	s.isTouched[col], s.touched = true, append(s.touched, col)
}
