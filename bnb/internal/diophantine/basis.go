package diophantine

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// lovasz is the factor of the Lovász condition. Nearer to 1 gives shorter vectors.
	lovasz = 0.99
	// A projection up to reducedShare is left, so that round-off cannot make the reduction cycle.
	reducedShare = 0.51
	// maxRoundings limits the passes that shorten one vector. Each gains about ten digits.
	maxRoundings = 8
)

// basis spans a lattice of integer vectors. Only whole multiples of one vector are ever added to another, and
// those sums are exact. So round-off in the orthogonalisation can make the basis poor, but never change its lattice.
type basis struct {
	vectors [][]float64
	// weights scale the coordinates, for measuring lengths.
	weights []float64
	// orthogonal holds the weighted Gram-Schmidt vectors, and norms their squared lengths.
	orthogonal [][]float64
	norms      []float64
	// overflowed is set once an entry has passed the integers that a float holds exactly.
	overflowed     bool
	work, workLeft int64
}

func unitBasis(weights []float64, workLimit int64) *basis {
	n := len(weights)
	b := &basis{weights: weights, norms: make([]float64, n), workLeft: workLimit}
	for k := range n {
		b.vectors, b.orthogonal = append(b.vectors, make([]float64, n)), append(b.orthogonal, make([]float64, n))
		b.vectors[k][k] = 1
	}
	return b
}

func (b *basis) failed() bool { return b.overflowed || b.work > b.workLeft }

// subtract takes so many times vector l from vector k.
func (b *basis) subtract(k, l int, times float64) {
	b.work += int64(len(b.weights))
	for j, v := range b.vectors[l] {
		b.overflowed = b.overflowed || !(math.Abs(b.vectors[k][j])+math.Abs(times*v) < safe.MaxInteger)
		b.vectors[k][j] -= times * v
	}
}

// split runs Euclid's algorithm on the vectors' products with a row, until at most one has a product
// other than 0. It takes that vector out of the basis, and returns it with its product, or nil.
func (b *basis) split(row []float64) (vector []float64, product *big.Int) {
	products := make([]*big.Int, len(b.vectors))
	for k, v := range b.vectors {
		products[k] = dot(row, exactly(v))
	}
	for !b.failed() {
		least, others := -1, false
		for k, p := range products {
			if p.Sign() != 0 && (least < 0 || p.CmpAbs(products[least]) < 0) {
				least = k
			}
		}
		if least < 0 {
			break
		}
		for k, p := range products {
			if k != least && p.Sign() != 0 {
				quotient := new(big.Int).Quo(p, products[least])
				times, _ := quotient.Float64()
				b.subtract(k, least, times)
				p.Sub(p, quotient.Mul(quotient, products[least]))
				others = true
			}
		}
		if !others {
			vector = b.vectors[least]
			b.vectors = slices.Delete(b.vectors, least, least+1)
			return vector, products[least]
		}
	}
	return nil, nil
}

// reduce makes the vectors short and nearly orthogonal (Lenstra, Lenstra and Lovász, 1982).
func (b *basis) reduce() {
	for k := 0; k < len(b.vectors) && !b.failed(); {
		b.shorten(k)
		if k == 0 {
			k++
			continue
		}
		overlap := b.projection(b.vectors[k], k-1)
		if b.norms[k] >= (lovasz-overlap*overlap)*b.norms[k-1] {
			k++
			continue
		}
		b.vectors[k], b.vectors[k-1] = b.vectors[k-1], b.vectors[k]
		k--
	}
}

// shorten takes whole multiples of the earlier vectors from vector k, and orthogonalises it against them.
func (b *basis) shorten(k int) {
	for pass, changed := 0, true; changed && pass < maxRoundings; pass++ {
		changed = false
		for l := k - 1; l >= 0; l-- {
			if overlap := b.projection(b.vectors[k], l); math.Abs(overlap) > reducedShare {
				b.subtract(k, l, math.Round(overlap))
				changed = true
			}
		}
	}
	rest := floats.MulTo(b.orthogonal[k], b.vectors[k], b.weights)
	for l := range k {
		floats.AddScaled(rest, -floats.Dot(rest, b.orthogonal[l])/b.norms[l], b.orthogonal[l])
	}
	b.norms[k] = floats.Dot(rest, rest)
	b.work += int64(k * len(rest))
}

// projection returns how many times orthogonal vector l the weighted v contains.
func (b *basis) projection(v []float64, l int) float64 {
	sum := 0.0
	for j, o := range b.orthogonal[l] {
		sum += v[j] * b.weights[j] * o
	}
	b.work += int64(len(v))
	return sum / b.norms[l]
}

// moveNear moves a point along the reduced lattice until it is near the target (Babai, 1986).
func (b *basis) moveNear(point []*big.Int, target []float64) {
	offset := make([]float64, len(point))
	for pass, changed := 0, true; changed && pass < maxRoundings; pass++ {
		changed = false
		for l, vector := range slices.Backward(b.vectors) {
			for j, v := range point {
				offset[j], _ = v.Float64()
				offset[j] -= target[j]
			}
			if overlap := b.projection(offset, l); math.Abs(overlap) > reducedShare && !math.IsInf(overlap, 0) {
				addMultiple(point, integer(-math.Round(overlap)), vector)
				changed = true
			}
		}
	}
}

func integer(v float64) *big.Int {
	n, _ := big.NewFloat(v).Int(nil)
	return n
}

func exactly(v []float64) []*big.Int {
	exact := make([]*big.Int, len(v))
	for j := range v {
		exact[j] = integer(v[j])
	}
	return exact
}

func dot(row []float64, point []*big.Int) *big.Int {
	sum := new(big.Int)
	for j, a := range row {
		term := integer(a)
		sum.Add(sum, term.Mul(term, point[j]))
	}
	return sum
}

func addMultiple(point []*big.Int, times *big.Int, vector []float64) {
	for j, v := range vector {
		term := integer(v)
		point[j].Add(point[j], term.Mul(term, times))
	}
}
