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
type sizer struct {
	share float64
	// guided is set if the share was learnt without the LP's solution.
	guided bool
}

// quota returns how many of so many integers to leave free. natural is the heuristic's own choice.
func (s *sizer) quota(hc *Context, integers, natural int) int {
	if s.share == 0 || s.guided && hc.Guide == nil {
		s.guided = hc.Guide != nil
		s.share = min(max(float64(natural)/float64(max(integers, 1)), minFreeShare), maxFirstShare)
	}
	return int(math.Ceil(s.share * float64(integers)))
}

// search solves a box, and makes the next one larger if it held nothing, or smaller if it was too hard.
func (s *sizer) search(hc *Context, lower, upper []float64) {
	cutoff := hc.Cutoff()
	switch exhausted := hc.SolveWithin(hc.Problem.Restricted(lower, upper), hc.allowance()); {
	case hc.Cutoff() < cutoff:
	case exhausted:
		s.share = min(s.share*resize, maxFreeShare)
	default:
		s.share = max(s.share/resize, minFreeShare)
	}
}

// searchAround fixes the given integers at the incumbent's values, and searches the rest.
func (s *sizer) searchAround(hc *Context, fixed []int32) {
	lower, upper := slices.Clone(hc.Domain.RootLower), slices.Clone(hc.Domain.RootUpper)
	for _, j := range fixed {
		if v := math.Round(hc.Incumbent()[j]); v >= lower[j] && v <= upper[j] {
			lower[j], upper[j] = v, v
		}
	}
	s.search(hc, lower, upper)
}

// surestFirst orders the integers by falling reduced cost, with those that are in doubt last.
// It returns the number in doubt too.
func (hc *Context) surestFirst(inDoubt func(j int32) bool) (order []int32, doubts int) {
	order = hc.shuffledIntegers()
	sureness := slices.Clone(hc.reducedCosts())
	for _, j := range order {
		if inDoubt(j) {
			sureness[j] = -1
			doubts++
		} else {
			sureness[j] = math.Abs(sureness[j]) * (1 + hc.Random.Float64())
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(sureness[b], sureness[a]) })
	hc.OwnWork += 50 * int64(len(order))
	return order, doubts
}

// rins searches the integers on which the incumbent and the LP's solution differ (Danna, Rothberg and Le Pape, 2005).
type rins struct{ sizer }

func (h *rins) Run(_ context.Context, hc *Context) {
	x, best := hc.values(), hc.Incumbent()
	order, differing := hc.surestFirst(func(j int32) bool { return math.Abs(x[j]-best[j]) > agreement })
	h.searchAround(hc, order[:len(order)-h.quota(hc, len(order), 2*differing)])
}

// rens searches the roundings of the LP's solution (Berthold, 2014). Where too many columns are fractional it dives first.
type rens struct {
	sizer
	dive dive
}

func (h *rens) Run(ctx context.Context, hc *Context) {
	x, d := slices.Clone(hc.values()), hc.Domain
	order, fractions := hc.surestFirst(func(j int32) bool { return hc.Problem.Fractional(x[j]) })
	quota := h.quota(hc, len(order), 3*fractions)
	restore := hc.saveState()
	for _, j := range order[:len(order)-max(quota, fractions)] {
		if !d.Fixed(j) {
			hc.tryFixing(j, hc.clamp(j, x[j]))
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
	h.dive.reset()
	for diving := hc.Guide == nil; diving && free() > quota && h.dive.mayGoOn(ctx, hc); {
		diving = h.dive.step(hc)
	}
	if hc.Guide != nil {
		hc.roundSurest(ctx, order[len(order)-fractions:], x, free()-quota)
	}
	lower, upper := slices.Clone(d.RootLower), slices.Clone(d.RootUpper)
	for _, j := range order {
		lower[j], upper[j] = d.Lower[j], d.Upper[j]
	}
	restore()
	h.search(hc, lower, upper)
}

// roundSurest stands in for a dive where there is no LP. It rounds the columns that x has nearest to integers, until so many are fixed.
func (hc *Context) roundSurest(ctx context.Context, columns []int32, x []float64, count int) {
	columns = slices.Clone(columns)
	doubt := func(j int32) float64 { return math.Abs(x[j] - math.Round(x[j])) }
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(doubt(a), doubt(b)) })
	for _, j := range columns {
		if count <= 0 || hc.spent(ctx) {
			return
		}
		if hc.Domain.Fixed(j) || hc.tryFixing(j, hc.clamp(j, x[j])) {
			count--
		}
	}
}

// neighbourhood searches the integers that are few rows away from a random one, with the rest as in the incumbent.
type neighbourhood struct{ sizer }

func (h *neighbourhood) Run(_ context.Context, hc *Context) {
	p, seeds := hc.Problem, hc.shuffledIntegers()
	quota := h.quota(hc, len(seeds), len(seeds)/5)
	reached, crossed := make([]bool, p.NumCols()), make([]bool, p.NumRows())
	var queue []int32
	reach := func(j int32) {
		if !reached[j] && quota > 0 && hc.Domain.RootLower[j] < hc.Domain.RootUpper[j] {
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
	h.searchAround(hc, slices.DeleteFunc(seeds, func(j int32) bool { return reached[j] }))
}
