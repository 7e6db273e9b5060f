// Salesman finds the shortest round trip through some cities. The model only
// says that two roads meet at each city. The rows against shorter loops are too
// many to list, so they are added lazily, when a candidate has such a loop.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

var cities = []struct{ x, y float64 }{
	{2, 3}, {5, 11}, {9, 2}, {48, 7}, {55, 1}, {57, 12}, {31, 41}, {24, 47},
	{35, 52}, {3, 70}, {11, 76}, {1, 82}, {62, 66}, {70, 73}, {58, 78}, {30, 20},
}

// roads[i][j] and roads[j][i] are the one column that says whether the trip joins i and j.
type roads [][]mip.Var

func main() {
	var b mip.Builder
	road := make(roads, len(cities))
	for i, from := range cities {
		road[i] = make([]mip.Var, len(cities))
		for j, to := range cities[:i] {
			road[i][j] = b.Binary(fmt.Sprintf("road_%d_%d", i, j), math.Hypot(from.x-to.x, from.y-to.y))
			road[j][i] = road[i][j]
		}
	}
	for i := range cities {
		b.Equal(fmt.Sprint("visit_", i), 2, road.leaving([]int{i})...)
	}

	result, err := bnb.Solve(context.Background(), &b, bnb.Options{Lazy: road.forbidShortLoops})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.1f km by %v\n", result.Status, result.Solution.Objective, road.loop(result.Solution.Values, 0))
}

// forbidShortLoops returns a row for each loop of x that misses a city: two roads must leave it.
func (road roads) forbidShortLoops(x []float64) (rows []mip.Row) {
	for start := range cities {
		if loop := road.loop(x, start); len(loop) < len(cities) && slices.Min(loop) == start {
			rows = append(rows, mip.AtLeast(2, road.leaving(loop)...))
		}
	}
	return rows
}

// loop follows the roads of x from a city until it is back.
func (road roads) loop(x []float64, start int) []int {
	loop := []int{start}
	for k := 0; k < len(loop); k++ {
		for next, v := range road[loop[k]] {
			if !slices.Contains(loop, next) && x[v] == 1 {
				loop = append(loop, next)
				break
			}
		}
	}
	return loop
}

// leaving returns the sum of the roads between a group of cities and the others.
func (road roads) leaving(group []int) (terms []mip.Term) {
	for _, i := range group {
		for j, v := range road[i] {
			if !slices.Contains(group, j) {
				terms = append(terms, v.Times(1))
			}
		}
	}
	return terms
}
