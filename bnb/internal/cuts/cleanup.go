package cuts

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// minCoefficient is the least coefficient kept, beside the largest: a wider range spoils the factorisation.
	minCoefficient = 1e-6
	// minSurvivor is the least coefficient kept, beside the terms summed for it: cancellation leaves few digits below.
	minSurvivor = 1e-7
	// maxIntegralCoefficient is the largest coefficient for which a cut is scaled to integers.
	maxIntegralCoefficient = 1000
	// A cut may have baseLength entries and lengthShare of the columns: longer ones slow every pivot.
	baseLength  = 200
	lengthShare = 0.1
	// One found at a node serves few others, and may have nodeLengthShare of that.
	nodeLengthShare = 0.15
)

func (r *Round) maxLength() int {
	length := baseLength + lengthShare*float64(r.cols)
	if r.domain.Depth() > 0 {
		length *= nodeLengthShare
	}
	return int(length)
}

// proposeRow is propose for a cut given as a sparse row.
func (r *Round) proposeRow(index []int32, value []float64, side float64) bool {
	r.setCut(index, value, side)
	return r.propose(0)
}

func (r *Round) setCut(index []int32, value []float64, side float64) {
	r.cut.Clear()
	r.cut.AddLine(index, value, 1)
	r.cut.Side.Add(side)
}

// propose makes r.cut fit for the LP, offers it to the pool if it still cuts the point
// off, and reports whether the pool took it. summed is the size of the terms that were
// added up for its coefficients. The cut's side pays for each change to one of them.
func (r *Round) propose(summed float64) bool {
	r.Work += int64(15 * len(r.cut.Index))
	if !r.gather(summed) || len(r.index) == 0 || !r.shorten() {
		return false
	}
	r.tighten()
	side, integral := r.rescale()
	violation, squares := -side, 0.0
	for p, j := range r.index {
		violation += r.value[p] * r.x[j]
		squares += r.value[p] * r.value[p]
	}
	if !(violation > minEfficacy*math.Sqrt(squares)) {
		return false
	}
	return r.Pool.add(&relax.Cut{Index: slices.Clone(r.index), Value: slices.Clone(r.value), Side: side, Integral: integral})
}

// carriedError covers the round-off of rewriting a cut, whose largest coefficient was at least 1, for a new model.
const carriedError = 1e-10

// Adopt returns the cuts of an earlier search, made safe for this one's LP.
func (r *Round) Adopt(cuts []*relax.Cut) []*relax.Cut {
	r.lower, r.upper = append(r.lower[:0], r.domain.RootLower...), append(r.upper[:0], r.domain.RootUpper...)
	r.integral = append(r.integral[:0], r.problem.Integral...)
	var adopted []*relax.Cut
	for _, old := range cuts {
		r.setCut(old.Index, old.Value, old.Side+carriedError*(1+math.Abs(old.Side)))
		if r.gather(1) && len(r.index) > 0 && len(r.index) <= r.maxLength() {
			r.tighten()
			side, integral := r.rescale()
			cut := &relax.Cut{Index: slices.Clone(r.index), Value: slices.Clone(r.value), Side: side, Integral: integral, Tight: old.Tight}
			if r.Pool.add(cut) {
				r.Pool.entries[len(r.Pool.entries)-1].used = true
				adopted = append(adopted, cut)
			}
		}
	}
	return adopted
}

// least returns the bound of column j at which coef·x is least.
func (r *Round) least(j int32, coef float64) float64 {
	if coef > 0 {
		return r.lower[j]
	}
	return r.upper[j]
}

// gather packs the cut, with fixed columns and tiny coefficients moved to the side.
// A tiny one that no bound lets go is made larger, which weakens the cut from the other bound.
func (r *Round) gather(summed float64) bool {
	largest := 0.0
	for _, j := range r.cut.Index {
		if size := math.Abs(r.cut.Coef(j).Value()); size > largest && r.lower[j] < r.upper[j] {
			largest = size
		}
	}
	smallest, side := max(minCoefficient*largest, minSurvivor*summed), &r.cut.Side
	r.index, r.value = r.index[:0], r.value[:0]
	for _, j := range r.cut.Index {
		coef, lower, upper := r.cut.Coef(j), r.lower[j], r.upper[j]
		var ok bool
		value := smallest
		switch {
		case math.Abs(coef.Value()) > smallest && lower < upper:
			if value, ok = side.Round(coef, lower, upper); !ok {
				lower, upper = r.problem.WithinReach(lower, upper)
				value, ok = side.Round(coef, lower, upper)
			}
		case side.Drop(coef, lower, upper), math.Abs(coef.Value()) <= cancelled*coef.Size() && r.dropRoundOff(side, j, coef):
			continue
		default:
			if math.IsInf(upper, 1) {
				value = -smallest
			}
			ok = side.Replace(coef, value, lower, upper)
		}
		if !ok {
			return false
		}
		r.index, r.value = append(r.index, j), append(r.value, value)
	}
	return true
}

