// Cutting saws bars into ordered lengths with the fewest bars, by column generation: a
// linear program chooses among the patterns so far, and a knapsack finds a better one.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

const bar = 100

var lengths, orders = []float64{45, 36, 31, 14}, []float64{97, 610, 395, 211}

func main() {
	ctx := context.Background()
	// The builder keeps the integer model, for the end. The solver has its relaxation, and stays warm.
	var b mip.Builder
	for k, length := range lengths {
		b.AtLeast("", orders[k], b.Integer("", 0, math.Inf(1), 1).Times(math.Floor(bar/length)))
	}
	m, err := b.Model()
	check(err)
	master, err := lp.NewSolver(m, lp.Options{})
	check(err)
	for {
		if status := master.Solve(ctx, lp.Limits{}); status != mip.Optimal {
			log.Fatal(status)
		}
		pattern := bestPattern(ctx, master.Duals())
		if pattern.Objective <= 1+1e-6 { // it is worth no more than a bar costs
			break
		}
		column, uses := mip.Matrix{Start: []int32{0, int32(len(lengths))}, Value: pattern.Values}, b.Integer("", 0, math.Inf(1), 1)
		for row, pieces := range pattern.Values {
			column.Index = append(column.Index, int32(row))
			b.SetCoefficient(row, uses, pieces)
		}
		check(master.AddColumns(column, []float64{1}, []float64{0}, []float64{math.Inf(1)}))
	}
	plan, err := bnb.Solve(ctx, &b, bnb.Options{})
	check(err)
	fmt.Printf("%v bars, and no plan needs fewer than %.2f\n", plan.Solution.Objective, master.Objective())
}

// bestPattern returns the pieces from one bar that are worth the most at these prices.
func bestPattern(ctx context.Context, prices []float64) *mip.Solution {
	b := mip.Builder{Sense: mip.Maximize}
	b.AtMost("", bar, mip.Dot(lengths, b.Integers("", 0, math.Inf(1), prices))...)
	result, err := bnb.Solve(ctx, &b, bnb.Options{Tolerances: mip.Tolerances{RelativeGap: -1}})
	check(err)
	return result.Solution
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
