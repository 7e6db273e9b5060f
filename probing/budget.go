package probing

const (
	// The work that may pass without a finding is patiencePerEntry for each
	// nonzero, and basePatience more, so that small models are probed in full.
	patiencePerEntry = 30
	basePatience     = 400_000
	// A finding earns back a share of that patience, by how much it shrinks the
	// model; a bound or a coefficient shrinks nothing by itself.
	removalShare    = 0.25
	tighteningShare = 0.01
	// Unspent earnings are capped, so a lucky start does not buy a long dry end,
	// and so is the total, so the cost stays linear in the model.
	maxSaved = 3
	maxTotal = 40
)

// budget is an account of counted work, which findings top up.
type budget struct {
	patience float64
	limit    float64 // the work at which probing stops
}

func newBudget(nonzeros int, effort float64) budget {
	patience := effort * float64(basePatience+patiencePerEntry*nonzeros)
	return budget{patience: patience, limit: patience}
}

func (b *budget) spent(work int64) bool { return float64(work) > b.limit }

func (b *budget) reward(work int64, removals, tightenings int) {
	b.limit += b.patience * (removalShare*float64(removals) + tighteningShare*float64(tightenings))
	b.limit = min(b.limit, float64(work)+maxSaved*b.patience, maxTotal*b.patience)
}
