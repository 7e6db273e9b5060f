package bnb_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"sync"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

func ExampleSolve() {
	b := mip.Builder{Sense: mip.Maximize}
	tables, chairs := b.Integer("tables", 0, 10, 8), b.Integer("chairs", 0, 10, 5)
	b.AtMost("hours", 6, tables.Times(1), chairs.Times(1))
	b.AtMost("wood", 45, tables.Times(9), chairs.Times(5))

	result, err := bnb.Solve(context.Background(), &b, bnb.Options{NodeLimit: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	if best := result.Solution; best != nil {
		fmt.Printf("%v tables and %v chairs earn %v\n", best.Values[tables], best.Values[chairs], best.Objective)
	}
	// Output:
	// optimal
	// 5 tables and 0 chairs earn 40
}

// bag is a knapsack with the columns 0 to 7.
func bag(capacity float64) *mip.Builder {
	b := mip.Builder{Sense: mip.Maximize}
	take := b.Binaries("take", []float64{24, 13, 23, 15, 16, 31, 9, 28})
	b.AtMost("weight", capacity, mip.Dot([]float64{12, 7, 11, 8, 9, 17, 5, 14}, take)...)
	return &b
}

// Progress hears of each better solution as it is found, and of the bound in between.
func ExampleSolve_progress() {
	var latest *mip.Solution
	result, err := bnb.Solve(context.Background(), bag(40), bnb.Options{
		Progress: func(p bnb.Progress) {
			log.Printf("%d nodes, objective %g, bound %g", p.Nodes, p.Objective, p.Bound)
			if p.Found != nil {
				latest = p.Found
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(latest.Objective, result.Solution.Objective)
	// Output: 79 79
}

// A start may leave columns open, as NaN.
func ExampleSolve_start() {
	open := math.NaN()
	first := ""
	result, err := bnb.Solve(context.Background(), bag(40), bnb.Options{
		Start: []float64{0, 0, 0, 0, open, 1, open, 1},
		Progress: func(p bnb.Progress) {
			if p.Found != nil && first == "" {
				first = p.Source
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from the %s to %v\n", first, result.Solution.Objective)
	// Output: from the start to 79
}

// The end of the context is no error: the result has the best solution so far.
// A deadline gives the status time_limit in the same way.
func ExampleSolve_cancel() {
	ctx, cancel := context.WithCancel(context.Background())
	result, err := bnb.Solve(ctx, bag(40), bnb.Options{
		Progress: func(p bnb.Progress) {
			if p.Found != nil {
				cancel() // Any solution will do.
			}
		},
	})
	cancel()
	fmt.Println(result.Status, result.Solution != nil, err)
	// Output: interrupted true <nil>
}

// Lazy rows are stated only when a candidate breaks them. Here no two neighbours may both be taken.
func ExampleSolve_lazy() {
	apart := func(x []float64) (rows []mip.Row) {
		for v := range mip.Var(len(x) - 1) {
			if x[v]+x[v+1] > 1 {
				rows = append(rows, mip.AtMost(1, mip.Sum(v, v+1)...))
			}
		}
		return rows
	}
	result, err := bnb.Solve(context.Background(), bag(50), bnb.Options{Lazy: apart})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Solution.Objective, result.Solution.Values)
	// Output: 91 [1 0 1 0 1 0 0 1]
}

// A checkpoint is bytes to keep anywhere. A later solve of the same model goes on from them.
func ExampleSolve_checkpoint() {
	var saved []byte
	ctx, cancel := context.WithCancel(context.Background())
	first, err := bnb.Solve(ctx, bag(40), bnb.Options{
		Progress:   func(bnb.Progress) { cancel() },
		Checkpoint: func(state []byte) { saved = state },
	})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	second, err := bnb.Solve(context.Background(), bag(40), bnb.Options{Resume: saved})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(first.Status, len(saved) > 0, second.Status, second.Solution.Objective)
	// Output: interrupted true optimal 79
}

// A model without integers is solved as a linear program, with duals.
func ExampleSolve_duals() {
	b := mip.Builder{Sense: mip.Maximize}
	wheat, barley := b.Continuous("wheat", 0, math.Inf(1), 300), b.Continuous("barley", 0, math.Inf(1), 200)
	land := b.AtMost("land", 100, wheat.Times(1), barley.Times(1))
	water := b.AtMost("water", 160, wheat.Times(2), barley.Times(1))
	result, err := bnb.Solve(context.Background(), &b, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s := result.Solution
	fmt.Printf("sow %.0f and %.0f; pay up to %.0f for land and %.0f for water\n", s.Values[wheat], s.Values[barley], s.Duals[land], s.Duals[water])
	// Output: sow 60 and 40; pay up to 100 for land and 100 for water
}

// Solves share nothing, so any number may run side by side.
func ExampleSolve_many() {
	worth := make([]float64, 5)
	var solves sync.WaitGroup
	for k := range worth {
		solves.Go(func() {
			result, err := bnb.Solve(context.Background(), bag(float64(10*(k+1))), bnb.Options{})
			if err != nil {
				log.Fatal(err)
			}
			worth[k] = result.Solution.Objective
		})
	}
	solves.Wait()
	fmt.Println(worth)
	// Output: [16 39 60 79 99]
}

// A price that falls with the amount is no linear cost.
func Example_piecewise() {
	var b mip.Builder
	bulk, spot := b.Continuous("bulk", 0, 100, 0), b.Continuous("spot", 0, 100, 4)
	price := b.Piecewise("price", bulk, []float64{0, 20, 100}, []float64{0, 120, 280}, 1)
	b.AtLeast("need", 60, mip.Sum(bulk, spot)...)

	result, err := bnb.Solve(context.Background(), &b, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Solution.ValuesOf([]mip.Var{bulk, spot, price}))
	// Output: [60 0 200]
}
