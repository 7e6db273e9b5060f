package iis

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// absent is the place of a row or column that a part lacks.
const absent = -1

// part is the model of a set, with the way to and from the whole model.
type part struct {
	mip.Model
	whole              *mip.Model
	rows, columns      []int // in the whole, for each of the part
	rowPlace, colPlace []int // in the part, for each of the whole
}

func newPart(m *mip.Model, set Set) *part {
	p := &part{whole: m, rowPlace: slices.Repeat([]int{absent}, m.NumRows()), colPlace: slices.Repeat([]int{absent}, m.NumCols())}
	named := set.logicalColumns(m)
	for _, member := range set {
		if member.isColumn() {
			named[member.Index] = true
		} else if member.isRow() && p.rowPlace[member.Index] == absent {
			p.rowPlace[member.Index], p.rows = len(p.rows), append(p.rows, member.Index)
		}
	}
	p.Matrix.Start = []int32{0}
	for j := range named {
		p.addColumn(j, named[j])
	}
	n := len(p.columns)
	p.Cost, p.ColLower, p.ColUpper, p.Integer = make([]float64, n), make([]float64, n), make([]float64, n), make([]bool, n)
	p.RowLower, p.RowUpper = make([]float64, len(p.rows)), make([]float64, len(p.rows))
	p.impose(set)
	p.addLogical(set)
	return p
}

// addColumn adds column j of the whole if it has an entry in the part's rows, or anyway.
func (p *part) addColumn(j int, anyway bool) {
	a := &p.Matrix
	before := len(a.Index)
	rows, values := p.whole.Column(j)
	for k, i := range rows {
		if p.rowPlace[i] != absent && values[k] != 0 {
			a.Index, a.Value = append(a.Index, int32(p.rowPlace[i])), append(a.Value, values[k])
		}
	}
	if anyway || len(a.Index) > before {
		p.colPlace[j], p.columns = len(p.columns), append(p.columns, j)
		a.Start = append(a.Start, int32(len(a.Index)))
	}
}

// impose leaves the part with just the sides, bounds and integrality in set, which is a subset of the one that made it.
func (p *part) impose(set Set) {
	for i := range p.rows {
		p.RowLower[i], p.RowUpper[i] = math.Inf(-1), math.Inf(1)
	}
	for j := range p.columns {
		p.ColLower[j], p.ColUpper[j], p.Integer[j] = math.Inf(-1), math.Inf(1), false
	}
	for _, member := range set {
		switch k := member.Index; member.Kind {
		case RowLower:
			p.RowLower[p.rowPlace[k]] = p.whole.RowLower[k]
		case RowUpper:
			p.RowUpper[p.rowPlace[k]] = p.whole.RowUpper[k]
		case Integrality:
			p.Integer[p.colPlace[k]] = true
		case ColLower:
			p.ColLower[p.colPlace[k]] = p.whole.ColLower[k]
		case ColUpper:
			p.ColUpper[p.colPlace[k]] = p.whole.ColUpper[k]
		}
	}
}
