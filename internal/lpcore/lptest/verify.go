// Package lptest serves the tests of the solvers of linear programs.
package lptest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// Verify checks a final status and its certificate against the exact oracle.
func Verify(m *mip.Model, status mip.Status, solution *mip.Solution, dualRay, primalRay []float64) error {
	var values []float64
	if solution != nil {
		values = solution.Values
	}
	if err := testmodel.Solve(m).Verify(m, status, values); err != nil {
		return err
	}
	switch status {
	case mip.Optimal:
		return errors.Join(testmodel.CheckDuals(m, solution), testmodel.CheckBasis(m, solution))
	case mip.Infeasible:
		return checkDualRay(m, dualRay)
	default:
		return errors.Join(mip.Check(m, values, mip.Tolerances{}), checkPrimalRay(m, primalRay))
	}
}

// extreme returns the most that factor·x can be for x between lower and upper.
func extreme(factor, lower, upper float64) float64 {
	if math.Abs(factor) < 1e-9 {
		return 0
	}
	return max(factor*lower, factor*upper)
}

func checkDualRay(m *mip.Model, y []float64) error {
	if y == nil {
		lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
		for k := range lower {
			if lower[k] > upper[k] {
				return nil
			}
		}
		return errors.New("no dual ray")
	}
	slack := 0.0
	for j := range m.NumCols() {
		rows, values := m.Column(j)
		slack += extreme(sparse.Dot(rows, values, y), m.ColLower[j], m.ColUpper[j])
	}
	for i := range y {
		slack += extreme(-y[i], m.RowLower[i], m.RowUpper[i])
	}
	if slack >= 0 {
		return fmt.Errorf("the dual ray %v leaves a slack of %v", y, slack)
	}
	return nil
}

func checkPrimalRay(m *mip.Model, ray []float64) error {
	if len(ray) != m.NumCols() || m.Sense.Sign()*(m.Objective(ray)-m.Offset) >= 0 {
		return fmt.Errorf("the primal ray %v does not improve", ray)
	}
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	for k, rate := range slices.Concat(ray, m.Activities(ray)) {
		if rate > 1e-9 && !math.IsInf(upper[k], 1) || rate < -1e-9 && !math.IsInf(lower[k], -1) {
			return fmt.Errorf("the primal ray %v meets a bound", ray)
		}
	}
	return nil
}
