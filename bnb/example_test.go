package bnb_test

import (
	"context"
	"fmt"
	"log"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

func ExampleSolve() {
	b := mip.Builder{Sense: mip.Maximize}
	tables, chairs := b.Integer("tables", 0, 10, 8), b.Integer("chairs", 0, 10, 5)
	b.AtMost("hours", 6, tables.Times(1), chairs.Times(1))
	b.AtMost("wood", 45, tables.Times(9), chairs.Times(5))
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}

	result, err := bnb.Solve(context.Background(), m, bnb.Options{NodeLimit: 1000})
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
