package testmodel

import (
	"fmt"
	"math"
	"testing"

	"github.com/whittle/whittle/mip"
)

func solvedExample() (*mip.Model, *mip.Solution) {
	b := mip.Builder{Sense: mip.Maximize, Offset: 1}
	x, y := b.Continuous("x", 0, 3, 3), b.Continuous("y", 0, math.Inf(1), 2)
	b.AtMost("tight", 4, x.Times(1), y.Times(1))
	b.Between("loose", -1, 9, x.Times(2))
	return build(&b), &mip.Solution{
		Objective: 12, Values: []float64{3, 1}, Duals: []float64{2, 0}, ReducedCosts: []float64{1, 0},
		Basis: &mip.Basis{Cols: []mip.BasisStatus{mip.AtUpper, mip.Basic}, Rows: []mip.BasisStatus{mip.AtUpper, mip.Basic}},
	}
}

func TestChecksRejectEachFault(t *testing.T) {
	if m, s := solvedExample(); CheckDuals(m, s) != nil || CheckBasis(m, s) != nil {
		t.Fatal(CheckDuals(m, s), CheckBasis(m, s))
	}
	for name, c := range map[string]struct {
		check func(*mip.Model, *mip.Solution) error
		spoil func(*mip.Solution)
	}{
		"objective":    {CheckDuals, func(s *mip.Solution) { s.Objective++ }},
		"reduced cost": {CheckDuals, func(s *mip.Solution) { s.ReducedCosts[0]++ }},
		"sign":         {CheckDuals, func(s *mip.Solution) { s.Duals[0], s.ReducedCosts = 4, []float64{-1, -2} }},
		"slackness":    {CheckDuals, func(s *mip.Solution) { s.Values[1], s.Objective = 0, 10 }},
		"wrong bound":  {CheckBasis, func(s *mip.Solution) { s.Basis.Cols[0] = mip.AtLower }},
		"basic dual":   {CheckBasis, func(s *mip.Solution) { s.Duals[1] = 1 }},
		"count":        {CheckBasis, func(s *mip.Solution) { s.Duals, s.Basis.Rows[0] = nil, mip.Basic }},
		"singular": {CheckBasis, func(s *mip.Solution) {
			s.Values, s.Duals, s.ReducedCosts = []float64{3, 1}, nil, nil
			s.Basis.Rows = []mip.BasisStatus{mip.Basic, mip.AtUpper}
		}},
	} {
		m, s := solvedExample()
		if name == "singular" {
			m.RowUpper[1] = 6
		}
		if c.spoil(s); c.check(m, s) == nil {
			t.Errorf("%s: the fault passes", name)
		}
	}
}

func ExampleText() {
	m, _ := solvedExample()
	m.Integer[0] = true
	fmt.Print(Text(m))
	// Output:
	// Maximize
	//  obj: +3 x +2 y +1
	// Subject To
	//  tight: +1 x +1 y <= 4
	//  loose: -1 <= +2 x <= 9
	// Bounds
	//  0 <= x <= 3
	//  0 <= y <= +inf
	// General
	//  x
	// End
}
