package clique

import "slices"

// searchCost is the price of one binary search, in entries marked.
const searchCost = 4

// Neighbors finds the literals that exclude every literal of a set. Its cost
// follows the literals with few cliques, so a hub with very many does no harm.
type Neighbors struct {
	// Work counts the entries visited.
	Work int

	table  *Table
	weight []int // for each literal, the total size of its cliques
	mark   []int32
	stamp  int32
	found  []Literal
}

// NewNeighbors returns a finder for a table that no longer changes.
func NewNeighbors(t *Table) *Neighbors {
	n := &Neighbors{table: t, weight: make([]int, len(t.cliques)), mark: make([]int32, len(t.cliques))}
	for k := range int32(t.Len()) {
		members := t.Clique(k)
		for _, l := range members {
			n.weight[l] += len(members)
		}
	}
	return n
}

// Common returns the literals of other columns that share a clique with each of
// the members. It gives up, with none, once Work passes limit. The slice is good
// until the next call of Common.
func (n *Neighbors) Common(members []Literal, limit int) []Literal {
	lightest := members[0]
	n.stamp++
	for _, l := range members {
		n.mark[l], n.mark[l.Not()] = n.stamp, n.stamp
		if n.weight[l] < n.weight[lightest] {
			lightest = l
		}
	}
	n.Work += len(members) + n.weight[lightest]
	found := n.found[:0]
	for _, k := range n.table.cliques[lightest] {
		for _, l := range n.table.Clique(k) {
			if n.mark[l] != n.stamp {
				n.mark[l] = n.stamp
				found = append(found, l)
			}
		}
	}
	n.found = found
	// Literals that stand together in a row tend to share their neighbours, so
	// taking them from both ends in turn thins the candidates sooner.
	for k := range members {
		l := members[k/2]
		if k%2 == 1 {
			l = members[len(members)-1-k/2]
		}
		if len(found) == 0 || n.Work > limit {
			return nil
		}
		if l != lightest {
			found = n.Keep(found, l)
		}
	}
	return found
}

// Keep returns those of the candidates that share a clique with l, in place and in order.
func (n *Neighbors) Keep(candidates []Literal, l Literal) []Literal {
	t, kept := n.table, candidates[:0]
	if searchCost*len(candidates)*min(len(t.cliques[l]), len(t.cliques[candidates[0]])) < n.weight[l] {
		for _, c := range candidates {
			if n.Share(c, l) {
				kept = append(kept, c)
			}
		}
		return kept
	}
	n.stamp++
	n.Work += n.weight[l] + len(candidates)
	mark, stamp := n.mark, n.stamp
	for _, k := range t.cliques[l] {
		for _, other := range t.Clique(k) {
			mark[other] = stamp
		}
	}
	for _, c := range candidates {
		if mark[c] == stamp {
			kept = append(kept, c)
		}
	}
	return kept
}

// Share reports whether some clique holds both literals.
func (n *Neighbors) Share(a, b Literal) bool {
	few, many := n.table.cliques[a], n.table.cliques[b]
	if len(few) > len(many) {
		few, many = many, few
	}
	for _, k := range few {
		n.Work += searchCost
		at, found := slices.BinarySearch(many, k)
		if found {
			return true
		}
		many = many[at:]
	}
	return false
}

// Value returns the value, 0 or 1, that the literal gives its column.
func (l Literal) Value() float64 { return float64(l & 1) }
