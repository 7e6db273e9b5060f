package miplib_test

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func ExampleReadModel() {
	options := miplib.ReadOptions{Warn: func(warning *miplib.Error) { fmt.Println("warning on line", warning.Line) }}
	m, err := miplib.ReadModel(context.Background(), "testdata/cases/two-rhs-sets.mps", options)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(m.RowNames, m.RowLower)
	// Output:
	// warning on line 13
	// [need more] [4 0]
}

func ExampleDecodeModel_error() {
	text := "Minimize\n 2,5 x\nEnd\n"
	_, err := miplib.DecodeModel(context.Background(), strings.NewReader(text), "plan.lp", miplib.ReadOptions{})
	fmt.Println(err)
	// Output:
	// plan.lp:2: "2,5" is not a number; write a decimal point and no separator for thousands (in "2,5 x")
}

func ExampleEncodeModel() {
	b := mip.Builder{Name: "workshop", Sense: mip.Maximize}
	chairs, tables := b.Integer("chairs", 0, 10, 20), b.Integer("tables", 0, 4, 45)
	b.AtMost("wood", 30, chairs.Times(2), tables.Times(5.5))
	m, _ := b.Model()
	for _, format := range []miplib.Format{miplib.LP, miplib.FreeMPS} {
		if err := miplib.EncodeModel(context.Background(), os.Stdout, m, miplib.WriteOptions{Format: format}); err != nil {
			fmt.Println(err)
		}
	}
	// Output:
	// \ workshop
	// Maximize
	//  obj: + 20 chairs + 45 tables
	// Subject To
	//  wood: + 2 chairs + 5.5 tables <= 30
	// Bounds
	//  0 <= chairs <= 10
	//  0 <= tables <= 4
	// Generals
	//  chairs
	//  tables
	// End
	// NAME          workshop FREE
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  obj
	//  L  wood
	// COLUMNS
	//     MARKER    'MARKER'                 'INTORG'
	//     chairs    obj       20
	//     chairs    wood      2
	//     tables    obj       45
	//     tables    wood      5.5
	//     MARKER    'MARKER'                 'INTEND'
	// RHS
	//     RHS       wood      30
	// BOUNDS
	//  LO BOUND     chairs    0
	//  UP BOUND     chairs    10
	//  LO BOUND     tables    0
	//  UP BOUND     tables    4
	// ENDATA
}

func ExampleEncodeSolution() {
	var b mip.Builder
	b.Binary("open", 100)
	b.Continuous("idle", 0, 9, 1)
	b.Continuous("flow", 0, 9, 2)
	m, _ := b.Model()
	if err := miplib.EncodeSolution(os.Stdout, m, &mip.Solution{Objective: 105, Values: []float64{1, 0, 2.5}}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// =obj= 105
	// open 1
	// flow 2.5
}
