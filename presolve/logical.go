package presolve

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// logical is the state of a problem's logical constraints. It is nil if there are none.
//
// The other rules see only the rows, so they must take a column of such a constraint to be in
// rows that they do not know: they may narrow or fix it for what the rows imply, and nothing else.
// Its values are then the same in the reduced model. A fixed one that a constraint still
// names comes back in the reduced model, with no entries.
type logical struct {
	// constraints holds nil for one that is gone.
	constraints []logicalConstraint
	// lengths holds the number of columns that each was given with.
	lengths []int
	// byColumn lists the constraints that each column was given in, and uses counts those that it still is in.
	byColumn [][]int32
	uses     []int32
	changed  worklist
}

// logicalConstraint is a set, an indicator or a semicontinuous column, in the problem's indices.
type logicalConstraint interface {
	columns() []mip.Var
	// reduced draws what follows from the bounds. It returns what is left of the constraint, or nil.
	reduced(p *problem) logicalConstraint
	// addTo adds it to a model whose columns lie at colAt.
	addTo(m *mip.Model, colAt []int32)
}

func newLogical(m *mip.Model) *logical {
	if m.NumLogical() == 0 {
		return nil
	}
	l := &logical{byColumn: make([][]int32, m.NumCols()), uses: make([]int32, m.NumCols()), changed: newWorklist(m.NumLogical())}
	for _, c := range m.SOS {
		l.constraints = append(l.constraints, orderedSet(c))
	}
	for _, c := range m.Indicators {
		l.constraints = append(l.constraints, indicator(c))
	}
	for _, c := range m.Semicontinuous {
		l.constraints = append(l.constraints, semicontinuous(c))
	}
	for k, c := range l.constraints {
		columns := c.columns()
		l.lengths = append(l.lengths, len(columns))
		for _, j := range columns {
			l.byColumn[j] = append(l.byColumn[j], int32(k))
			l.uses[j]++
		}
	}
	return l
}

// isLogical is true for a column of a logical constraint.
func (p *problem) isLogical(j int32) bool { return p.logical != nil && p.logical.uses[j] > 0 }

// touchLogical queues the constraints of column j.
func (p *problem) touchLogical(j int32) {
	if p.isLogical(j) {
		p.spend(len(p.logical.byColumn[j]))
		for _, k := range p.logical.byColumn[j] {
			p.logical.changed.add(k, p.logical.lengths[k], p.clock)
		}
	}
}

// replaceLogical puts rest, which has no other columns and may be nil, in the place of constraint k.
func (p *problem) replaceLogical(k int32, rest logicalConstraint) {
	l, before := p.logical, p.logical.constraints[k].columns()
	var after []mip.Var
	if l.constraints[k] = rest; rest != nil {
		after = rest.columns()
	}
	if p.spend(len(before)); len(after) == len(before) {
		return
	}
	p.sides++
	for _, j := range after {
		l.uses[j]++
	}
	for _, v := range before {
		j := int32(v)
		if l.uses[j]--; l.uses[j] == 0 {
			p.note(columnReleased, j, 0)
			p.touchCol(j)
		}
	}
}

// leftOut marks the columns that the reduced model lacks.
func (p *problem) leftOut() []bool {
	if p.logical == nil {
		return p.colGone
	}
	gone := slices.Clone(p.colGone)
	for j, uses := range p.logical.uses {
		gone[j] = gone[j] && uses == 0
	}
	return gone
}

// addLogical gives a view the constraints that are left.
func (p *problem) addLogical(v view) {
	if p.logical == nil {
		return
	}
	for _, c := range p.logical.constraints {
		if c != nil {
			c.addTo(v.model, v.colAt)
		}
	}
}
