package constraint

import (
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// OrbitalFixing sets to 0 the mirror images of the binaries that are 0 at a node
// (Ostrowski, Linderoth, Rossi and Smriglio, "Orbital branching", 2011), and keeps the branchings in lexicographic order.
type OrbitalFixing struct {
	Fixer  *symmetry.Fixer
	Model  *mip.Model
	Domain *domain.Domain
	Timer  *stats.Timer

	ones       []int32
	branchings []symmetry.Branching
	deductions []Deduction
}

// Propagate gives no reasons: a fixing rests on the order of the branchings, not on bounds alone.
func (o *OrbitalFixing) Propagate(path []*tree.Node) []Deduction {
	o.ones, o.branchings, o.deductions = o.ones[:0], o.branchings[:0], o.deductions[:0]
	for _, n := range path {
		b := n.Branch
		one, zero := !b.Upper && b.Value == 1, b.Upper && b.Value == 0
		if !one && !zero || o.Model.ColLower[b.Col] != 0 || o.Model.ColUpper[b.Col] != 1 {
			continue
		}
		o.branchings = append(o.branchings, symmetry.Branching{Col: b.Col, One: one})
		if one {
			o.ones = append(o.ones, b.Col)
		}
	}
	o.setToZero(o.Fixer.Fix(o.ones, o.Domain.Lower, o.Domain.Upper))
	if len(o.deductions) == 0 { // orbital fixing finds most of the same
		o.setToZero(o.Fixer.Order(o.branchings, o.Domain.Lower, o.Domain.Upper))
	}
	o.Timer.Found += int64(len(o.deductions))
	return o.deductions
}

func (o *OrbitalFixing) setToZero(columns []int32) {
	for _, j := range columns {
		o.deductions = append(o.deductions, Deduction{Bound: domain.Bound{Col: j, Upper: true}})
	}
}

// Enforce accepts every solution.
func (*OrbitalFixing) Enforce([]float64) Enforcement { return Enforcement{} }

// Split returns no children.
func (*OrbitalFixing) Split([]float64) [][]domain.Bound { return nil }

// Rows returns none.
func (*OrbitalFixing) Rows() []*relax.Cut { return nil }
