// Knapsack packs the most worth into a bag that holds 26 kilograms.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

func main() {
	worth, weight := []float64{24, 13, 23, 15, 16}, []float64{12, 7, 11, 8, 9}
	b := mip.Builder{Sense: mip.Maximize}
	take := b.Binaries("take", worth)
	b.AtMost("weight", 26, mip.Dot(weight, take)...)
	result, err := bnb.Solve(context.Background(), &b, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Solution.Objective, result.Solution.ValuesOf(take))
}
