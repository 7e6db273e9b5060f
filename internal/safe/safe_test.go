package safe

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

func product(a, b float64) *big.Rat { return new(big.Rat).Mul(exact(a), exact(b)) }

// number returns integers and fractions from 1e-9 to 1e12, of either sign.
func number(random *rand.Rand) float64 {
	v := random.NormFloat64() * math.Pow(10, float64(random.IntN(22)-9))
	if random.IntN(3) == 0 {
		return math.Round(v)
	}
	return v
}

func TestDirectedOperationsAreTight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		a, b := number(random), math.Abs(number(random))+1e-12
		for name, c := range map[string]struct {
			down, up float64
			want     *big.Rat
		}{
			"sum":      {AddDown(a, b), AddUp(a, b), new(big.Rat).Add(exact(a), exact(b))},
			"product":  {MulDown(a, b), MulUp(a, b), product(a, b)},
			"quotient": {DivDown(a, b), DivUp(a, b), new(big.Rat).Quo(exact(a), exact(b))},
		} {
			_, isFloat := c.want.Float64()
			if exact(c.down).Cmp(c.want) > 0 || exact(c.up).Cmp(c.want) < 0 || math.Nextafter(c.down, c.up) != c.up || isFloat != (c.down == c.up) {
				t.Fatalf("the %s of %v and %v is put between %v and %v", name, a, b, c.down, c.up)
			}
		}
	}
}

func TestInfinitiesPassThrough(t *testing.T) {
	inf := math.Inf(1)
	if AddUp(inf, 1) != inf || AddDown(inf, 1) != inf || MulUp(-inf, 2) != -inf || DivDown(inf, 3) != inf {
		t.Error("an infinity was rounded")
	}
	var s Sum
	if s.Add(inf); s.Upper() != inf || s.Lower() != -inf || s.Value() != inf {
		t.Errorf("an infinite sum is %v, between %v and %v", s.Value(), s.Lower(), s.Upper())
	}
}

func TestSumBracketsItsValueThroughCancellation(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 2000 {
		s, want := Quotient(1, 3), big.NewRat(1, 3)
		for range random.IntN(20) {
			a, b := number(random), number(random)
			if random.IntN(4) == 0 {
				a = -s.Value() / (math.Abs(b) + 1)
				b = math.Abs(b) + 1
			}
			s.AddProduct(a, b)
			want.Add(want, product(a, b))
		}
		var scaled Sum
		scaled.AddScaled(s, -0.1)
		want.Mul(want, exact(-0.1))
		lower, upper := scaled.Lower(), scaled.Upper()
		if exact(lower).Cmp(want) > 0 || exact(upper).Cmp(want) < 0 || upper-lower > 3*Epsilon*math.Abs(upper)+1e-28*s.Size() {
			t.Fatalf("%s is put between %v and %v", want.FloatString(40), lower, upper)
		}
	}
}

func TestExactArithmeticCostsNothing(t *testing.T) {
	row := NewRow(2)
	row.AddLine([]int32{0, 1}, []float64{30000001, 1e7}, 3)
	row.AddLine([]int32{0, 1}, []float64{-29999999, -1e7}, 3)
	value, ok := row.Side.Round(row.Coef(0), math.Inf(-1), math.Inf(1))
	if value != 6 || !ok || !row.Coef(1).IsZero() || !row.Side.IsZero() {
		t.Errorf("got %v, %v and the side %v", value, row.Coef(1), row.Side)
	}
}

// Where a term is changed, the side must rise by at least what the term does, at both ends of the range.
func TestSidePaysOverTheRange(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for range 5000 {
		row, a, b, c := NewRow(1), number(random), number(random), number(random)
		if random.IntN(2) == 0 {
			c = -a * b
		}
		row.Add(0, a, b)
		row.AddScaled(0, Of(c), 1)
		lower := number(random)
		var ok bool
		upper, value := lower+math.Abs(number(random)), 0.0
		switch random.IntN(3) {
		case 0:
			ok = row.Side.Drop(row.Coef(0), lower, upper)
		case 1:
			value = number(random)
			ok = row.Side.Replace(row.Coef(0), value, lower, upper)
		default:
			value, ok = row.Side.Round(row.Coef(0), lower, upper)
		}
		change := exact(value)
		change.Sub(change, product(a, b)).Sub(change, exact(c))
		for _, x := range []float64{lower, upper} {
			if !ok || new(big.Rat).Mul(change, exact(x)).Cmp(exact(row.Side.Upper())) > 0 {
				t.Fatalf("%v·%v + %v became %v for %v, too little at %v", a, b, c, value, row.Side.Upper(), x)
			}
		}
	}
}

func TestAnUnboundedColumnCannotPay(t *testing.T) {
	var side Sum
	third, inf := Quotient(1, 3), math.Inf(1)
	if _, ok := side.Round(third, -inf, inf); ok || side.Drop(third, -inf, 0) || side.Replace(third, 0.34, 0, inf) || !side.IsZero() {
		t.Error("an infinite cost was paid")
	}
	if value, ok := side.Round(third, -inf, 0); !ok || exact(value).Cmp(big.NewRat(1, 3)) < 0 {
		t.Errorf("a third of a negative column became %v", value)
	}
}
