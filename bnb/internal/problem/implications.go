package problem

import (
	"math"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// maxVariableBounds caps each side of a column, since separation reads them all every round.
	maxVariableBounds = 200
	// maxCliqueEntries caps the table at this many times the model's nonzeros, plus cliqueAllowance.
	maxCliqueEntries = 4
	cliqueAllowance  = 1_000_000
)

// VariableBound is Slope·x[By] + Constant, as a bound on another column. By is integral.
type VariableBound struct {
	By              int32
	Slope, Constant float64
}

// At returns the bound's value at x.
func (v VariableBound) At(x []float64) float64 { return v.Slope*x[v.By] + v.Constant }

// ReadRows finds the cliques and variable bounds that the rows of d state. The depth must be 0.
func (p *Problem) ReadRows(d *domain.Domain) {
	var extractor clique.Extractor
	for i := range d.NumRows() {
		index, value, side := d.Row(i)
		extractor.FromRow(index, value, side, d.Lower, d.Upper, p.Integral, p.Tolerances.Feasibility, p.AddClique)
		if len(index) != 2 {
			continue
		}
		for k, j := range index {
			if by := index[1-k]; p.Integral[by] && !d.Binary(j) && (d.Binary(by) || !p.Integral[j]) {
				if v, ok := variableBoundOf(value[k], value[1-k], side, by, d.Lower[by], d.Upper[by]); ok {
					p.addVariableBound(j, value[k] > 0, v)
				}
			}
		}
	}
}

// AddClique stores a clique, if the table has room.
func (p *Problem) AddClique(literals []clique.Literal) {
	if p.Cliques.Entries() < maxCliqueEntries*p.NumNonzeros()+cliqueAllowance {
		p.Cliques.Add(literals)
	}
}

// AddImplication stores that b holds wherever the literal is true.
func (p *Problem) AddImplication(d *domain.Domain, when clique.Literal, b domain.Bound) {
	if d.Binary(b.Col) {
		if excluded := clique.Of(b.Col, b.Upper); !p.Cliques.Exclusive(when, excluded) {
			p.AddClique([]clique.Literal{when, excluded})
		}
		return
	}
	otherwise, outward := d.RootLower[b.Col], safe.AddDown
	if b.Upper {
		otherwise, outward = d.RootUpper[b.Col], safe.AddUp
	}
	switch {
	case math.IsInf(otherwise, 0) || b.Upper == (b.Value >= otherwise):
	case when.One():
		p.addVariableBound(b.Col, b.Upper, VariableBound{when.Col(), outward(b.Value, -otherwise), otherwise})
	default:
		p.addVariableBound(b.Col, b.Upper, VariableBound{when.Col(), outward(otherwise, -b.Value), b.Value})
	}
}

func (p *Problem) addVariableBound(j int32, upper bool, v VariableBound) {
	list := &p.Below[j]
	if upper {
		list = &p.Above[j]
	}
	for _, known := range *list {
		if known.By == v.By && math.Abs(known.Slope-v.Slope)+math.Abs(known.Constant-v.Constant) <= p.Tolerances.Feasibility {
			return
		}
	}
	if len(*list) < maxVariableBounds {
		*list = append(*list, v)
	}
}

// BoundOf returns the bound that makes a literal true.
func BoundOf(l clique.Literal) domain.Bound { return domain.Rounding(l.Col(), 0.5, l.One()) }
