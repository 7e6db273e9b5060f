package bnb_test

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// Presolve leaves an objective that moves in steps of 1000, and the start lies just above one of them.
func TestIncumbentBetweenObjectiveSteps(t *testing.T) {
	m := testmodel.SetCover(1)
	for j := range m.Cost {
		m.Cost[j] *= 1000
	}
	best := mustSolve(t, m, bnb.Options{Tolerances: exact()}).Solution
	m.Cost, m.Integer, m.ColNames = append(m.Cost, 1), append(m.Integer, false), nil
	m.ColLower, m.ColUpper = append(m.ColLower, 0), append(m.ColUpper, 10)
	m.Matrix.Start = append(m.Matrix.Start, int32(m.NumNonzeros()))
	start := append(slices.Clone(best.Values), 9)
	verify(t, m, testmodel.Answer{Status: mip.Optimal, Objective: best.Objective}, bnb.Options{Tolerances: exact(), Start: start})
}
