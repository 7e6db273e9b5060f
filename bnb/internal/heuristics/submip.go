package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// The share of the integers that a sub-MIP leaves free stays within these limits.
	minFreeShare, maxFreeShare = 0.01, 0.7
	// resize is the factor by which that share follows each fruitless search.
	resize = 1.4
	// maxFirstShare caps the share before any search has shown what can be done.
	maxFirstShare = 0.5
	// An integer on which the LP and the incumbent are within agreement counts as settled.
	agreement = 0.01
)

// sizer learns how many integers a sub-MIP can leave free and still be searched.
type sizer struct{ share float64 }

// quota returns how many of so many integers to leave free. natural is the heuristic's own choice.
func (s *sizer) quota(integers, natural int) int {
	if s.share == 0 {
		s.share = min(max(float64(natural)/float64(max(integers, 1)), minFreeShare), maxFirstShare)
	}
	return int(math.Ceil(s.share * float64(integers)))
}

// search solves a box, and makes the next one larger if it held nothing, or smaller if it was too hard.
func (s *sizer) search(w *Workshop, lower, upper []float64) {
	cutoff := w.Cutoff()
	switch exhausted := w.SolveWithin(w.Problem.Restricted(lower, upper), w.allowance()); {
	case w.Cutoff() < cutoff:
	case exhausted:
		s.share = min(s.share*resize, maxFreeShare)
	default:
		s.share = max(s.share/resize, minFreeShare)
	}
}

// searchAround fixes the given integers at the incumbent's values, and searches the rest.
func (s *sizer) searchAround(w *Workshop, fixed []int32) {
	lower, upper := slices.Clone(w.Domain.RootLower), slices.Clone(w.Domain.RootUpper)
	for _, j := range fixed {
		if v := math.Round(w.Incumbent()[j]); v >= lower[j] && v <= upper[j] {
			lower[j], upper[j] = v, v
		}
	}
	s.search(w, lower, upper)
}

// surestFirst orders the integers by falling reduced cost, with those that are in doubt last.
// It returns the number in doubt too.
func (w *Workshop) surestFirst(inDoubt func(j int32) bool) (order []int32, doubts int) {
	order = w.shuffledIntegers()
	sureness := slices.Clone(w.LP.ReducedCosts())
	for _, j := range order {
		if inDoubt(j) {
			sureness[j] = -1
			doubts++
		} else {
			sureness[j] = math.Abs(sureness[j]) * (1 + w.Random.Float64())
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(sureness[b], sureness[a]) })
	w.OwnWork += 50 * int64(len(order))
	return order, doubts
}

// rins searches the integers on which the incumbent and the LP's solution differ.
type rins struct{ sizer }

func (h *rins) Run(_ context.Context, w *Workshop) {
	x, best := w.LP.Values(), w.Incumbent()
	order, differing := w.surestFirst(func(j int32) bool { return math.Abs(x[j]-best[j]) > agreement })
	h.searchAround(w, order[:len(order)-h.quota(len(order), 2*differing)])
}

// rens searches the roundings of the LP's solution. Where too many columns are fractional it dives first.
type rens struct {
	sizer
	dive dive
}

func (h *rens) Run(ctx context.Context, w *Workshop) {
	x, d := slices.Clone(w.LP.Values()), w.Domain
	order, fractions := w.surestFirst(func(j int32) bool { return w.Problem.Fractional(x[j]) })
	quota := h.quota(len(order), 3*fractions)
	giveBack := w.borrow()
	for _, j := range order[:len(order)-max(quota, fractions)] {
		if !d.Fixed(j) {
			w.tryFixing(j, w.clamp(j, x[j]))
		}
	}
	free := func() (count int) {
		for _, j := range order {
			if !d.Fixed(j) {
				count++
			}
		}
		return count
	}
	h.dive.rule = byFraction
	for diving := true; diving && free() > quota && !w.spent(ctx); {
		diving = h.dive.step(w)
	}
	lower, upper := slices.Clone(d.RootLower), slices.Clone(d.RootUpper)
	for _, j := range order {
		lower[j], upper[j] = d.Lower[j], d.Upper[j]
	}
	giveBack()
	h.search(w, lower, upper)
}

// neighbourhood searches the integers that are few rows away from a random one, with the rest as in the incumbent.
type neighbourhood struct{ sizer }

func (h *neighbourhood) Run(_ context.Context, w *Workshop) {
	p, seeds := w.Problem, w.shuffledIntegers()
	quota := h.quota(len(seeds), len(seeds)/5)
	reached, crossed := make([]bool, p.NumCols()), make([]bool, p.NumRows())
	var queue []int32
	reach := func(j int32) {
		if !reached[j] && quota > 0 && w.Domain.RootLower[j] < w.Domain.RootUpper[j] {
			reached[j], queue = true, append(queue, j)
			if p.Integer[j] {
				quota--
			}
		}
	}
	for _, seed := range seeds {
		for reach(seed); len(queue) > 0 && quota > 0; queue = queue[1:] {
			rows, _ := p.Column(int(queue[0]))
			for _, i := range rows {
				// A row longer than the quota links everything, and so says nothing.
				if index, _ := p.Rows.Line(int(i)); !crossed[i] && len(index) <= quota {
					crossed[i] = true
					for _, j := range index {
						reach(j)
					}
				}
			}
		}
	}
	h.searchAround(w, slices.DeleteFunc(seeds, func(j int32) bool { return reached[j] }))
}
