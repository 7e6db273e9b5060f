package simplex

import (
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/mip"
)

// Tableau gives rows of the basis inverse and of the simplex tableau, in the model's units.
type Tableau struct {
	it  *iterate
	sum *pivotRow // borrowed as storage

	inverseRow, row sparseRow
}

// BasicVariables returns the variable at each position.
func (t *Tableau) BasicVariables() []int32 {
	t.it.prepare()
	return t.it.basis.basic
}

// EdgeWeight returns the dual steepest-edge weight at position k.
func (t *Tableau) EdgeWeight(k int) float64 { return t.it.weights.weight[k] }

// btran returns the scaled row k of B⁻¹. Unlike basisFactor.btran, it prepares no update.
func (t *Tableau) btran(k int) *lu.Vector {
	t.it.prepare()
	y := &t.it.factor.inverseRow
	y.Clear()
	y.Add(int32(k), 1)
	t.it.factor.lu.SolveTransposed(y)
	return y
}

// InverseRow returns row k of the inverse of the basis of [A −I].
func (t *Tableau) InverseRow(k int) (rows []int32, weights []float64) {
	y, lp := t.btran(k), t.it.lp
	out, unit := &t.inverseRow, lp.Unit(t.it.basis.basic[k])
	out.reset()
	for _, i := range y.Index {
		out.push(i, y.Value[i]*unit/lp.Scale[lp.Logical(int(i))])
	}
	return out.index, out.value
}

// Row returns InverseRow(k) times [A −I], at the nonbasic variables.
func (t *Tableau) Row(k int) (variables []int32, coefficients []float64) {
	y, lp := t.btran(k), t.it.lp
	for _, i := range y.Index {
		t.sum.addRow(i, y.Value[i])
	}
	t.sum.packTouched()
	out, unit := &t.row, lp.Unit(t.it.basis.basic[k])
	out.reset()
	for p, j := range t.sum.index {
		if t.it.basis.status[j] != mip.Basic {
			out.push(j, t.sum.value[p]*unit/lp.Unit(j))
		}
	}
	return out.index, out.value
}
