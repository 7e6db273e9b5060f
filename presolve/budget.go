package presolve

import (
	"context"
	"slices"
)

// pollEvery is the work between two looks at the context: well under a millisecond.
const pollEvery = 1 << 13

// The ticks of package work for a nonzero that a rule visits, for one that its preparations
// visit, for a tick of probing, and for each nonzero, row and column of the model.
const ticksPerVisit, ticksPerUnpaid, ticksPerProbed, ticksPerEntry = 4, 1, 2, 35

// budget counts work, in nonzeros visited, and watches the context.
type budget struct {
	work    int
	limit   int // the count at which the running rule must stop
	ceiling int // which rewards cannot raise the limit past, unless the problem shrinks
	// sizeAtStart is that of the problem when the running rule began.
	sizeAtStart int
	nextPoll    int
	context     context.Context
	ended       bool

	// No rule's limit counts these: the work of preparations and of probing, and the size of the model.
	unpaid, probed, size int
	// maxTicks, unless 0, is the limit of the whole run.
	maxTicks int64
}

// ticks returns the work of the whole run.
func (b *budget) ticks() int64 {
	return ticksPerVisit*int64(b.work) + ticksPerUnpaid*int64(b.unpaid) + ticksPerProbed*int64(b.probed) + ticksPerEntry*int64(b.size)
}

// mayReachMaxTicks reports whether the running rule may come near the limit of the whole run.
func (b *budget) mayReachMaxTicks() bool {
	return b.maxTicks > 0 && float64(b.maxTicks-b.ticks()) < 2*ticksPerVisit*float64(max(b.limit, b.ceiling+rewardPerRemoved*b.sizeAtStart)-b.work)
}

func (b *budget) spend(work int) { b.work += work }

// refund gives the running rule more work to spend, as a reward for success. What it has removed raises its ceiling.
func (p *problem) refund(work int) {
	p.limit = max(p.limit, min(p.limit+work, p.ceiling+rewardPerRemoved*(p.sizeAtStart-p.size())))
}

func (b *budget) spent() bool { return b.interrupted() || b.work > b.limit }

func (b *budget) interrupted() bool {
	b.work++
	return b.endsAfter(0)
}

// endsAfter says whether the context has ended, after work that no budget pays
// for, such as a rule's preparations.
func (b *budget) endsAfter(work int) bool {
	b.unpaid += work
	if b.nextPoll -= work; b.work >= b.nextPoll {
		b.poll()
	}
	return b.ended
}

func (b *budget) poll() {
	b.nextPoll = b.work + pollEvery
	b.ended = b.ended || b.context.Err() != nil || b.maxTicks > 0 && b.ticks() >= b.maxTicks
}

// sortWatching sorts items, unless the context ends; their order is then undefined.
func sortWatching[T any](b *budget, items []T, compare func(x, y T) int) {
	if len(items) < pollEvery {
		slices.SortFunc(items, compare)
		return
	}
	slices.SortFunc(items, func(x, y T) int {
		if b.endsAfter(1) {
			return 0 // equal items are sorted in linear time
		}
		return compare(x, y)
	})
}
