package lp_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// diet is the cheapest mix of two foods with enough protein and iron.
func diet() *mip.Model {
	var b mip.Builder
	oats := b.Continuous("oats", 0, math.Inf(1), 2)
	beans := b.Continuous("beans", 0, math.Inf(1), 3)
	b.AtLeast("protein", 8, oats.Times(1), beans.Times(2))
	b.AtLeast("iron", 9, oats.Times(3), beans.Times(1))
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	return m
}

func ExampleSolve() {
	result, err := lp.Solve(context.Background(), diet(), lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s := result.Solution
	fmt.Printf("%v: cost %.1f, amounts %.1f, prices %.1f\n", result.Status, s.Objective, s.Values, s.Duals)
	// Output: optimal: cost 13.0, amounts [2.0 3.0], prices [1.4 0.2]
}

func ExampleSolver() {
	ctx := context.Background()
	s, err := lp.NewSolver(diet(), lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s.Solve(ctx, lp.Limits{})
	for _, most := range []float64{2, 1} {
		s.SetColumnBounds(1, 0, most)
		status := s.Solve(ctx, lp.Limits{})
		fmt.Printf("at most %v beans: %v, cost %.1f\n", most, status, s.Objective())
	}
	// Output:
	// at most 2 beans: optimal, cost 14.0
	// at most 1 beans: optimal, cost 15.0
}
