package sparse

import "slices"

// Matrix is a list of sparse lines, either the columns or the rows of a matrix.
// Line k has the entries Start[k] to Start[k+1]-1 of Index and Value.
// The zero Matrix has no lines. It converts to and from mip.Matrix at no cost.
type Matrix struct {
	Start []int32
	Index []int32
	Value []float64
}

// Lines returns the number of lines.
func (m *Matrix) Lines() int { return max(len(m.Start)-1, 0) }

// Line returns the entries of line k, sharing the matrix's storage.
func (m *Matrix) Line(k int) (index []int32, value []float64) {
	from, to := m.Start[k], m.Start[k+1]
	return m.Index[from:to], m.Value[from:to]
}

// Len returns the number of entries in line k.
func (m *Matrix) Len(k int) int { return int(m.Start[k+1] - m.Start[k]) }

// Append adds a copy of a line at the end.
func (m *Matrix) Append(index []int32, value []float64) {
	m.Index = append(m.Index, index...)
	m.Value = append(m.Value, value...)
	m.EndLine()
}

// Push adds an entry to the line that the next EndLine closes.
func (m *Matrix) Push(index int32, value float64) {
	m.Index = append(m.Index, index)
	m.Value = append(m.Value, value)
}

// EndLine makes a line of the entries pushed since the last one.
func (m *Matrix) EndLine() {
	if len(m.Start) == 0 {
		m.Start = append(m.Start, 0)
	}
	m.Start = append(m.Start, int32(len(m.Index)))
}

// Reset removes every line and keeps the storage.
func (m *Matrix) Reset() {
	m.Start, m.Index, m.Value = append(m.Start[:0], 0), m.Index[:0], m.Value[:0]
}

// Clone returns a copy that shares no storage with m.
func (m *Matrix) Clone() Matrix {
	return Matrix{slices.Clone(m.Start), slices.Clone(m.Index), slices.Clone(m.Value)}
}

// Dot returns the product of line k with the dense vector x.
func (m *Matrix) Dot(k int, x []float64) float64 {
	index, value := m.Line(k)
	return Dot(index, value, x)
}

// Dot returns the product of a sparse vector with the dense vector x.
func Dot(index []int32, value, x []float64) float64 {
	value = value[:len(index)]
	sum := 0.0
	for p, i := range index {
		sum += value[p] * x[i]
	}
	return sum
}

// Transpose returns the matrix stored the other way, with ascending indices in
// each of its width lines. Every index in m must be below width.
func (m *Matrix) Transpose(width int) Matrix {
	t := Matrix{
		Start: make([]int32, width+2),
		Index: make([]int32, len(m.Index)),
		Value: make([]float64, len(m.Index)),
	}
	// Start is offset by one while it serves as the fill cursor.
	for _, i := range m.Index {
		t.Start[i+2]++
	}
	for i := range width {
		t.Start[i+2] += t.Start[i+1]
	}
	for k := range m.Lines() {
		index, value := m.Line(k)
		for p, i := range index {
			at := t.Start[i+1]
			t.Start[i+1]++
			t.Index[at], t.Value[at] = int32(k), value[p]
		}
	}
	t.Start = t.Start[:width+1]
	return t
}
