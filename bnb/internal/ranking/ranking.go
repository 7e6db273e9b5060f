// Package ranking finds the best solutions of a model that differ in their integer columns, by binary
// partition (Hamacher and Queyranne, 1985). Each further solution takes two solves of a box less one
// point. Those are ordinary solves, with every reduction, and so as safe as any.
package ranking

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/emirpasic/gods/v2/trees/binaryheap"

	"github.com/whittle/whittle/mip"
)

// tieShare is the share of an objective by which another may differ and still count as equal, for a pool's gap.
const tieShare = 1e-9

// Ranking holds the best solutions known, and the regions that may hold better.
type Ranking struct {
	model *mip.Model
	sign  float64
	size  int
	// gap is the share by which a solution may be worse than the best.
	gap float64
	// best is sorted, and has at most size entries. keys has the integers of each.
	best []*mip.Solution
	keys map[string]*mip.Solution
}

// New returns an empty ranking of at most size solutions of m, within a relative gap that may be infinite.
func New(m *mip.Model, size int, gap float64) *Ranking {
	return &Ranking{model: m, sign: m.Sense.Sign(), size: size, gap: gap, keys: map[string]*mip.Solution{}}
}

func (r *Ranking) key(s *mip.Solution) string {
	var key []byte
	for j, integer := range r.model.Integer {
		if integer && s.Values[j] != 0 {
			key = binary.AppendUvarint(key, uint64(j))
			key = binary.BigEndian.AppendUint64(key, math.Float64bits(s.Values[j]))
		}
	}
	return string(key)
}

// Add takes a solution, which may have more columns than the model. It replaces one with the same integers that is no better.
func (r *Ranking) Add(found *mip.Solution) {
	s := *found
	s.Values = slices.Clone(s.Values[:r.model.NumCols()])
	key := r.key(&s)
	if same := r.keys[key]; same != nil {
		if r.sign*s.Objective > r.sign*same.Objective+tieShare*math.Abs(same.Objective) {
			return
		}
		r.best = slices.DeleteFunc(r.best, func(other *mip.Solution) bool { return other == same })
	}
	place, _ := slices.BinarySearchFunc(r.best, r.sign*s.Objective, func(other *mip.Solution, objective float64) int {
		return cmp.Or(cmp.Compare(r.sign*other.Objective, objective), -1)
	})
	r.best, r.keys[key] = slices.Insert(r.best, place, &s), &s
	for last := len(r.best) - 1; last >= r.size || r.sign*r.best[last].Objective > r.gapLimit(); last-- {
		delete(r.keys, r.key(r.best[last]))
		r.best = r.best[:last]
	}
}

// Solutions returns the best so far, in order.
func (r *Ranking) Solutions() []*mip.Solution { return r.best }

// gapLimit is the worst objective that the gap admits, in the sense that is minimised.
func (r *Ranking) gapLimit() float64 {
	if math.IsInf(r.gap, 1) {
		return r.gap
	}
	best := r.best[0].Objective
	return r.sign*best + r.gap*math.Abs(best) + tieShare*max(math.Abs(best), 1)
}

// limit is the objective past which no solution is wanted.
func (r *Ranking) limit() float64 {
	if len(r.best) < r.size {
		return r.gapLimit()
	}
	return math.Nextafter(r.sign*r.best[r.size-1].Objective, math.Inf(-1))
}

// Solver returns the optimum of a model, which may have no solution worse than cutoff unless that is infinite.
// The status is mip.Optimal with a solution, mip.Infeasible if there is none, or what kept it from deciding.
type Solver func(m *mip.Model, cutoff float64) (mip.Status, *mip.Solution, error)

// Complete goes on from the model's optimum until the ranking is proved, and then returns mip.Optimal.
func (r *Ranking) Complete(optimum *mip.Solution, solve Solver) (mip.Status, error) {
	open := binaryheap.NewWith(func(a, b *region) int { return cmp.Or(cmp.Compare(a.bound, b.bound), a.number-b.number) })
	open.Push(&region{excluded: optimum, bound: r.sign * optimum.Objective})
	for count := 1; !open.Empty(); {
		next, _ := open.Pop()
		if next.bound > r.limit() {
			break
		}
		if next.best != nil {
			for _, half := range next.split(r.model) {
				half.number, count = count, count+1
				open.Push(half)
			}
			continue
		}
		status, err := r.solveRegion(next, solve)
		switch {
		case err != nil || status != mip.Optimal && status != mip.Infeasible:
			return status, err
		case status == mip.Optimal:
			open.Push(next)
		}
	}
	return mip.Optimal, nil
}

func (r *Ranking) solveRegion(region *region, solve Solver) (mip.Status, error) {
	m, err := region.model(r.model)
	if m == nil {
		return mip.Infeasible, err
	}
	status, found, err := solve(m, r.sign*r.limit())
	if found != nil {
		r.Add(found)
	}
	if status != mip.Optimal || err != nil {
		return status, err
	}
	if r.key(found) == r.key(region.excluded) {
		return mip.NumericalTrouble, nil
	}
	region.best, region.bound = found, r.sign*found.Objective
	return status, nil
}
