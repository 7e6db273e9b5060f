package sparse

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

// Add adds v at place j.
func (a *Accumulator) Add(j int32, v float64) {
	if !a.listed[j] {
		a.listed[j] = true
		a.Index = append(a.Index, j)
	}
	a.Value[j] += v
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
