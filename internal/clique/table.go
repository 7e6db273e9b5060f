package clique

// Literal is a binary column at a value: 2·column, plus 1 if the value is 1.
type Literal int32

// Of returns the literal "column j is 1" if one is set, and "column j is 0" if not.
func Of(j int32, one bool) Literal {
	if one {
		return Literal(2*j + 1)
	}
	return Literal(2 * j)
}

// Col returns the literal's column.
func (l Literal) Col() int32 { return int32(l >> 1) }

// One reports whether the literal sets its column to 1.
func (l Literal) One() bool { return l&1 == 1 }

// Not returns the literal of the column's other value.
func (l Literal) Not() Literal { return l ^ 1 }

// At returns how true the literal is at the point x.
func (l Literal) At(x []float64) float64 {
	if l.One() {
		return x[l.Col()]
	}
	return 1 - x[l.Col()]
}

// Table is a list of cliques, indexed by literal.
type Table struct {
	start    []int32
	literals []Literal
	cliques  [][]int32 // for each literal, ascending
}

// NewTable returns an empty table over a number of columns.
func NewTable(cols int) *Table {
	return &Table{start: []int32{0}, cliques: make([][]int32, 2*cols)}
}

// Len returns the number of cliques.
func (t *Table) Len() int { return len(t.start) - 1 }

// Entries returns the total size of the cliques.
func (t *Table) Entries() int { return len(t.literals) }

// Clique returns clique k, sharing the table's storage.
func (t *Table) Clique(k int32) []Literal { return t.literals[t.start[k]:t.start[k+1]] }

// Containing returns the cliques that hold l, in ascending order.
func (t *Table) Containing(l Literal) []int32 { return t.cliques[l] }

// Add stores a copy of a clique of distinct literals.
func (t *Table) Add(literals []Literal) {
	k := int32(t.Len())
	for _, l := range literals {
		t.cliques[l] = append(t.cliques[l], k)
	}
	t.literals = append(t.literals, literals...)
	t.start = append(t.start, int32(len(t.literals)))
}

// Exclusive reports whether two different literals are known never to be true together.
func (t *Table) Exclusive(a, b Literal) bool {
	if a == b.Not() {
		return true
	}
	first, second := t.cliques[a], t.cliques[b]
	for p, q := 0, 0; p < len(first) && q < len(second); {
		switch {
		case first[p] < second[q]:
			p++
		case first[p] > second[q]:
			q++
		default:
			return true
		}
	}
	return false
}
