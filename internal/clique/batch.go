package clique

// Batch gathers cliques for a table that is indexed once, at the end, which costs
// far less than adding to a table one by one. Its zero value is empty.
type Batch struct {
	ends     []int32
	literals []Literal
}

// Len returns the number of cliques.
func (b *Batch) Len() int { return len(b.ends) }

// Push adds a literal to the clique that the next End closes.
func (b *Batch) Push(l Literal) {
	if len(b.literals) == cap(b.literals) {
		b.literals = append(make([]Literal, 0, 2*len(b.literals)+64), b.literals...)
	}
	b.literals = append(b.literals, l)
}

// End makes a clique of the literals pushed since the last one.
func (b *Batch) End() { b.ends = append(b.ends, int32(len(b.literals))) }

// Table returns the cliques as a table over a number of columns. The batch must not be used again.
func (b *Batch) Table(cols int) *Table {
	t := NewTable(cols)
	t.start, t.literals = append(t.start, b.ends...), b.literals
	counts := make([]int32, 2*cols)
	for _, l := range t.literals {
		counts[l]++
	}
	block := make([]int32, len(t.literals))
	for l, count := range counts {
		if count > 0 {
			t.cliques[l], block = block[:0:count], block[count:]
		}
	}
	for k := range int32(t.Len()) {
		for _, l := range t.Clique(k) {
			t.cliques[l] = append(t.cliques[l], k)
		}
	}
	return t
}
