package symmetry

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	// lossRounds of colours let a difference between two columns show some rows away.
	lossRounds = 4
	// Symmetry is lost if the integer columns fall into lossFactor times as many classes.
	lossFactor = 1.3
)

// Lost reports whether integer columns that looked alike in a model differ in a
// reduced one, whose column k was column origin[k]. It is a cheap guess.
func Lost(before, after *mip.Model, origin []int32) bool {
	old := colours(before, lossRounds)
	if old == nil {
		return false
	}
	now := colours(after, lossRounds)
	var was, is []uint64
	for k, j := range origin {
		if !after.Integer[k] {
			continue
		}
		if was = append(was, old[j]); now != nil {
			is = append(is, now[k])
		} else {
			is = append(is, uint64(len(is)))
		}
	}
	return float64(distinct(is)) > lossFactor*float64(distinct(was))
}

// distinct sorts the values, and counts the different ones.
func distinct(values []uint64) int {
	slices.Sort(values)
	return len(slices.Compact(values))
}
