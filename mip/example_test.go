package mip_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/lp"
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

func solve(b *mip.Builder) *mip.Solution {
	result, err := bnb.Solve(context.Background(), b, bnb.Options{})
	if err != nil || result.Status != mip.Optimal {
		log.Fatal(result, err)
	}
	return result.Solution
}

// Maximise cᵀx subject to Ax ≤ b, with A a dense matrix.
func ExampleBuilder_Rows() {
	a := mat.NewDense(2, 3, []float64{
		2, 3, 1,
		4, 1, 2,
	})
	b := mip.Builder{Sense: mip.Maximize}
	x := b.Integers("x", 0, math.Inf(1), []float64{5, 4, 3})
	b.Rows("supply", nil, a, x, []float64{7, 11})

	best := solve(&b)
	fmt.Println(best.Objective, best.ValuesOf(x))
	// Output: 16 [0 1 4]
}

// Of a sparse matrix only the nonzeros are read. Here each of 3,000 posts on a
// road needs a lamp on itself or on a neighbour.
func ExampleBuilder_Rows_sparse() {
	const posts = 3000
	ones := make([]float64, 3*posts)
	for k := range ones {
		ones[k] = 1
	}
	lights := mat.NewBandDense(posts, posts, 1, 1, ones)

	var b mip.Builder
	lamps := b.Binaries("lamp", ones[:posts])
	b.Rows("lit", ones[:posts], lights, lamps, nil)
	fmt.Println(solve(&b).Objective, "lamps")
	// Output: 1000 lamps
}

// A MIP has no duals of its own. Those of the linear program with its integers
// held say what one more unit of each row's side is worth, short of other choices.
func ExampleModel_Fixed() {
	b := mip.Builder{Sense: mip.Maximize}
	oven := b.Binary("oven", -30)
	bread := b.Continuous("bread", 0, math.Inf(1), 2)
	b.AtMost("capacity", 0, bread.Times(1), oven.Times(-100))
	flour := b.AtMost("flour", 20, bread.Times(0.5))
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}

	fixed, err := m.Fixed(solve(&b).Values)
	if err != nil {
		log.Fatal(err)
	}
	priced, err := lp.Solve(context.Background(), fixed, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("a sack of flour is worth", priced.Solution.Duals[flour])
	// Output: a sack of flour is worth 4
}

// A model from a file is extended through a builder, and its columns are found by name.
func ExampleModel_Builder() {
	first := mip.Builder{Sense: mip.Maximize}
	first.AtMost("one", 1, mip.Sum(first.Binary("tea", 2), first.Binary("coffee", 3))...)
	m, err := first.Model()
	if err != nil {
		log.Fatal(err)
	}

	coffee, _ := m.FindCol("coffee")
	b := m.Builder()
	b.AtMost("decaf", 0, coffee.Times(1))
	fmt.Println(solve(&first).Objective, solve(b).Objective)
	// Output: 3 2
}

func ExampleRow_Holds() {
	x, y := mip.Var(0), mip.Var(1)
	row := mip.AtMost(1, mip.Sum(x, y)...)
	fmt.Println(row.Holds([]float64{1, 0}, mip.Tolerances{}), row.Holds([]float64{1, 1}, mip.Tolerances{}))
	// Output: true false
}
