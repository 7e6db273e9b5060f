package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/cdcl"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/domain"
)

const (
	// A search for a first point changes its plan after firstConflicts, and then after half as many more each time.
	firstConflicts = 300
	// A move gets at least moveConflicts, and now and then many times that.
	moveConflicts = 30
	// sameObjective is the share by which a move may raise the objective, for round-off.
	sameObjective = 1e-9
)

// clauseSearch looks for a first point by clause learning. It then walks on from the incumbent: each move
// makes one column cheaper, and has the search mend the rest at no greater cost in all.
type clauseSearch struct {
	solver  *cdcl.Solver
	problem *problem.Problem
	// charged is the solver's work that has been counted.
	charged int64
	// finished is set once more search would give nothing.
	finished bool

	// plans counts those taken for a first point. The latest lasts until the solver has had planEnd conflicts.
	plans   int
	planEnd int64

	// at is where the walk stands, and objective is its value.
	at        []float64
	objective float64
	// cheaper holds the bounds that would each make a column of at cheaper.
	cheaper []domain.Bound
	walks   int
}

func (h *clauseSearch) Run(ctx context.Context, hc *Context) {
	if !h.prepare(hc) {
		return
	}
	for !h.finished && math.IsInf(hc.Cutoff(), 1) && !hc.spent(ctx) {
		h.findFirst(ctx, hc)
	}
	if best := hc.Incumbent(); best != nil {
		h.walk(ctx, hc, best)
	}
}

// prepare brings the solver up to date, and reports whether it has anything left to search.
func (h *clauseSearch) prepare(hc *Context) bool {
	d := hc.Domain
	if h.problem != hc.Problem {
		solver := cdcl.New(hc.Problem, d.RootLower, d.RootUpper)
		*h = clauseSearch{problem: hc.Problem, solver: solver, finished: solver == nil, objective: math.Inf(1)}
	}
	if h.finished {
		return false
	}
	h.solver.Polled = func() {
		h.charge(hc)
		hc.Pace()
	}
	h.solver.Restrict(d.RootLower, d.RootUpper)
	return true
}

// search returns the point that the solver finds within so many conflicts, or nil.
func (h *clauseSearch) search(ctx context.Context, hc *Context, assumption *domain.Bound, conflicts int64) []float64 {
	limits := cdcl.Limits{Work: h.solver.Work + int64(float64(hc.allowance())/cdcl.Ticks), Conflicts: conflicts}
	outcome := h.solver.Search(ctx, assumption, limits)
	h.charge(hc)
	h.finished = outcome == cdcl.Exhausted
	switch {
	case outcome != cdcl.Found:
		return nil
	case slices.Contains(hc.Problem.Integral, false):
		return hc.completed(ctx, h.solver.Point())
	}
	return h.solver.Point()
}

func (h *clauseSearch) charge(hc *Context) {
	hc.OwnWork, h.charged = hc.OwnWork+int64(cdcl.Ticks*float64(h.solver.Work-h.charged)), h.solver.Work
}

func (h *clauseSearch) findFirst(ctx context.Context, hc *Context) {
	if conflicts := h.solver.Conflicts(); conflicts >= h.planEnd {
		order, target := dearestToZero(hc)
		if h.plans++; h.plans > 1 {
			turn := h.plans - 1
			order, target = nextPlan(hc, &turn)(hc)
		}
		h.solver.Aim(target)
		h.solver.Prefer(order)
		h.planEnd = conflicts + max(firstConflicts, conflicts/2)
	}
	if x := h.search(ctx, hc, nil, h.planEnd-h.solver.Conflicts()); x != nil {
		hc.Offer(x)
	}
	if !hc.spent(ctx) {
		h.planEnd = 0 // the same plan would give the same point
	}
}

func (h *clauseSearch) walk(ctx context.Context, hc *Context, incumbent []float64) {
	if hc.Problem.Objective(incumbent) < h.objective {
		h.standAt(hc, slices.Clone(incumbent))
	}
	if h.walks++; h.walks%2 == 1 {
		order, target := fullestFirst(hc)
		h.solver.Aim(target)
		h.solver.Prefer(order)
		h.moveTo(hc, h.search(ctx, hc, nil, firstConflicts))
	}
	for !h.finished && len(h.cheaper) > 0 && !hc.spent(ctx) {
		h.aim(hc)
		conflicts := int64(moveConflicts / math.Sqrt(1-hc.Random.Float64()))
		h.moveTo(hc, h.search(ctx, hc, &h.cheaper[hc.Random.IntN(len(h.cheaper))], conflicts))
	}
	hc.Offer(h.at)
}

// aim gives the solver the walk's point to start from. A bold move puts a share of the dear
// columns at their cheapest, and the boldest also decides on columns with a cost before all others.
func (h *clauseSearch) aim(hc *Context) {
	const boldness = 3
	p, aim, kind, share := hc.Problem, slices.Clone(h.at), hc.Random.IntN(boldness), math.Pow(hc.Random.Float64(), 2)
	for _, b := range h.cheaper {
		if kind > 0 && hc.Random.Float64() < share {
			aim[b.Col] = math.Copysign(math.Inf(1), -p.Cost[b.Col])
		}
	}
	h.solver.Aim(aim)
	hc.OwnWork += int64(len(aim) + 10*len(h.cheaper))
	if kind == boldness-1 {
		h.solver.Prefer(slices.DeleteFunc(hc.shuffledIntegers(), func(j int32) bool {
			return p.Cost[j] == 0 || !math.IsInf(aim[j], 0) && hc.Random.Float64() > share
		}))
	}
}

// moveTo takes the walk to a point, unless that is nil or dearer.
func (h *clauseSearch) moveTo(hc *Context, x []float64) {
	if x != nil && hc.Problem.Objective(x) <= h.ceiling() {
		h.standAt(hc, x)
	}
}

func (h *clauseSearch) ceiling() float64 {
	return h.objective + sameObjective*max(1, math.Abs(h.objective))
}

func (h *clauseSearch) standAt(hc *Context, x []float64) {
	p, d := hc.Problem, hc.Domain
	h.at, h.objective, h.cheaper = x, p.Objective(x), h.cheaper[:0]
	h.solver.Cap(h.ceiling())
	for j, cost := range p.Cost {
		switch v := math.Round(x[j]); {
		case !p.Integral[j]:
		case cost > 0 && v > d.RootLower[j]:
			h.cheaper = append(h.cheaper, domain.Bound{Col: int32(j), Upper: true, Value: v - 1})
		case cost < 0 && v < d.RootUpper[j]:
			h.cheaper = append(h.cheaper, domain.Bound{Col: int32(j), Value: v + 1})
		}
	}
	hc.OwnWork += 4 * int64(len(x))
}
