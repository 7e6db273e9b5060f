package presolve

import (
	"cmp"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/probing"
)

// The search gets at most baseLearnt entries of cliques, and one more for each
// nonzero, and as many implications: more would cost it more than the rows do.
const baseLearnt = 20_000

// learnt is what probing found beyond its reductions, in the problem's indices.
//
// A feasible point of any later problem postsolves to one of the probed problem, and
// keeps its values on the way but in merged columns. So a finding holds for as
// long as its columns live and absorb no other.
type learnt struct {
	cliques      [][]clique.Literal
	implications []probing.Implication
	steps        int // of the record, when the findings were last checked
}

func renumber[From, To ~int32](l From, columns []int32) To { return To(2*columns[l>>1]) | To(l&1) }

func (p *problem) learn(v view, found *probing.Result) {
	p.forgetStale()
	for _, members := range found.Cliques {
		own := make([]clique.Literal, len(members))
		for k, l := range members {
			own[k] = renumber[probing.Literal, clique.Literal](l, v.cols)
		}
		p.learnt.cliques = append(p.learnt.cliques, own)
	}
	for _, im := range found.Implications {
		im.If, im.Column = renumber[probing.Literal, probing.Literal](im.If, v.cols), v.cols[im.Column]
		p.learnt.implications = append(p.learnt.implications, im)
	}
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
		if steps[k].kind == mergeStep {
			stale[steps[k].partner] = true
		}
	}
	for k := range l.cliques {
		l.cliques[k] = slices.DeleteFunc(l.cliques[k], func(m clique.Literal) bool { return stale[m.Col()] || !p.isZeroOne(m.Col()) })
	}
	l.cliques = slices.DeleteFunc(l.cliques, func(members []clique.Literal) bool { return len(members) < 2 })
	l.implications = slices.DeleteFunc(l.implications, func(im probing.Implication) bool {
		j := im.Column
		return stale[im.If.Column()] || stale[j] || !p.isZeroOne(im.If.Column()) ||
			im.Upper && p.upper[j] <= im.Bound || !im.Upper && p.lower[j] >= im.Bound
	})
}

func (p *problem) learntCliques() [][]clique.Literal {
	p.forgetStale()
	return p.learnt.cliques
}

// handOver returns the findings about true binaries, in the indices of v, each
// once and without those that a row states.
func (p *problem) handOver(v view) ([][]probing.Literal, []probing.Implication) {
	if p.forgetStale(); p.ended {
		return nil, nil
	}
	return p.freshCliques(v), p.freshImplications(v)
}

func (p *problem) freshCliques(v view) [][]probing.Literal {
	if len(p.learnt.cliques) == 0 {
		return nil
	}
	stated := clique.NewNeighbors(p.rowCliques().table)
	var cliques [][]probing.Literal
	room := baseLearnt + p.nonzeros
	for _, members := range p.learnt.cliques {
		members = slices.DeleteFunc(members, func(l clique.Literal) bool { return !p.integer[l.Col()] })
		// Probing found the first literal to exclude the others, which a row keeps apart.
		if len(members) < 2 || len(members) > room || !slices.ContainsFunc(members[1:], func(l clique.Literal) bool { return !stated.Share(members[0], l) }) {
			continue
		}
		room -= len(members)
		fresh := make([]probing.Literal, len(members))
		for k, l := range members {
			fresh[k] = renumber[clique.Literal, probing.Literal](l, v.colAt)
		}
		slices.Sort(fresh)
		cliques = append(cliques, fresh)
	}
	slices.SortFunc(cliques, slices.Compare)
	return slices.CompactFunc(cliques, slices.Equal)
}

func (p *problem) freshImplications(v view) []probing.Implication {
	var fresh []probing.Implication
	for _, im := range p.learnt.implications {
		if p.integer[im.If.Column()] && !p.isStatedByRow(im) {
			im.If, im.Column = renumber[probing.Literal, probing.Literal](im.If, v.colAt), v.colAt[im.Column]
			fresh = append(fresh, im)
		}
	}
	// The tightest of each kind comes first.
	slices.SortFunc(fresh, func(a, b probing.Implication) int {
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
		if len(p.rows[e.index]) != 2 {
			continue
		}
		bounds := p.rowSides(e.index).shift(-p.coefficient(e.index, y) * clique.Literal(im.If).Value()).over(e.value)
		if im.Upper && bounds.upper <= im.Bound+p.tol.Feasibility || !im.Upper && bounds.lower >= im.Bound-p.tol.Feasibility {
			return true
		}
	}
	return false
}
