package presolve

import (
	"cmp"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/probing"
)

// The search gets at most baseLearnt entries of cliques, and one more for each
// nonzero, and as many implications: more would cost it more than the rows do.
const baseLearnt = 10_000

// learnt is what probing found beyond its reductions, in the problem's indices.
//
// A feasible point of any later problem postsolves to one of the probed problem, and
// keeps its values on the way but in merged and shifted columns, and those that mend a blocked row. So a finding holds
// for as long as its columns live and keep their meaning.
type learnt struct {
	cliques      [][]probing.Literal
	implications []probing.Implication
	steps        int // of the record, when the findings were last checked
}

func renumber(l probing.Literal, columns []int32) probing.Literal {
	return probing.Literal(2*columns[l.Column()]) | l&1
}

// learn takes over the cliques and implications of found.
func (p *problem) learn(v view, found *probing.Result) {
	p.forgetStale()
	for _, members := range found.Cliques {
		for k, l := range members {
			members[k] = renumber(l, v.cols)
		}
	}
	for k := range found.Implications {
		im := &found.Implications[k]
		im.If, im.Column = renumber(im.If, v.cols), v.cols[im.Column]
	}
	// The newest come first, and so are the last to go.
	p.learnt.cliques = append(found.Cliques, p.learnt.cliques...)
	p.learnt.implications = append(found.Implications, p.learnt.implications...)
}

// forgetStale drops what no longer holds or no longer says anything.
func (p *problem) forgetStale() {
	l := &p.learnt
	steps := p.record.steps[l.steps:]
	if l.steps = len(p.record.steps); len(l.cliques)+len(l.implications) == 0 {
		return
	}
	stale := slices.Clone(p.colGone)
	for k := range steps {
		switch t := &steps[k]; t.kind {
		case mergeStep:
			stale[t.partner] = true
		case shiftStep, escapeStep:
			stale[t.col] = true
		default:
		}
	}
	for k := range l.cliques {
		l.cliques[k] = slices.DeleteFunc(l.cliques[k], func(m probing.Literal) bool { return stale[m.Column()] || !p.isZeroOne(m.Column()) })
	}
	l.cliques = slices.DeleteFunc(l.cliques, func(members []probing.Literal) bool { return len(members) < 2 })
	l.implications = slices.DeleteFunc(l.implications, func(im probing.Implication) bool {
		j := im.Column
		return stale[im.If.Column()] || stale[j] || !p.isZeroOne(im.If.Column()) ||
			im.Upper && p.upper[j] <= im.Bound || !im.Upper && p.lower[j] >= im.Bound
	})
}

func (p *problem) learntCliques() [][]probing.Literal {
	p.forgetStale()
	return p.learnt.cliques
}

// handOver returns the findings about true binaries, in the indices of v, each
// once and without those that a row states. It uses them up.
func (p *problem) handOver(v view) ([][]probing.Literal, []probing.Implication) {
	if p.cutShort || p.ended {
		return nil, nil
	}
	p.forgetStale()
	return p.freshCliques(v), p.freshImplications(v)
}

func (p *problem) freshCliques(v view) [][]probing.Literal {
	if len(p.learnt.cliques) == 0 {
		return nil
	}
	graph := p.rowCliques()
	_, stated, ok := graph.tabulate(p)
	if !ok {
		return nil
	}
	cliques := p.learnt.cliques[:0]
	room := baseLearnt + p.nonzeros
	for _, members := range p.learnt.cliques {
		if p.endsAfter(8 * len(members)) {
			return nil
		}
		members = slices.DeleteFunc(members, func(l probing.Literal) bool { return !p.integer[l.Column()] })
		// Probing found the first literal to exclude the others, which a row keeps apart.
		isNew := func(l probing.Literal) bool { return !stated.Share(clique.Literal(members[0]), clique.Literal(l)) }
		if len(members) < 2 || len(members) > room || !slices.ContainsFunc(members[1:], isNew) {
			continue
		}
		room -= len(members)
		for k, l := range members {
			members[k] = renumber(l, v.colAt)
		}
		slices.Sort(members)
		cliques = append(cliques, members)
	}
	sortWatching(&p.budget, cliques, slices.Compare)
	return slices.CompactFunc(cliques, slices.Equal)
}

func (p *problem) freshImplications(v view) []probing.Implication {
	fresh := p.learnt.implications[:0]
	for _, im := range p.learnt.implications {
		if !p.endsAfter(8) && p.integer[im.If.Column()] && !p.isStatedByRow(im) {
			im.If, im.Column = renumber(im.If, v.colAt), v.colAt[im.Column]
			fresh = append(fresh, im)
		}
	}
	// The tightest of each kind comes first.
	sortWatching(&p.budget, fresh, func(a, b probing.Implication) int {
		switch {
		case a.If != b.If || a.Column != b.Column:
			return cmp.Or(cmp.Compare(a.If, b.If), cmp.Compare(a.Column, b.Column))
		case a.Upper && b.Upper:
			return cmp.Compare(a.Bound, b.Bound)
		case a.Upper:
			return 1
		case b.Upper:
			return -1
		}
		return cmp.Compare(b.Bound, a.Bound)
	})
	fresh = slices.CompactFunc(fresh, func(a, b probing.Implication) bool { return a.If == b.If && a.Column == b.Column && a.Upper == b.Upper })
	return fresh[:min(len(fresh), baseLearnt+p.nonzeros)]
}

// isStatedByRow says whether a row of just the two columns gives the implication.
func (p *problem) isStatedByRow(im probing.Implication) bool {
	x, y := im.Column, im.If.Column()
	if len(p.cols[x]) > longLine {
		return false
	}
	for _, e := range p.cols[x] {
		row := p.rows[e.index]
		if len(row) != 2 || row[1-e.twin].index != y {
			continue
		}
		bounds := p.rowSides(e.index).shift(-row[1-e.twin].value * clique.Literal(im.If).Value()).over(e.value)
		if im.Upper && bounds.upper <= im.Bound+p.tol.Feasibility || !im.Upper && bounds.lower >= im.Bound-p.tol.Feasibility {
			return true
		}
	}
	return false
}
