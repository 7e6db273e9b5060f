package probing

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// firstHalves returns, for each row of m and one past the last, its first one-sided row in a domain.
func firstHalves(m *mip.Model) []int32 {
	first := make([]int32, m.NumRows()+1)
	for i := range m.NumRows() {
		first[i+1] = first[i] + finiteSides(m, int32(i))
	}
	return first
}

func finiteSides(m *mip.Model, i int32) (count int32) {
	if !math.IsInf(m.RowLower[i], -1) {
		count++
	}
	if !math.IsInf(m.RowUpper[i], 1) {
		count++
	}
	return count
}
