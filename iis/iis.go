package iis

import (
	"context"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

// Options configure [Find] and [Repair]. The zero value is the default.
type Options struct {
	Seed    uint64
	Threads int
	Keep    Keep
	// Progress, if set, is called by Find before each test with the size of the set and the members known to be needed.
	Progress func(size, needed int)
}

// Result is the outcome of [Find].
type Result struct {
	// Status is Infeasible if there is a Set, and Optimal if the model is feasible.
	// Otherwise it says why that was not settled.
	Status mip.Status
	// Set is the smallest set that was shown to be infeasible, together with what is kept. It is empty if that is infeasible alone.
	Set Set
	// Model is nil, or has just Set and what is kept, under their names, and no objective.
	Model *mip.Model
	// Undecided counts the members that were not shown to be needed. If it is zero, Set is irreducible.
	Undecided int
	// Stopped is TimeLimit or Interrupted if the context's end left members undecided.
	Stopped mip.Status
	// Tests counts the sets whose feasibility was tested.
	Tests int
}

// A tester decides sets of the constraints of one model.
type tester interface {
	// test returns Optimal for a feasible set, Infeasible and an infeasible subset, or a status that leaves it open.
	test(ctx context.Context, set Set) (mip.Status, Set)
	// tryHarder raises the effort of later tests, and reports whether it could.
	tryHarder() bool
}

// Find returns an irreducible infeasible set of m, whose objective it ignores.
// The error is for an invalid model; the end of ctx is a status.
func Find(ctx context.Context, m *mip.Model, options Options) (*Result, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	kept := newKept(m, options.Keep)
	result := find(ctx, m, kept, options)
	if result.Status == mip.Infeasible {
		result.Set = kept.strip(result.Set)
		result.Model = kept.addTo(result.Set).model(m)
	}
	return result, nil
}

func find(ctx context.Context, m *mip.Model, kept *kept, options Options) *Result {
	if set := selfContradiction(m); set != nil {
		return &Result{Status: mip.Infeasible, Set: set}
	}
	best := filterOnce(ctx, m, kept, options)
	// Members that round-off leaves undecided belong to one ray, and another seed finds another.
	for retry := 0; retry < maxRetries && best.Undecided > 0 && best.linear && ctx.Err() == nil; retry++ {
		options.Seed++
		next := filterOnce(ctx, m, kept, options)
		tests := best.Tests + next.Tests
		if next.Status == mip.Infeasible && next.Undecided < best.Undecided {
			best = next
		}
		best.Tests = tests
	}
	return &best.Result
}

func filterOnce(ctx context.Context, m *mip.Model, kept *kept, options Options) *filter {
	relaxed := kept.relaxed()
	f := &filter{options: options, kept: relaxed, tester: &linearTester{model: m, kept: relaxed, options: options}, needed: map[Member]bool{}, block: 1}
	f.Status, f.Set = f.test(ctx, everything(m.Relaxation()))
	// With integrality kept, a set that is minimal for the relaxation need not be so for the model.
	f.linear = f.Status == mip.Infeasible && (!options.Keep.Integrality || m.NumIntegers() == 0)
	if !f.linear && !halt.CutShort(f.Status) && m.NumIntegers()+m.NumLogical() > 0 {
		searches := &integerTester{model: m, options: options, nodes: firstNodes}
		if f.Status != mip.Infeasible {
			f.Status, f.Set = searches.firstSet(ctx)
			f.Tests += searches.searches
		}
		f.tester, f.kept, f.Set = searches, kept, kept.strip(f.Set)
		f.block = max(len(f.Set)/firstBlocks, 1)
	}
	if f.Status == mip.Infeasible {
		f.reduce(ctx)
	}
	return f
}

const (
	// Without a ray to go by, most members are not needed, so the first block is one in firstBlocks of them.
	firstBlocks = 8
	// maxRetries is the number of further rays tried while a linear set has undecided members.
	maxRetries = 4
)

// filter is the deletion filter. A member that one set needs is needed by each of its infeasible subsets.
type filter struct {
	Result
	options Options
	kept    *kept
	tester  tester
	linear  bool // the relaxation is infeasible
	needed  map[Member]bool
	block   int // how many members to drop at once: it doubles on success and halves on failure
}

func (f *filter) test(ctx context.Context, set Set) (mip.Status, Set) {
	f.Tests++
	status, subset := f.tester.test(ctx, f.kept.addTo(set))
	return status, f.kept.strip(subset)
}

// reduce drops what it can. Rows go first, since a set with few rows is the easiest to
// read. Bounds go last, since a search over integer columns without them may not end.
func (f *filter) reduce(ctx context.Context) {
	f.settle(ctx, func(member Member) bool { return !member.isBound() })
	f.settle(ctx, func(Member) bool { return true })
	if f.Undecided = len(f.Set) - len(f.Set.where(f.isNeeded)); f.Undecided > 0 {
		f.Stopped = halt.Status(ctx)
	}
}

func (f *filter) isNeeded(member Member) bool { return f.needed[member] }

// settle goes over the eligible members until each is decided, the tester can do no more, or ctx ends.
func (f *filter) settle(ctx context.Context, eligible func(Member) bool) {
	for size := 0; ctx.Err() == nil; {
		open := f.Set.where(func(member Member) bool { return eligible(member) && !f.isNeeded(member) })
		if len(open) == 0 || len(f.Set) == size && !f.tester.tryHarder() {
			return
		}
		size = len(f.Set)
		f.pass(ctx, open)
	}
}

// pass tries once to drop each pending member.
func (f *filter) pass(ctx context.Context, pending Set) {
	for len(pending) > 0 && ctx.Err() == nil {
		if f.options.Progress != nil {
			f.options.Progress(len(f.Set), len(f.needed))
		}
		f.block = min(f.block, len(pending))
		switch status, subset := f.test(ctx, f.Set.without(pending[:f.block])); {
		case status == mip.Infeasible:
			f.Set, pending = subset, pending.within(subset)
			f.block *= 2
		case f.block > 1:
			f.block /= 2
		case status == mip.Optimal:
			f.needed[pending[0]] = true
			fallthrough
		default:
			pending = pending[1:]
		}
	}
}
