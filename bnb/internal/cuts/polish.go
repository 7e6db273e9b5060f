package cuts

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
)

const (
	// minCoefficient is the least coefficient kept, beside the largest: a wider range spoils the factorisation.
	minCoefficient = 1e-6
	// minSurvivor is the least coefficient kept, beside the terms summed for it: cancellation leaves few digits below.
	minSurvivor = 1e-7
	// maxWholeCoefficient is the largest coefficient for which a cut is scaled to whole numbers.
	maxWholeCoefficient = 1000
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
	r.cut.Clear()
	r.cut.AddLine(index, value, 1)
	return r.propose(side, 0)
}

// propose makes r.cut ≤ side safe for the LP, offers it to the pool if it
// still cuts the point off, and reports whether the pool took it. summed is the
// size of the terms that were added up for its coefficients.
func (r *Round) propose(side, summed float64) bool {
	r.Work += int64(15 * len(r.cut.Index))
	side, ok := r.gather(side, summed)
	if !ok || len(r.index) == 0 {
		return false
	}
	side, ok = r.shorten(side)
	if !ok {
		return false
	}
	side = r.tighten(side)
	side, whole := r.rescale(side)
	violation, squares := -side, 0.0
	for p, j := range r.index {
		violation += r.value[p] * r.x[j]
		squares += r.value[p] * r.value[p]
	}
	if !(violation > minEfficacy*math.Sqrt(squares)) {
		return false
	}
	return r.Pool.add(&relax.Cut{Index: slices.Clone(r.index), Value: slices.Clone(r.value), Side: side, Whole: whole})
}

// carriedError covers the round-off of rewriting a cut, whose largest coefficient was at least 1, for a new model.
const carriedError = 1e-10

// Adopt returns the cuts of an earlier search, made safe for this one's LP.
func (r *Round) Adopt(cuts []*relax.Cut) []*relax.Cut {
	r.lower, r.upper = append(r.lower[:0], r.domain.RootLower...), append(r.upper[:0], r.domain.RootUpper...)
	r.whole = append(r.whole[:0], r.problem.Whole...)
	var adopted []*relax.Cut
	for _, old := range cuts {
		r.cut.Clear()
		r.cut.AddLine(old.Index, old.Value, 1)
		if side, ok := r.gather(old.Side+carriedError*(1+math.Abs(old.Side)), 1); ok && len(r.index) > 0 && len(r.index) <= r.maxLength() {
			side, whole := r.rescale(r.tighten(side))
			cut := &relax.Cut{Index: slices.Clone(r.index), Value: slices.Clone(r.value), Side: side, Whole: whole}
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
func (r *Round) gather(side, summed float64) (float64, bool) {
	largest := 0.0
	for _, j := range r.cut.Index {
		if size := math.Abs(r.cut.Value[j]); size > largest && r.lower[j] < r.upper[j] {
			largest = size
		}
	}
	smallest := max(minCoefficient*largest, minSurvivor*summed)
	r.index, r.value = r.index[:0], r.value[:0]
	for _, j := range r.cut.Index {
		coef := r.cut.Value[j]
		switch bound := r.least(j, coef); {
		case coef == 0:
		case math.Abs(coef) > smallest && r.lower[j] < r.upper[j]:
			r.index, r.value = append(r.index, j), append(r.value, coef)
		case !math.IsInf(bound, 0):
			side -= coef * bound
		case !math.IsInf(r.least(j, -coef), 0):
			grown := math.Copysign(smallest, coef)
			side += (grown - coef) * r.least(j, -coef)
			r.index, r.value = append(r.index, j), append(r.value, grown)
		default:
			return 0, false
		}
	}
	return side, true
}

// shorten brings a long cut down to size by dropping the smallest terms that rest on their bound.
func (r *Round) shorten(side float64) (float64, bool) {
	surplus := len(r.index) - r.maxLength()
	if surplus <= 0 {
		return side, true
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
		return 0, false
	}
	slices.Sort(sizes)
	r.Work += int64(40 * len(sizes))
	kept := 0
	for p, j := range r.index {
		if math.Abs(r.value[p]) <= sizes[surplus-1] && len(r.index)-(p-kept) > r.maxLength() && resting(p) {
			side -= r.value[p] * r.least(j, r.value[p])
		} else {
			r.index[kept], r.value[kept] = j, r.value[p]
			kept++
		}
	}
	r.index, r.value = r.index[:kept], r.value[:kept]
	return side, true
}

// tighten clips each integer's coefficient to the most by which the cut can be violated.
// An excess near round-off is left alone: clipping to it would blow the error up into a real constraint.
func (r *Round) tighten(side float64) float64 {
	excess, magnitude := -side, math.Abs(side)
	for p, j := range r.index {
		most := r.value[p] * r.least(j, -r.value[p])
		excess, magnitude = excess+most, magnitude+max(math.Abs(most), math.Abs(r.value[p]))
	}
	if excess <= minCoefficient*magnitude || math.IsInf(excess, 1) {
		return side
	}
	for p, j := range r.index {
		if coef := r.value[p]; r.whole[j] && math.Abs(coef) > excess {
			r.value[p] = math.Copysign(excess, coef)
			side -= (coef - r.value[p]) * r.least(j, -coef)
		}
	}
	return side
}

// rescale makes the coefficients small whole numbers if it can, and otherwise brings the largest near 1.
func (r *Round) rescale(side float64) (scaled float64, whole bool) {
	largest := 0.0
	whole = true
	for p, j := range r.index {
		largest, whole = max(largest, math.Abs(r.value[p])), whole && r.whole[j]
	}
	if whole {
		if scale := problem.WholeScale(r.value); scale != 0 && scale*largest <= maxWholeCoefficient {
			for p := range r.value {
				r.value[p] = math.Round(r.value[p] * scale)
			}
			return math.Floor(side*scale + 10*atBound), true
		}
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, 1-exponent)
	for p := range r.value {
		r.value[p] *= scale
	}
	return side * scale, false
}
