// Package pseudocost learns what branching on each column achieves.
package pseudocost

import "github.com/whittle/whittle/internal/domain"

const (
	// The objective's gain decides the score; the rest break ties, in this order.
	conflictWeight  = 1e-2
	cutoffWeight    = 1e-4
	inferenceWeight = 1e-4
	// minGain keeps a branch with no gain from hiding the other branch in the product.
	minGain = 1e-6
	// minAverage keeps a criterion that has hardly been seen from being blown up.
	minAverage = 1e-3
	// conflictGrowth makes each conflict count for more than those before it.
	conflictGrowth  = 1.02
	maxConflictBump = 1e50
)

// Table holds the history of each column's two branches.
type Table struct {
	// Journal gathers the observations made while Recording is set.
	Journal   []Observation
	Recording bool

	slots []history // 2·column for up, one more for down
	all   history
	bump  float64
}

type history struct {
	gain, inferences mean
	cutoffs          float64
	conflicts        float64
}

type mean struct{ sum, count float64 }

func (m *mean) add(v float64) { m.sum, m.count = m.sum+v, m.count+1 }

func (m *mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.sum / m.count
}

func (h *history) cutoffRate() float64 { return h.cutoffs / max(1, h.cutoffs+h.gain.count) }

// New returns an empty table for so many columns.
func New(cols int) *Table { return &Table{slots: make([]history, 2*cols), bump: 1} }

func (t *Table) slot(j int32, up bool) *history {
	if up {
		return &t.slots[2*j]
	}
	return &t.slots[2*j+1]
}

// ObserveGain records that moving a column by distance, to the bound b, raised the objective by gain.
func (t *Table) ObserveGain(b domain.Bound, distance, gain float64) {
	t.observe(Observation{b.Slot(), unitGain, max(gain, 0) / distance})
}

// ObserveInferences records how many bounds followed from b.
func (t *Table) ObserveInferences(b domain.Bound, count int) {
	t.observe(Observation{b.Slot(), inferenceCount, float64(count)})
}

// ObserveCutoff records that the branch b closed its node.
func (t *Table) ObserveCutoff(b domain.Bound) { t.observe(Observation{b.Slot(), cutoff, 1}) }

// ObserveConflict records bounds that could not all hold.
func (t *Table) ObserveConflict(bounds []domain.Bound) {
	for _, b := range bounds {
		t.slot(b.Col, !b.Upper).conflicts += t.bump
		t.all.conflicts += t.bump
	}
	if t.bump *= conflictGrowth; t.bump > maxConflictBump {
		for k := range t.slots {
			t.slots[k].conflicts /= t.bump
		}
		t.all.conflicts, t.bump = t.all.conflicts/t.bump, 1
	}
}

// Samples returns the number of observations on the less known branch of column j.
func (t *Table) Samples(j int32) float64 {
	up, down := t.slot(j, true), t.slot(j, false)
	return min(up.gain.count+up.cutoffs/2, down.gain.count+down.cutoffs/2)
}

// Gains predicts the objective's rise on each branch of a column whose value has the given fraction.
func (t *Table) Gains(j int32, fraction float64) (down, up float64) {
	average := t.all.gain.or(1)
	return fraction * t.slot(j, false).gain.or(average), (1 - fraction) * t.slot(j, true).gain.or(average)
}

// Inferences predicts how many bounds follow from each branch of column j.
func (t *Table) Inferences(j int32) (down, up float64) {
	return t.slot(j, false).inferences.or(0), t.slot(j, true).inferences.or(0)
}

// Score rates branching on column j, given the gain on each branch. Each
// criterion is the product of the two branches, measured against its average.
func (t *Table) Score(j int32, downGain, upGain float64) float64 {
	down, up := t.slot(j, false), t.slot(j, true)
	return rate(downGain, upGain, t.all.gain.or(1)) +
		conflictWeight*rate(down.conflicts/t.bump, up.conflicts/t.bump, t.all.conflicts/t.bump/float64(len(t.slots))) +
		cutoffWeight*rate(down.cutoffRate(), up.cutoffRate(), t.all.cutoffRate()) +
		inferenceWeight*rate(down.inferences.or(0), up.inferences.or(0), t.all.inferences.or(0))
}

// rate maps a product to [0, 1), with the average's square at one half.
func rate(down, up, average float64) float64 {
	average = max(average, minAverage)
	product := max(down/average, minGain) * max(up/average, minGain)
	return 1 / (1 + 1/product)
}

// Carry returns the table for a model whose column k was column origin[k] here.
// Each history counts as one observation, so that the new model soon corrects it.
func (t *Table) Carry(origin []int32) *Table {
	next := New(len(origin))
	next.bump = t.bump
	for k, j := range origin {
		for _, up := range []bool{false, true} {
			old, h := t.slot(j, up), next.slot(int32(k), up)
			if old.gain.count > 0 {
				h.gain.add(old.gain.or(0))
				next.all.gain.add(old.gain.or(0))
			}
			if old.inferences.count > 0 {
				h.inferences.add(old.inferences.or(0))
				next.all.inferences.add(old.inferences.or(0))
			}
			h.conflicts = old.conflicts
			next.all.conflicts += old.conflicts
		}
	}
	return next
}
