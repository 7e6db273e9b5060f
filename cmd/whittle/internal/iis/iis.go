// Package iis explains why a model is infeasible. It finds an irreducible
// infeasible set: constraints that cannot all hold, though the rest can once any
// one of them is dropped.
//
// If the relaxation is infeasible, the set starts as the support of a dual ray.
// Otherwise it starts as the whole model, with each column's integrality as a
// constraint like any other. Members are then dropped while the rest stay infeasible.
package iis

import (
	"context"
	"slices"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

// Options configure Find. The zero value is the default.
type Options struct {
	Seed    uint64
	Threads int
	// Progress, if set, is called before each test with the size of the set and the members known to be needed.
	Progress func(size, needed int)
}

// Result is the outcome of Find.
type Result struct {
	// Status is Infeasible if there is a Set, and Optimal if the model is feasible.
	// Otherwise it says why that was not settled.
	Status mip.Status
	// Set is the smallest set that was shown to be infeasible.
	Set Set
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
	if set := selfContradiction(m); set != nil {
		return &Result{Status: mip.Infeasible, Set: set}, nil
	}
	f := filter{options: options, tester: &linearTester{model: m, options: options}, needed: map[Member]bool{}, block: 1}
	f.Status, f.Set = f.test(ctx, everything(m.Relaxation()))
	if f.Status != mip.Infeasible && m.NumIntegers() > 0 && ctx.Err() == nil {
		f.tester = &integerTester{model: m, options: options}
		f.Status, f.Set = f.test(ctx, everything(m))
		f.block = max(len(f.Set)/firstBlocks, 1)
	}
	if f.Status == mip.Infeasible {
		f.reduce(ctx)
	}
	return &f.Result, nil
}

// Without a ray to go by, most members are not needed, so the first block is one in firstBlocks of them.
const firstBlocks = 8

// filter is the deletion filter. A member that one set needs is needed by each of its infeasible subsets.
type filter struct {
	Result
	options Options
	tester  tester
	needed  map[Member]bool
	block   int // how many members to drop at once: it doubles on success and halves on failure
}

func (f *filter) test(ctx context.Context, set Set) (mip.Status, Set) {
	f.Tests++
	return f.tester.test(ctx, set)
}

// reduce goes over the set until each member is decided, the tester can do no more, or ctx ends.
func (f *filter) reduce(ctx context.Context) {
	for {
		size := len(f.Set)
		f.pass(ctx)
		if f.Undecided = len(f.open()); f.Undecided == 0 {
			return
		}
		if f.Stopped = halt.Status(ctx); f.Stopped != mip.Unknown || len(f.Set) == size && !f.tester.tryHarder() {
			return
		}
	}
}

// open returns the members that are not known to be needed.
func (f *filter) open() Set {
	return slices.DeleteFunc(slices.Clone(f.Set), func(member Member) bool { return f.needed[member] })
}

// pass tries once to drop each open member.
func (f *filter) pass(ctx context.Context) {
	for pending := f.open(); len(pending) > 0 && ctx.Err() == nil; {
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
