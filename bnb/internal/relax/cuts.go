package relax

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Cut is a row Value·x ≤ Side that is valid at every node.
type Cut struct {
	Index []int32
	Value []float64
	Side  float64
	// Integral is set if the activity is integral in every solution.
	Integral bool
	InLP     bool
	// Tight is set if the cut was nonbasic in the basis that CarriedBasis last gave.
	Tight bool
	idle  int
}

// Twin returns the same row for another LP. The two share their entries, which never change.
func (c *Cut) Twin() *Cut {
	return &Cut{Index: c.Index, Value: c.Value, Side: c.Side, Integral: c.Integral}
}

// twinsOf returns cuts of another LP as this one's: those that it has, and new twins of the rest.
func (r *Relaxation) twinsOf(cuts []*Cut) []*Cut {
	own := make(map[*int32]*Cut, len(r.Cuts))
	for _, cut := range r.Cuts {
		own[&cut.Index[0]] = cut
	}
	twins := make([]*Cut, len(cuts))
	for k, cut := range cuts {
		if twins[k] = own[&cut.Index[0]]; twins[k] == nil {
			twins[k] = cut.Twin()
		}
		delete(own, &cut.Index[0])
	}
	return twins
}

// AddCuts appends cuts to the LP.
func (r *Relaxation) AddCuts(cuts []*Cut) error {
	if len(cuts) == 0 {
		return nil
	}
	r.added.Reset()
	sides := make([]float64, len(cuts))
	for k, cut := range cuts {
		r.added.Append(cut.Index, cut.Value)
		sides[k] = cut.Side
	}
	if err := r.AddRows(mip.Matrix(r.added), slices.Repeat([]float64{math.Inf(-1)}, len(cuts)), sides); err != nil {
		return err
	}
	for _, cut := range cuts {
		cut.InLP, cut.idle = true, 0
	}
	r.Cuts = append(r.Cuts, cuts...)
	r.forgetProofs()
	return nil
}

// AgeCuts counts one more idle solve for each cut that the last solution does not rest on.
func (r *Relaxation) AgeCuts() {
	if len(r.Cuts) == 0 {
		return
	}
	duals := r.Duals()[r.problem.NumRows():]
	for k, cut := range r.Cuts {
		if math.Abs(duals[k]) > r.problem.Tolerances.Dual {
			cut.idle = 0
		} else {
			cut.idle++
		}
	}
}

// DropIdleCuts removes the slack cuts that have been idle for at least so many solves.
func (r *Relaxation) DropIdleCuts(solves int) {
	r.dropCuts(func(k int) bool { return r.Cuts[k].idle >= solves && r.RowStatus(r.problem.NumRows()+k) == mip.Basic })
}

// DropLongCuts removes the cuts with more than so many entries, slack or not.
func (r *Relaxation) DropLongCuts(length int) {
	r.dropCuts(func(k int) bool { return len(r.Cuts[k].Index) > length })
}

func (r *Relaxation) dropCuts(stale func(k int) bool) {
	first := r.problem.NumRows()
	found := false
	for k := 0; k < len(r.Cuts) && !found; k++ {
		found = stale(k)
	}
	if !found {
		return
	}
	r.drop = slices.Grow(r.drop[:0], first+len(r.Cuts))[:first]
	clear(r.drop)
	for k, cut := range r.Cuts {
		cut.InLP = !stale(k)
		r.drop = append(r.drop, !cut.InLP)
	}
	r.RemoveRows(r.drop)
	r.forgetProofs()
	r.Cuts = slices.DeleteFunc(r.Cuts, func(cut *Cut) bool { return !cut.InLP })
}
