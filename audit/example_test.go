package audit_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// This rule lowers a large coefficient to its row's side. It forgets that the other terms may be negative.
func ExampleRandom() {
	saturation := presolve.Rule{Name: "saturation", Row: func(p *presolve.Problem, i int) {
		side, upper := p.Sides(i)
		if side <= 0 || !math.IsInf(upper, 1) {
			return
		}
		for _, e := range p.Row(i) {
			if lower, _ := p.Bounds(e.Index); p.IsInteger(e.Index) && lower == 0 && e.Value > side {
				p.SetCoefficient(i, e.Index, side)
			}
		}
	}}
	report, err := audit.Random(context.Background(), 3000, audit.Options{Extra: []presolve.Rule{saturation}})
	if err != nil {
		log.Fatal(err)
	}
	fault := report.Faults[0]
	fmt.Println(report.Verdict(), fault.Rule, fault.Shrunk.Model.NumRows(), "by", fault.Shrunk.Model.NumCols())
	// Output: failed saturation 1 by 2
}

func ExampleModel() {
	var b mip.Builder
	x, y := b.Integer("x", 0, 9, -1), b.Integer("y", 0, 9, -2)
	b.Equal("mix", 12, x.Times(2), y.Times(3))
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	report, err := audit.Model(context.Background(), model, audit.Options{Reference: []float64{3, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict(), "exact:", report.Exact)
	// Output: passed exact: true
}
