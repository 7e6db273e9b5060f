package constraint

import (
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// IsPacking is true for a set of order 1 over binaries. It is a clique, which the search must add to its own.
func IsPacking(m *mip.Model, set mip.SOS) bool {
	return set.Order == 1 && !slices.ContainsFunc(set.Members, func(v mip.Var) bool { return !m.Integer[v] || m.ColLower[v] < 0 || m.ColUpper[v] > 1 })
}

// packings enforces such sets by their rows, each of which enters the LP only while it is needed.
type packings struct {
	bounds
	rows []*relax.Cut
}

func (h *packings) add(set mip.SOS) {
	index := seq.Map(set.Members, func(v mip.Var) int32 { return int32(v) })
	h.rows = append(h.rows, &relax.Cut{Index: index, Value: slices.Repeat([]float64{1}, len(index)), Side: 1, Integral: true})
}

func (*packings) Propagate([]*tree.Node) []Deduction { return nil }

func (h *packings) Enforce(x []float64) Enforcement {
	return Enforcement{Cuts: violatedRows(h.rows, x, h.tolerances.Primal, h.domain)}
}

// Split leaves every ray alone, since none moves a binary.
func (*packings) Split([]float64) [][]domain.Bound { return nil }

func (h *packings) Rows() []*relax.Cut { return h.rows }

// violatedRows returns the rows outside the LP that x passes by more than a tolerance.
func violatedRows(rows []*relax.Cut, x []float64, tolerance float64, d *domain.Domain) (violated []*relax.Cut) {
	for _, cut := range rows {
		d.Work += 2 + int64(len(cut.Index))
		if !cut.InLP && sparse.Dot(cut.Index, cut.Value, x) > cut.Side+tolerance {
			violated = append(violated, cut)
		}
	}
	return violated
}
