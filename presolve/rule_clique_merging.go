package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
)

// cliqueReward is the work that a removed nonzero earns.
const cliqueReward = 300

// A packing row grows by literals that exclude all of its own, by a row or by
// probing, where the larger row implies other packing rows; those are removed. A
// literal that excludes all of a cover's is false. The integer points stay the
// same, the relaxation shrinks, and nothing needs undoing.
func cliqueMergingRule() rule {
	return rule{
		name: "clique-merging", summary: "merges packing rows into larger cliques, and fixes literals that exclude a whole cover",
		sweep: mergeCliques, class: exhaustive, effort: 8, needsIntegers: true,
	}
}

type cliqueMerger struct {
	*problem
	cliqueGraph
	table     *clique.Table
	neighbors *clique.Neighbors
	owned     []int32 // for each literal, the removable rows that it is in
	inClique  []bool  // by literal
	members   []clique.Literal
	visited   []int32 // for each clique, one more than the last seed that saw it
}

func mergeCliques(p *problem) {
	if !p.hasChangedSeed() {
		return
	}
	m := cliqueMerger{problem: p, cliqueGraph: p.rowCliques()}
	if m.addLearnt(p); m.batch.Len() == 0 {
		return
	}
	var ok bool
	if m.table, m.neighbors, ok = m.tabulate(p); !ok {
		return
	}
	m.visited = make([]int32, len(m.owner))
	m.owned, m.inClique = make([]int32, 2*p.numCols()), make([]bool, 2*p.numCols())
	for k, i := range m.owner {
		if i != none && !p.endsAfter(8) {
			m.countOwned(int32(k), 1)
		}
	}
	// Long rows go first: they are the nearest to a maximal clique.
	sortWatching(&p.budget, m.seeds, func(a, b cliqueSeed) int {
		return cmp.Or(len(p.rows[b.row])-len(p.rows[a.row]), int(a.row-b.row), int(b.sign-a.sign))
	})
	for _, seed := range m.seeds {
		if p.rowGone[seed.row] || p.stopped() {
			continue
		}
		p.because(seed.row, none)
		m.neighbors.Work = 0
		if seed.cover && len(p.rows[seed.row]) > 2 {
			m.clearAroundCover(seed.half)
		}
		if seed.clique != none {
			m.merge(seed)
		}
		p.spend(m.neighbors.Work)
	}
}

// hasChangedSeed says whether a clique or a cover is among the changed rows.
func (p *problem) hasChangedSeed() bool {
	for i := range p.numRows() {
		if len(p.rows[i]) < 2 || !p.rowChanged(i) || p.endsAfter(1) {
			continue
		}
		for _, h := range halves(i) {
			if k := p.capacity(h); k == 1 || k == len(p.rows[i])-1 {
				return true
			}
		}
	}
	return false
}

func (m *cliqueMerger) countOwned(k, change int32) {
	for _, l := range m.table.Clique(k) {
		m.owned[l] += change
	}
}

func (m *cliqueMerger) disown(k int32) {
	if m.owner[k] != none {
		m.owner[k] = none
		m.countOwned(k, -1)
	}
}

func (m *cliqueMerger) clearAroundCover(h half) {
	m.members = m.members[:0]
	for _, e := range m.rows[h.row] {
		if l := h.literal(e).Not(); m.colBounds(e.index).end(l.One()) == l.Value() {
			m.members = append(m.members, l)
		}
	}
	if len(m.members) == 0 {
		return
	}
	for _, l := range m.neighbors.Common(m.members, m.limit-m.work) {
		if m.isZeroOne(l.Col()) {
			m.refund(cliqueReward * len(m.cols[l.Col()]))
		}
		m.forbid(l)
	}
}

// merge grows a seed, removes the rows within it, and adds to its row the literals that those held.
func (m *cliqueMerger) merge(seed cliqueSeed) {
	growable := m.owner[seed.clique] != none
	m.disown(seed.clique)
	m.members = append(m.members[:0], m.table.Clique(seed.clique)...)
	size := len(m.members)
	if growable {
		m.grow()
	}
	before := make([]int32, 0, len(m.members)-size)
	for _, l := range m.members[size:] {
		before = append(before, m.owned[l])
	}
	m.removeRowsWithin(seed.clique + 1)
	weight, side := math.Abs(m.rows[seed.row][0].value), m.side(seed.half)
	for k, l := range m.members[size:] {
		if m.owned[l] == before[k] {
			continue
		}
		m.setCoefficient(seed.row, l.Col(), seed.sign*weight*(2*l.Value()-1))
		side -= weight * (1 - l.Value())
	}
	if side != m.side(seed.half) {
		m.setOnlySide(seed.half, side)
	}
}

// grow adds literals greedily, those in the most removable rows first.
func (m *cliqueMerger) grow() {
	candidates := slices.DeleteFunc(m.neighbors.Common(m.members, m.limit-m.work), func(l clique.Literal) bool { return m.owned[l] == 0 })
	slices.SortFunc(candidates, func(a, b clique.Literal) int { return cmp.Or(cmp.Compare(m.owned[b], m.owned[a]), cmp.Compare(a, b)) })
	m.spend(4 * len(candidates))
	for len(candidates) > 0 && m.neighbors.Work < m.limit-m.work {
		l := candidates[0]
		m.members = append(m.members, l)
		if candidates = slices.DeleteFunc(candidates, func(c clique.Literal) bool { return c.Col() == l.Col() }); len(candidates) > 0 {
			candidates = m.neighbors.Keep(candidates, l)
		}
	}
}

func (m *cliqueMerger) removeRowsWithin(stamp int32) {
	// Every row has two literals, so the one with the most cliques need not be searched.
	hub := m.members[0]
	for _, l := range m.members {
		m.inClique[l] = true
		if len(m.table.Containing(l)) > len(m.table.Containing(hub)) {
			hub = l
		}
	}
	for _, l := range m.members {
		if l == hub || m.owned[l] == 0 {
			continue
		}
		m.spend(len(m.table.Containing(l)))
		for _, k := range m.table.Containing(l) {
			if m.owner[k] == none || m.visited[k] == stamp {
				continue
			}
			m.visited[k] = stamp
			if row := m.table.Clique(k); !slices.ContainsFunc(row, func(l clique.Literal) bool { return !m.inClique[l] }) {
				m.refund(cliqueReward * len(row))
				m.removeRow(m.owner[k])
				m.disown(k)
			}
		}
	}
	for _, l := range m.members {
		m.inClique[l] = false
	}
}
