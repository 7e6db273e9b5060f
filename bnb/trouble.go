package bnb

import (
	"fmt"
	"math"
	"strings"

	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/mip"
)

// startOver follows a search that ended in numerical trouble. Round-off depends on the path, so another may decide the model.
func (s *solver) startOver(attempt int) {
	s.Store.Reopen()
	s.LP.Seed, s.NoPresolve = s.Random.Uint64(), s.options.NoPresolve || attempt%2 == 1
	s.History, s.componentsTried, s.stage = search.NewHistory(), 0, s.firstStage()
	s.stage.Guide = s.Store.Best.Values
	s.monitor.eventf("numerical trouble: starting over, attempt %d", attempt+1)
}

// extreme is the largest of some magnitudes, and where it is.
type extreme struct {
	size     float64
	row, col int
}

func (e *extreme) see(v float64, row, col int) {
	if size := math.Abs(v); size > e.size && size < mip.Infinity {
		*e = extreme{size, row, col}
	}
}

// blameNumbers names the numbers of m that most likely kept floating point from deciding it.
// x is the incumbent, or nil.
func blameNumbers(m *mip.Model, x []float64) string {
	var coefficient, tiny, value, term, cost, cheap extreme
	for j := range m.NumCols() {
		reach := extreme{size: 1}
		reach.see(m.ColLower[j], 0, j)
		reach.see(m.ColUpper[j], 0, j)
		if x != nil {
			reach.see(x[j], 0, j)
		}
		value.see(reach.size, 0, j)
		cost.see(m.Cost[j], 0, j)
		cheap.see(1/m.Cost[j], 0, j)
		rows, values := m.Column(j)
		for p, i := range rows {
			coefficient.see(values[p], int(i), j)
			tiny.see(1/values[p], int(i), j)
			term.see(values[p]*reach.size, int(i), j)
		}
	}
	var parts []string
	if coefficient.size > 0 && tiny.size > 0 {
		parts = append(parts,
			fmt.Sprintf("coefficients run from %.3g (%s in row %s) to %.3g (%s in row %s)",
				1/tiny.size, m.ColName(tiny.col), m.RowName(tiny.row), coefficient.size, m.ColName(coefficient.col), m.RowName(coefficient.row)),
			fmt.Sprintf("the term of %s in row %s reaches %.3g", m.ColName(term.col), m.RowName(term.row), term.size))
	}
	if value.size > 1 {
		parts = append(parts, fmt.Sprintf("column %s reaches %.3g", m.ColName(value.col), value.size))
	}
	if cost.size > 0 && cheap.size > 0 {
		parts = append(parts, fmt.Sprintf("costs run from %.3g (%s) to %.3g (%s)", 1/cheap.size, m.ColName(cheap.col), cost.size, m.ColName(cost.col)))
	}
	return "floating point cannot decide this model: " + strings.Join(parts, "; ")
}
