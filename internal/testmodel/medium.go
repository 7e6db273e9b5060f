package testmodel

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/mip"
)

// Family is a seeded generator of feasible, bounded models of one classic
// kind, with 20 to 60 integer columns: enough to need cuts and branching.
type Family struct {
	Name     string
	Generate func(seed uint64) *mip.Model
}

// Families lists the medium generators.
func Families() []Family {
	return []Family{
		{"multi-knapsack", MultiKnapsack}, {"fixed-charge-flow", FixedChargeFlow}, {"lot-sizing", LotSizing},
		{"set-cover", SetCover}, {"bin-packing", BinPacking}, {"integer-equations", IntegerEquations},
	}
}

// Medium returns a model of the family that the seed selects.
func Medium(seed uint64) *mip.Model {
	families := Families()
	return families[seed%uint64(len(families))].Generate(seed)
}

// drafter builds a model whose rows and columns go by their default names.
type drafter struct {
	mip.Builder
	*rand.Rand
}

func newDrafter(name string, seed uint64) *drafter {
	return &drafter{mip.Builder{Name: fmt.Sprint(name, seed)}, newRand(seed)}
}

// from returns an integer from low to high.
func (w *drafter) from(low, high int) float64 { return float64(low + w.IntN(high-low+1)) }

// MultiKnapsack maximises a profit that follows the weights of a few knapsacks.
func MultiKnapsack(seed uint64) *mip.Model {
	w := newDrafter("multiknapsack", seed)
	w.Sense = mip.Maximize
	rows := make([][]mip.Term, 2+w.IntN(3))
	total := make([]float64, len(rows))
	for j := range 20 + w.IntN(8) {
		profit := w.from(1, 40)
		for i := range rows {
			weight := w.from(1, 30)
			rows[i] = append(rows[i], mip.Var(j).Times(weight))
			total[i] += weight
			profit += math.Floor(weight / 2)
		}
		w.Binary("", profit)
	}
	for i, terms := range rows {
		w.AtMost("", math.Floor(total[i]*w.from(3, 6)/10), terms...)
	}
	return build(&w.Builder)
}

// FixedChargeFlow serves demands from one source over arcs that cost a fee to open.
func FixedChargeFlow(seed uint64) *mip.Model {
	w := newDrafter("fixedchargeflow", seed)
	nodes := 7 + w.IntN(4)
	demand := make([]float64, nodes)
	for v := 1; v < nodes; v++ {
		demand[v] = w.from(0, 9)
		demand[0] -= demand[v]
	}
	balance := make([][]mip.Term, nodes)
	for arc := range 20 + w.IntN(12) {
		tail, capacity := w.IntN(nodes), w.from(4, 25)
		head := (tail + 1 + w.IntN(nodes-1)) % nodes
		if arc < nodes-1 { // A spanning tree that can carry everything.
			tail, head, capacity = w.IntN(arc+1), arc+1, -demand[0]
		}
		flow, open := w.Continuous("", 0, math.Inf(1), w.from(1, 5)), w.Binary("", w.from(10, 60))
		w.AtMost("", 0, flow.Times(1), open.Times(-capacity))
		balance[tail], balance[head] = append(balance[tail], flow.Times(-1)), append(balance[head], flow.Times(1))
	}
	for v, terms := range balance {
		w.Equal("", demand[v], terms...)
	}
	return build(&w.Builder)
}

// LotSizing plans two products, with set-up and holding costs, on one machine.
func LotSizing(seed uint64) *mip.Model {
	const products, maxDemand = 2, 9
	w := newDrafter("lotsizing", seed)
	var stock [products]mip.Var
	for period := range 10 + w.IntN(3) {
		capacity := w.from(products*maxDemand, 30)
		var load []mip.Term
		for p := range products {
			made, setUp := w.Continuous("", 0, math.Inf(1), w.from(1, 4)), w.Binary("", w.from(10, 50))
			w.AtMost("", 0, made.Times(1), setUp.Times(-capacity))
			load = append(load, made.Times(1))
			balance := []mip.Term{made.Times(1)}
			if period > 0 {
				balance = append(balance, stock[p].Times(1))
			}
			stock[p] = w.Continuous("", 0, math.Inf(1), w.from(1, 3))
			w.Equal("", w.from(0, maxDemand), append(balance, stock[p].Times(-1))...)
		}
		w.AtMost("", capacity, load...)
	}
	return build(&w.Builder)
}

// SetCover covers short rows with columns of nearly equal cost.
func SetCover(seed uint64) *mip.Model {
	w := newDrafter("setcover", seed)
	cols := 20 + w.IntN(21)
	for range cols {
		w.Binary("", w.from(3, 5))
	}
	for range 2 * cols {
		var terms []mip.Term
		for _, j := range w.Perm(cols)[:2+w.IntN(4)] {
			terms = append(terms, mip.Var(j).Times(1))
		}
		w.AtLeast("", 1, terms...)
	}
	return build(&w.Builder)
}

// BinPacking packs items, some of equal size, into the fewest of a set of identical bins.
func BinPacking(seed uint64) *mip.Model {
	const capacity = 20 // Any two items fit together.
	w := newDrafter("binpacking", seed)
	items := 6 + w.IntN(3)
	loads := make([][]mip.Term, 4+w.IntN(2))
	for bin := range loads {
		loads[bin] = []mip.Term{w.Binary("", 1).Times(-capacity)}
	}
	for range items {
		size := w.from(4, capacity/2)
		var places []mip.Term
		for bin := range loads {
			x := w.Binary("", 0)
			places, loads[bin] = append(places, x.Times(1)), append(loads[bin], x.Times(size))
		}
		w.Equal("", 1, places...)
	}
	for _, terms := range loads {
		w.AtMost("", 0, terms...)
	}
	return build(&w.Builder)
}

// IntegerEquations has general integer columns in a few equations through a planted point.
func IntegerEquations(seed uint64) *mip.Model {
	w := newDrafter("integerequations", seed)
	planted := make([]float64, 20+w.IntN(6))
	for j := range planted {
		lower := w.from(-2, 0)
		planted[j] = lower + w.from(0, 3)
		w.Integer("", lower, planted[j]+w.from(1, 4), w.from(-9, 9))
	}
	for range 3 + w.IntN(3) {
		var terms []mip.Term
		side := 0.0
		for _, j := range w.Perm(len(planted))[:6+w.IntN(5)] {
			a := w.from(-7, 9)
			terms, side = append(terms, mip.Var(j).Times(a)), side+a*planted[j]
		}
		w.Equal("", side, terms...)
	}
	return build(&w.Builder)
}
