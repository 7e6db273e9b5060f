package lp

import (
	"math"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// farStretch is the factor past which a dual within the tolerance can hide a whole unit of the objective.
const farStretch = 1e7

// stretchesFar reports whether rows of two entries link columns without both
// bounds, so that a unit of one is farStretch of another. An interior point
// cannot vouch for its optimum then: only a basis has edges to measure.
func stretchesFar(m *mip.Model) bool {
	byColumn := sparse.Matrix(m.Matrix)
	byRow := byColumn.Transpose(m.NumRows())
	unit := make([]float64, m.NumCols()) // 0 until the column is reached
	var reached []int32
	for seed := range int32(m.NumCols()) {
		if unit[seed] != 0 {
			continue
		}
		unit[seed], reached = 1, append(reached[:0], seed)
		smallest, largestOpen := 1.0, 0.0
		for k := 0; k < len(reached); k++ {
			j := reached[k]
			if smallest = min(smallest, unit[j]); math.IsInf(m.ColUpper[j]-m.ColLower[j], 1) {
				largestOpen = max(largestOpen, unit[j])
			}
			if largestOpen >= farStretch*smallest {
				return true
			}
			rows, values := m.Column(int(j))
			for p, i := range rows {
				columns, coefs := byRow.Line(int(i))
				for q := 0; q < len(columns) && len(columns) == 2; q++ {
					if size := unit[j] * math.Abs(values[p]/coefs[q]); unit[columns[q]] == 0 && size > 0 {
						unit[columns[q]], reached = size, append(reached, columns[q])
					}
				}
			}
		}
	}
	return false
}
