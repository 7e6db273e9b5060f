// Horizon plans production week by week. Each week it learns the true demand, adds one
// more week to the model, solves again from the last plan, and commits to the first open week.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	lookahead, forecast       = 4, 30
	capacity, setUp, keepCost = 100, 120, 1
)

var demand = []float64{25, 40, 20, 35, 50, 15}

func main() {
	var b mip.Builder
	for week := range lookahead - 1 {
		addWeek(&b, week)
	}
	plan := &mip.Solution{}
	for week, units := range demand {
		addWeek(&b, week+lookahead-1)
		balance, _ := b.FindRow(name("balance", week))
		b.SetSides(balance, units, units)
		m, err := b.Model()
		if err != nil {
			log.Fatal(err)
		}
		result, err := bnb.Solve(context.Background(), m, bnb.Options{Start: plan.Start(m.NumCols())})
		if err != nil || result.Solution == nil {
			log.Fatal("no plan: ", err)
		}
		plan = result.Solution
		made, _ := b.FindCol(name("make", week))
		b.SetBounds(made, plan.Values[made], plan.Values[made])
		fmt.Printf("week %d: make %v\n", week, plan.Values[made])
	}
}

func name(stem string, week int) string { return fmt.Sprint(stem, "_", week) }

// addWeek adds a week at the forecast. Later weeks are a little cheaper, so that work is put off at equal cost.
func addWeek(b *mip.Builder, week int) {
	made, runs := b.Continuous(name("make", week), 0, capacity, 0), b.Binary(name("run", week), setUp-float64(week))
	b.AtMost(name("capacity", week), 0, made.Times(1), runs.Times(-capacity))
	balance := b.Equal(name("balance", week), forecast, made.Times(1), b.Continuous(name("keep", week), 0, math.Inf(1), keepCost).Times(-1))
	if kept, found := b.FindCol(name("keep", week-1)); found {
		b.SetCoefficient(balance, kept, 1)
	}
}
