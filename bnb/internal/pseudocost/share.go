package pseudocost

import "slices"

// Observation is one piece of a history, for another table to learn from.
type Observation struct {
	slot  int32
	what  measure
	value float64
}

type measure uint8

const (
	unitGain measure = iota
	inferenceCount
	cutoff
)

func (h *history) add(o Observation) {
	switch o.what {
	case unitGain:
		h.gain.add(o.value)
	case inferenceCount:
		h.inferences.add(o.value)
	case cutoff:
		h.cutoffs++
	}
}

func (t *Table) observe(o Observation) {
	t.Learn(o)
	if t.Recording {
		t.Journal = append(t.Journal, o)
	}
}

// Learn takes in an observation from the journal of a table over the same columns.
func (t *Table) Learn(o Observation) {
	t.slots[o.slot].add(o)
	t.all.add(o)
}

// Clone returns a table with the same histories.
func (t *Table) Clone() *Table { return &Table{slots: slices.Clone(t.slots), all: t.all, bump: t.bump} }

// numbersPerHistory is how many numbers Save gives each history.
const numbersPerHistory = 6

// Save returns the table as numbers, in an order that checkpoints rely on.
func (t *Table) Save() []float64 {
	numbers := make([]float64, 0, numbersPerHistory*(len(t.slots)+1))
	for _, h := range append(slices.Clip(t.slots), t.all) {
		numbers = append(numbers, h.gain.sum, h.gain.count, h.inferences.sum, h.inferences.count, h.cutoffs, h.conflicts/t.bump)
	}
	return numbers
}

// Load undoes Save. It returns nil if the numbers are not those of so many columns.
func Load(cols int, numbers []float64) *Table {
	if len(numbers) != numbersPerHistory*(2*cols+1) {
		return nil
	}
	var histories []history
	for v := range slices.Chunk(numbers, numbersPerHistory) {
		histories = append(histories, history{mean{v[0], v[1]}, mean{v[2], v[3]}, v[4], v[5]})
	}
	return &Table{slots: histories[:2*cols], all: histories[2*cols], bump: 1}
}
