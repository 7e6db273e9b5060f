package vipr

import (
	"cmp"
	"math/big"
	"slices"
)

// sense is that of a constraint. A multiplier's sign times a sense is the sense of the product.
type sense int

const (
	atMost sense = iota - 1
	equal
	atLeast
)

// form is a linear form: terms other than 0, in the order of their columns, over one positive denominator.
type form struct {
	terms       []term
	denominator *big.Int
}

type term struct {
	col int
	top *big.Int
}

func (f *form) coef(t term) *big.Rat {
	if f.denominator.BitLen() == 1 {
		return new(big.Rat).SetInt(t.top)
	}
	return new(big.Rat).SetFrac(t.top, f.denominator)
}

// rounded returns the side of an inequality on an integer, moved inwards to the next one.
func rounded(side *big.Rat, direction sense) *big.Rat {
	if side.IsInt() || direction == equal {
		return side
	}
	below := new(big.Int).Div(side.Num(), side.Denom())
	if direction == atLeast {
		below.Add(below, big.NewInt(1))
	}
	return new(big.Rat).SetInt(below)
}

func (f *form) equals(other *form) bool {
	var a, b big.Int
	return f == other || slices.EqualFunc(f.terms, other.terms, func(s, t term) bool {
		return s.col == t.col && a.Mul(s.top, other.denominator).Cmp(b.Mul(t.top, f.denominator)) == 0
	})
}

// isIntegral reports whether the form is an integer wherever the marked columns are.
func (f *form) isIntegral(integer []bool) bool {
	var rest big.Int
	return !slices.ContainsFunc(f.terms, func(t term) bool { return !integer[t.col] || rest.Rem(t.top, f.denominator).Sign() != 0 })
}

// at returns the value at a point, in which nil stands for 0.
func (f *form) at(x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range f.terms {
		if x[t.col] != nil && x[t.col].Sign() != 0 {
			product := f.coef(t)
			sum.Add(sum, product.Mul(product, x[t.col]))
		}
	}
	return sum
}

// constraint compares a form with a side.
type constraint struct {
	*form
	sense sense
	side  *big.Rat
	// assumptions lists, in order, the constraints that it holds only under.
	assumptions []int
}

// admits reports whether the constraint holds where its form has this value.
func (c *constraint) admits(value *big.Rat) bool {
	order := sense(value.Cmp(c.side))
	return order == equal || order == c.sense
}

func (c *constraint) isAbsurd() bool { return len(c.terms) == 0 && !c.admits(new(big.Rat)) }

func (c *constraint) implies(other *constraint) bool {
	return c.isAbsurd() || (c.sense == equal || c.sense == other.sense) && other.admits(c.side) && c.equals(other.form)
}

// readForm reads a list of terms over so many columns.
func (s *scanner) readForm(cols int) *form {
	type read struct {
		col int
		fraction
	}
	var all []*read
	var common commonDenominator
	common.reset()
	for count := s.between("a count of terms", 0, cols); len(all) < count && s.err == nil; {
		r := &read{col: s.between("a column", 0, cols-1)}
		s.fraction(&r.fraction)
		if all = append(all, r); !common.take(&r.bottom) {
			s.malformed("the terms' common denominator passes the limit of %d bits", maxBits)
		}
	}
	f := &form{denominator: new(big.Int).Set(&common.value)}
	slices.SortFunc(all, func(a, b *read) int { return cmp.Compare(a.col, b.col) })
	for k := 0; k < len(all) && s.err == nil; k++ {
		r := all[k]
		if k > 0 && r.col == all[k-1].col {
			s.malformed("column %d has two terms", r.col)
		}
		if s.spend(f.denominator.BitLen(), k); r.top.Sign() != 0 {
			f.terms = append(f.terms, term{r.col, common.numerator(new(big.Int), &r.top, &r.bottom)})
		}
	}
	return f
}

// maxFormBits limits the numbers of one form or sum together, at 256 MB.
const maxFormBits = 1 << 31

// spend refuses so many numbers of so many bits, if they are too large together.
func (s *scanner) spend(bits, count int) {
	if int64(bits)*int64(count) > maxFormBits {
		s.malformed("the numbers of one constraint pass the limit of %d MB", maxFormBits>>23)
	}
}
