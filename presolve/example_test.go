package presolve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func smallModel() *mip.Model {
	var b mip.Builder
	x := b.Continuous("x", 0, 10, 1)
	y := b.Continuous("y", 0, 10, 3)
	b.Equal("link", 0, x.Times(1), y.Times(-4))
	b.AtLeast("demand", 2, y.Times(2))
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	return m
}

func ExampleRun() {
	result, err := presolve.Run(context.Background(), smallModel(), presolve.Options{Duals: true})
	if err != nil {
		log.Fatal(err)
	}
	// Nothing is left here. Otherwise, solve result.Model and pass its solution.
	solution, err := result.Record.Solution(&mip.Solution{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, solution.Objective, solution.Values, solution.Duals)
	// Output: solved 7 [4 1] [1 3.5]
}

func ExampleResult_Explain() {
	result, err := presolve.Run(context.Background(), smallModel(), presolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	story, err := result.Explain("y")
	if err != nil {
		log.Fatal(err)
	}
	for _, edit := range story {
		fmt.Printf("%s: %s\n", edit.Rule, edit.Text)
	}
	// Output:
	// singleton-row: column y gets the lower bound 1 (was 0), because of row demand
	// doubleton-equation: column y is removed, to be computed from row link
}
