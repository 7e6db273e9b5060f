package presolve_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// shape builds a feasible model with about n columns.
type shape struct {
	name  string
	build func(b *mip.Builder, n int, random *rand.Rand)
}

var shapes = []shape{
	{"cover", coverShape}, {"network", networkShape}, {"dense-rows", denseRowsShape},
	{"chain", chainShape}, {"star", starShape}, {"fixed-charge", fixedChargeShape},
	{"dominated", dominatedShape},
}

var columns = flag.Int("columns", 10_000, "columns of the smaller model in the scaling benchmarks")

func (s shape) model(tb testing.TB, n int) *mip.Model {
	tb.Helper()
	var builder mip.Builder
	s.build(&builder, n, rand.New(rand.NewPCG(1, 2)))
	m, err := builder.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// BenchmarkScaling presolves each shape at two sizes, ten times apart. Compare their ns/op and B/op.
func BenchmarkScaling(b *testing.B) {
	for _, s := range shapes {
		for _, n := range []int{*columns, 10 * *columns} {
			b.Run(fmt.Sprintf("%s/%d", s.name, n), func(b *testing.B) {
				m := s.model(b, n)
				b.ReportAllocs()
				for b.Loop() {
					if result := run(b, m, presolve.Options{}); result.Model == nil {
						b.Fatal(result.Status)
					}
				}
				b.ReportMetric(float64(m.NumNonzeros()), "nonzeros")
			})
		}
	}
}

// watchedContext notes the longest time between two looks at it.
type watchedContext struct {
	context.Context
	last    time.Time
	longest time.Duration
}

func (c *watchedContext) Err() error {
	now := time.Now()
	c.last, c.longest = now, max(c.longest, now.Sub(c.last))
	return nil
}

// BenchmarkCancellation reports the longest that presolve would take to notice its context's end.
func BenchmarkCancellation(b *testing.B) {
	for _, s := range shapes {
		b.Run(s.name, func(b *testing.B) {
			m, ctx := s.model(b, 10**columns), &watchedContext{Context: b.Context()}
			for b.Loop() {
				ctx.last = time.Now()
				if _, err := presolve.Run(ctx, m, presolve.Options{}); err != nil || ctx.Err() != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(ctx.longest.Seconds()*1000, "ms-unwatched")
		})
	}
}

func cost(random *rand.Rand) float64 { return float64(1 + random.IntN(100)) }

// nearby returns one of the fifty indices after k: real models are local.
func nearby(k, n int, random *rand.Rand) int { return (k + 1 + random.IntN(50)) % n }

func coverShape(b *mip.Builder, n int, random *rand.Rand) {
	x := make([]mip.Var, n)
	for j := range x {
		x[j] = b.Binary("", cost(random))
	}
	for j := 0; j < n; j += 2 {
		var terms []mip.Term
		for k := j; len(terms) < 6; k = nearby(k, n, random) {
			terms = append(terms, x[k].Times(1))
		}
		b.AtLeast("", 1, terms...)
	}
}

func networkShape(b *mip.Builder, n int, random *rand.Rand) {
	nodes := make([][]mip.Term, n/3)
	for k := range n {
		from := k % len(nodes)
		to, capacity := (from+1)%len(nodes), math.Inf(1)
		if k >= len(nodes) {
			to, capacity = nearby(from, len(nodes), random), cost(random)
		}
		flow := b.Continuous("", 1, capacity, cost(random))
		nodes[from], nodes[to] = append(nodes[from], flow.Times(-1)), append(nodes[to], flow.Times(1))
	}
	for _, terms := range nodes {
		b.Equal("", 0, terms...)
	}
}

// denseRowsShape has five knapsacks over all columns, and many short choices.
func denseRowsShape(b *mip.Builder, n int, random *rand.Rand) {
	knapsacks := make([][]mip.Term, 5)
	for range n / 4 {
		var choice []mip.Term
		for range 4 {
			x := b.Binary("", -cost(random))
			choice = append(choice, x.Times(1))
			for k := range knapsacks {
				knapsacks[k] = append(knapsacks[k], x.Times(cost(random)))
			}
		}
		b.AtMost("", 1, choice...)
	}
	for _, terms := range knapsacks {
		b.AtMost("", float64(5*n), terms...)
	}
}

// chainShape unravels one link at a time, and each link changes a dense row.
func chainShape(b *mip.Builder, n int, random *rand.Rand) {
	last := b.Integer("", 5, 5, 0)
	var budget []mip.Term
	for range n / 2 {
		x, y := b.Integer("", 0, 5, cost(random)), b.Continuous("", 0, 9, -cost(random))
		b.AtLeast("", 0, x.Times(1), last.Times(-1))
		budget, last = append(budget, x.Times(1), y.Times(cost(random))), x
	}
	b.AtMost("", float64(20*n), budget...)
}

// starShape ties half the columns to one hub, all within two dense rows.
func starShape(b *mip.Builder, n int, random *rand.Rand) {
	hub := b.Continuous("", 0, 10, 1)
	var first, second []mip.Term
	for range n / 2 {
		x, y := b.Continuous("", 0, 20, cost(random)), b.Continuous("", 0, 20, cost(random))
		b.Equal("", 1, x.Times(1), hub.Times(-1))
		b.AtLeast("", 8, x.Times(1), y.Times(1))
		first, second = append(first, x.Times(1), y.Times(cost(random))), append(second, y.Times(cost(random)))
	}
	b.AtMost("", float64(500*n), first...)
	b.AtLeast("", float64(100*n), second...)
}

// fixedChargeShape is lot sizing over a long horizon.
func fixedChargeShape(b *mip.Builder, n int, random *rand.Rand) {
	stock := b.Continuous("", 0, 0, 0)
	for range n / 3 {
		made, open := b.Continuous("", 0, math.Inf(1), 1), b.Binary("", 10*cost(random))
		next := b.Continuous("", 0, 300, 1)
		b.Equal("", cost(random), stock.Times(1), made.Times(1), next.Times(-1))
		b.AtMost("", 0, made.Times(1), open.Times(-1e4))
		stock = next
	}
}

// dominatedShape has two dense rows and no others, so the search for each column's
// partner scans a dense row. It succeeds for nearly all, which earns it more work.
func dominatedShape(b *mip.Builder, n int, random *rand.Rand) {
	var demand, supply []mip.Term
	for range n {
		x := b.Continuous("", 0, math.Inf(1), 1+random.Float64())
		demand, supply = append(demand, x.Times(1+random.Float64())), append(supply, x.Times(1+random.Float64()))
	}
	b.AtLeast("", float64(n), demand...)
	b.AtMost("", float64(n), supply...)
}
