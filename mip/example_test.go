package mip_test

import (
	"fmt"

	"github.com/whittle/whittle/mip"
)

func ExampleBuilder() {
	b := mip.Builder{Sense: mip.Maximize}
	chairs := b.Integer("chairs", 0, 40, 20)
	tables := b.Integer("tables", 0, 40, 50)
	b.AtMost("wood", 90, chairs.Times(3), tables.Times(7))
	m, err := b.Model()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(m.Objective([]float64{2, 12}), mip.Check(m, []float64{2, 12}, mip.Tolerances{}))
	fmt.Println(mip.Check(m, []float64{3, 12}, mip.Tolerances{}))
	// Output:
	// 640 <nil>
	// row wood is 93, outside [-Inf, 90]
}
