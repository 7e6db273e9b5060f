package sparse

// Permuted returns the matrix with its lines in the order lines, and its indices in the order indices. Each line is sorted.
func (m *Matrix) Permuted(lines, indices []int32) Matrix {
	picked := m.picked(lines)
	across := picked.Transpose(len(indices))
	picked = across.picked(indices)
	return picked.Transpose(len(lines))
}

func (m *Matrix) picked(lines []int32) Matrix {
	p := Matrix{Start: make([]int32, 1, len(lines)+1), Index: make([]int32, 0, len(m.Index)), Value: make([]float64, 0, len(m.Index))}
	for _, k := range lines {
		p.Append(m.Line(int(k)))
	}
	return p
}
