package sparse

import "math"

// Accumulator sums sparse vectors. Value is dense, and Index lists the places
// that have been added to since the last Clear; some may have cancelled to zero.
type Accumulator struct {
	Index  []int32
	Value  []float64
	listed []bool
}

// NewAccumulator returns a zero vector of the given length.
func NewAccumulator(length int) *Accumulator {
	return &Accumulator{Value: make([]float64, length), listed: make([]bool, length)}
}

// cancelled is the share of a term below which what is left of a sum is only round-off.
const cancelled = 1e-11

// Add adds v at place j. A sum that cancels but for round-off becomes zero.
func (a *Accumulator) Add(j int32, v float64) {
	if !a.listed[j] {
		a.listed[j] = true
		a.Index = append(a.Index, j)
	}
	sum := a.Value[j] + v
	if math.Abs(sum) <= cancelled*math.Abs(v) {
		sum = 0
	}
	a.Value[j] = sum
}

// AddLine adds a multiple of a sparse vector.
func (a *Accumulator) AddLine(index []int32, value []float64, factor float64) {
	value = value[:len(index)]
	for p, j := range index {
		a.Add(j, factor*value[p])
	}
}

// Clear makes the vector zero.
func (a *Accumulator) Clear() {
	for _, j := range a.Index {
		a.Value[j], a.listed[j] = 0, false
	}
	a.Index = a.Index[:0]
}
