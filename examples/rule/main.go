// Rule adds a reduction of its own to presolve and to the solver. Its test audits the rule.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// In a row a·x + rest ≥ b whose rest cannot be negative, an integer x ≥ 0 with a > b
// satisfies the row as soon as it is 1. So a can be lowered to b.
var saturation = presolve.Rule{Name: "saturation", Row: saturate}

func saturate(p *presolve.Problem, i int) {
	side, upper := p.Sides(i)
	least, _ := p.Activity(i)
	if side <= 0 || !math.IsInf(upper, 1) || least < 0 {
		return
	}
	for _, e := range p.Row(i) {
		if lower, _ := p.Bounds(e.Index); p.IsInteger(e.Index) && lower == 0 && e.Value > side {
			p.SetCoefficient(i, e.Index, side)
		}
	}
}

func main() {
	var b mip.Builder
	trucks, parcels := b.Integer("trucks", 0, 5, 90), b.Continuous("parcels", 0, 40, 4)
	b.AtLeast("demand", 30, trucks.Times(1000), parcels.Times(1))
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	// Without Only, it would run beside the built-in rules.
	options := presolve.Options{Extra: []presolve.Rule{saturation}, Only: []string{saturation.Name}}
	result, err := presolve.Run(context.Background(), model, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Matrix.Value, "becomes", result.Model.Matrix.Value)

	solved, err := bnb.Solve(context.Background(), model, bnb.Options{ExtraRules: []presolve.Rule{saturation}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solved.Status, solved.Solution.Objective)
}
