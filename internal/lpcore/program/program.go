package program

import (
	"context"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// Program is a scaled linear program. Its fields are for reading; change it through its methods.
type Program struct {
	NumCols, NumRows int
	A                Matrix
	Sign, Offset     float64 // the model's objective is Sign·cᵀx + Offset

	// By variable.
	Scale        []float64 // a variable times its scale is in the model's units
	Cost         []float64
	Lower, Upper []float64

	LargestCost float64
	Crossed     int // the number of variables whose lower bound is above the upper

	tolerance float64 // bounds that cross by no more than this meet in the middle
	saved     savedBounds
}

// New returns the program of the valid model m, whose matrix is a. The only error is that of the context.
func New(ctx context.Context, m *mip.Model, a *Scaled, primalTolerance float64) (*Program, error) {
	p := &Program{NumCols: m.NumCols(), Sign: m.Sense.Sign(), Offset: m.Offset, tolerance: primalTolerance}
	return p, halt.Steps(ctx,
		func() { p.A = newMatrix(&a.columns, m.NumRows(), p.NumCols) },
		func() { p.loadVariables(m, a.rowScale, a.colScale) },
	)
}

func (p *Program) loadVariables(m *mip.Model, rowScale, colScale []float64) {
	p.resize(m.NumRows())
	copy(p.Scale, colScale)
	for j := range int32(p.NumCols) {
		p.storeBounds(j, m.ColLower[j], m.ColUpper[j])
	}
	for i, scale := range rowScale {
		p.startLogical(i, scale, m.RowLower[i], m.RowUpper[i])
	}
	p.SetCosts(m.Cost)
}

func (p *Program) resize(rows int) {
	p.NumRows = rows
	total := p.NumVariables()
	for _, byVariable := range [...]*[]float64{&p.Scale, &p.Cost, &p.Lower, &p.Upper} {
		*byVariable = reuse.Resized(*byVariable, lanes.Padded(total))[:total]
	}
}

// NumVariables returns the number of columns and logicals.
func (p *Program) NumVariables() int { return p.NumCols + p.NumRows }

// NumNonzeros returns the number of entries in A.
func (p *Program) NumNonzeros() int { return len(p.A.Rows.Index) }

// Logical returns the variable of row i.
func (p *Program) Logical(i int) int32 { return int32(p.NumCols + i) }

// IsColumn reports whether variable j is a column and not a logical.
func (p *Program) IsColumn(j int32) bool { return int(j) < p.NumCols }

// Unit returns the factor from variable j to its column's value or its row's activity.
func (p *Program) Unit(j int32) float64 {
	if p.IsColumn(j) {
		return p.Scale[j]
	}
	return -p.Scale[j]
}

// ModelObjective converts cᵀx to the model's objective.
func (p *Program) ModelObjective(objective float64) float64 { return p.Sign*objective + p.Offset }