// dropRoundOff takes a coefficient that has cancelled out of the row with this side. If column j
// lacks the bound for that, it pays as far as the problem's reach, unless that would spoil the cut.
func (r *Round) dropRoundOff(side *safe.Sum, j int32, coef safe.Sum) bool {
	if side.Drop(coef, r.lower[j], r.upper[j]) {
		return true
	}
	lower, upper := r.problem.WithinReach(r.lower[j], r.upper[j])
	return math.Abs(coef.Value())*(upper-lower) < minEfficacy && side.Drop(coef, lower, upper)
}

// shorten brings a long cut down to size by dropping the smallest terms that rest on their bound.
func (r *Round) shorten() bool {
	surplus := len(r.index) - r.maxLength()
	if surplus <= 0 {
		return true
	}
	resting := func(p int) bool { return math.Abs(r.x[r.index[p]]-r.least(r.index[p], r.value[p])) <= atBound }
	sizes := r.generator.sums[:0]
	for p, coef := range r.value {
		if resting(p) {
			sizes = append(sizes, math.Abs(coef))
		}
	}
	r.generator.sums = sizes
	if len(sizes) < surplus {
		return false
	}
	slices.Sort(sizes)
	r.Work += int64(40 * len(sizes))
	kept := 0
	for p, j := range r.index {
		if math.Abs(r.value[p]) <= sizes[surplus-1] && len(r.index)-(p-kept) > r.maxLength() && resting(p) {
			r.cut.Side.AddProduct(-r.value[p], r.least(j, r.value[p]))
		} else {
			r.index[kept], r.value[kept] = j, r.value[p]
			kept++
		}
	}
	r.index, r.value = r.index[:kept], r.value[:kept]
	return true
}

// tighten clips each integer's coefficient to the most by which the cut can be violated.
// An excess near round-off is left alone: clipping to it would blow the error up into a real constraint.
func (r *Round) tighten() {
	side := &r.cut.Side
	violation, magnitude := side.Neg(), math.Abs(side.Value())
	for p, j := range r.index {
		worst := r.least(j, -r.value[p])
		if worst != 0 {
			violation.AddProduct(r.value[p], worst)
		}
		magnitude += math.Abs(r.value[p]) * max(math.Abs(worst), 1)
	}
	excess := violation.Upper()
	if !(excess > minCoefficient*magnitude) {
		return
	}
	for p, j := range r.index {
		if coef := r.value[p]; r.integral[j] && math.Abs(coef) > excess {
			r.value[p] = math.Copysign(excess, coef)
			side.AddProduct(-coef, r.least(j, -coef))
			side.AddProduct(r.value[p], r.least(j, -coef))
		}
	}
}

// rescale makes the coefficients small integers if it can, and otherwise brings the largest near 1. It returns the side.
func (r *Round) rescale() (side float64, integral bool) {
	largest := 0.0
	integral = true
	for p, j := range r.index {
		largest, integral = max(largest, math.Abs(r.value[p])), integral && r.integral[j]
	}
	if integral {
		if scale := problem.IntegralScale(r.value); scale != 0 && scale*largest <= maxIntegralCoefficient {
			if side, integral = r.scaleToIntegral(scale); integral {
				return side, true
			}
		}
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, 1-exponent)
	for p := range r.value {
		r.value[p] *= scale
	}
	return r.cut.Side.Upper() * scale, false
}

// scaleToIntegral rounds the scaled coefficients to integers, and only then the side, which has paid for them.
// It leaves the cut alone if their ranges make that cost more than round-off.
func (r *Round) scaleToIntegral(scale float64) (side float64, ok bool) {
	var scaled safe.Sum
	scaled.AddScaled(r.cut.Side, scale)
	before := scaled.Value()
	for p, j := range r.index {
		var coef safe.Sum
		coef.AddProduct(r.value[p], scale)
		if !scaled.Replace(coef, math.Round(r.value[p]*scale), r.lower[j], r.upper[j]) {
			return 0, false
		}
	}
	if scaled.Value() > before+minFraction {
		return 0, false
	}
	for p := range r.value {
		r.value[p] = math.Round(r.value[p] * scale)
	}
	return math.Floor(scaled.Upper() + 10*atBound), true
}
