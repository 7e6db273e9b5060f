package probing

import "math"

const (
	// Probing pays at once or hardly at all. The work that may pass before a first
	// finding is patiencePerEntry for each nonzero, and basePatience more, so that
	// small models are probed in full.
	patiencePerEntry = 3
	basePatience     = 60_000
	// After a column is fixed or replaced, the next may take this many patiences,
	// and this share of all the work so far.
	patienceAfterRemoval, shareAfterRemoval = 1, 0.5
	// A bound or a coefficient shrinks nothing by itself, and earns this share of a patience.
	tighteningShare = 0.01
	// maxTotal, in patiences, keeps the cost linear in the model. A high effort does not multiply it.
	maxTotal = 40
	// setUpWork is what a run costs before its first probe, for each nonzero and column.
	setUpWork = 20
)

// budget is an account of counted work, which findings top up.
type budget struct {
	patience float64
	total    float64 // what findings can raise the limit to
	limit    float64 // the work at which probing stops
}

func newBudget(nonzeros int, effort float64) budget {
	usual := float64(basePatience + patiencePerEntry*nonzeros)
	patience := effort * usual
	return budget{patience: patience, limit: patience, total: max(maxTotal*min(patience, usual), 2*patience)}
}

func (b *budget) capAt(work int64) {
	b.limit, b.total = min(b.limit, float64(work)), min(b.total, float64(work))
}

func (b *budget) spent(work int64) bool { return float64(work) > b.limit }

func (b *budget) left(work int64) int64 { return int64(min(b.limit-float64(work), math.MaxInt32)) }

func (b *budget) reward(work int64, removals, tightenings int) {
	earned := min(b.limit+tighteningShare*b.patience*float64(tightenings), float64(work)+b.patience)
	if removals > 0 {
		earned = (1+shareAfterRemoval)*float64(work) + patienceAfterRemoval*b.patience
	}
	b.limit = min(max(b.limit, earned), b.total)
}
