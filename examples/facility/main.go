// Facility chooses which depots to open, and which towns each one supplies,
// at the least cost of rent and haulage.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

var (
	towns  = []string{"Ash", "Birch", "Cedar", "Elm", "Fir"}
	demand = []float64{80, 270, 250, 160, 180}
	depots = []struct {
		name           string
		rent, capacity float64
		haulage        []float64 // for a tonne to each town
	}{
		{"North", 1000, 500, []float64{4, 5, 6, 8, 10}},
		{"Centre", 1200, 450, []float64{6, 4, 3, 5, 8}},
		{"South", 900, 500, []float64{9, 7, 4, 3, 4}},
		{"Port", 1500, 900, []float64{8, 9, 7, 6, 3}},
	}
)

func main() {
	var b mip.Builder
	ship := make([][]mip.Var, len(depots))
	arriving := make([][]mip.Var, len(towns))
	for d, depot := range depots {
		open := b.Binary("open_"+depot.name, depot.rent)
		ship[d] = b.Reals("ship_"+depot.name, 0, math.Inf(1), depot.haulage)
		b.AtMost("capacity_"+depot.name, 0, append(mip.Sum(ship[d]...), open.Times(-depot.capacity))...)
		for t := range towns {
			arriving[t] = append(arriving[t], ship[d][t])
		}
	}
	for t, town := range towns {
		b.Equal("demand_"+town, demand[t], mip.Sum(arriving[t]...)...)
	}

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	result, err := bnb.Solve(ctx, &b, bnb.Options{})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	plan := result.Solution
	if plan == nil {
		log.Fatal("no plan: ", result.Status)
	}

	fmt.Printf("%v: the plan costs %.0f, and none costs less than %.0f\n", result.Status, plan.Objective, result.Bound)
	for d, depot := range depots {
		for t, tonnes := range plan.ValuesOf(ship[d]) {
			if tonnes > 1e-6 {
				fmt.Printf("%s sends %.0f t to %s\n", depot.name, tonnes, towns[t])
			}
		}
	}
}
