// Package machines finds the sets of jobs that big-M rows keep from overlapping.
package machines

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// A machine has from leastJobs to mostJobs.
	leastJobs, mostJobs = 3, 200
	// lookUpWork is that of looking up a pair of jobs, and maxWork the most for each nonzero.
	lookUpWork, maxWork = 20, 100
)

// Machine is a set of jobs of which any two are in one order or the other.
type Machine struct {
	// Starts holds the column of each job.
	Starts []int32
	// Orders[i][j] is the case that job i comes before job j. Its literal is the negation of that of Orders[j][i].
	Orders [][]Order
}

// Order says that, if the literal holds, one column exceeds another by at least Lag.
type Order struct {
	If  clique.Literal
	Lag float64
}

type pair struct{ first, second int32 }

type finder struct {
	*problem.Problem
	lower, upper []float64
	orders       map[pair]Order
	// pairs lists the keys of orders, in the order of the rows.
	pairs []pair
	work  int64
}

// Find returns the machines of a problem within bounds, and the work done.
func Find(p *problem.Problem, lower, upper []float64) (found []Machine, work int64) {
	f := finder{Problem: p, lower: lower, upper: upper, orders: map[pair]Order{}, work: int64(p.NumRows())}
	for i := range p.NumRows() {
		if index, _ := p.Rows.Line(i); len(index) == 3 {
			f.read(i, 1, p.RowUpper[i])
			f.read(i, -1, -p.RowLower[i])
		}
	}
	rivals, covered := map[int32][]int32{}, map[pair]bool{}
	f.pairs = slices.DeleteFunc(f.pairs, func(e pair) bool { return !f.areRivals(e.first, e.second) })
	for _, e := range f.pairs {
		rivals[e.first] = append(rivals[e.first], e.second)
	}
	for _, e := range f.pairs {
		if covered[e] || f.work > maxWork*p.Size() {
			continue
		}
		if jobs := f.grow(e, rivals[e.first]); len(jobs) >= leastJobs {
			found = append(found, f.machine(jobs, covered))
		}
	}
	return found, f.work
}

// read notes the order that sign·row ≤ side states, if it is a·first - a·second + b·binary ≤ side.
func (f *finder) read(i int, sign, side float64) {
	index, value := f.Rows.Line(i)
	for k, binary := range index {
		u, v := (k+1)%3, (k+2)%3
		if sign*value[u] < 0 {
			u, v = v, u
		}
		if math.IsInf(side, 1) || value[u] != -value[v] || !f.isBinary(binary) || f.isBinary(index[u]) || f.isBinary(index[v]) {
			continue
		}
		b, e := sign*value[k], pair{index[u], index[v]}
		lag := safe.DivDown(safe.AddDown(max(b, 0), -safe.AddUp(side, f.RowErrorWithin(i, f.lower, f.upper))), sign*value[u])
		if _, known := f.orders[e]; !known {
			f.orders[e], f.pairs = Order{clique.Of(binary, b > 0), lag}, append(f.pairs, e)
		}
		f.work += 2 * lookUpWork
	}
}

func (f *finder) isBinary(j int32) bool {
	return f.Integral[j] && f.ColLower[j] == 0 && f.ColUpper[j] == 1
}

// areRivals reports whether one binary puts two jobs in either order, with a gap between the two cases.
func (f *finder) areRivals(i, j int32) bool {
	f.work += lookUpWork
	there, ok := f.orders[pair{i, j}]
	back, okBack := f.orders[pair{j, i}]
	return ok && okBack && there.If == back.If.Not() && there.Lag+back.Lag > 0
}

// grow extends a pair greedily by the candidates that are rivals of all so far.
func (f *finder) grow(e pair, candidates []int32) []int32 {
	jobs := []int32{e.first, e.second}
	for _, j := range candidates {
		if len(jobs) < mostJobs && !slices.ContainsFunc(jobs[1:], func(i int32) bool { return !f.areRivals(i, j) }) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

func (f *finder) machine(jobs []int32, covered map[pair]bool) Machine {
	m := Machine{Starts: jobs, Orders: make([][]Order, len(jobs))}
	for a, i := range jobs {
		m.Orders[a] = make([]Order, len(jobs))
		for b, j := range jobs {
			m.Orders[a][b], covered[pair{i, j}] = f.orders[pair{i, j}], true
		}
	}
	f.work += int64(2 * lookUpWork * len(jobs) * len(jobs))
	return m
}
