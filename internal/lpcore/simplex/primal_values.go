package simplex

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
)

// primalValues holds the values of the basic variables, which solve [A I]x = 0 for the given nonbasic ones.
type primalValues struct {
	lp         *program.Program
	bounds     *workingBounds
	tolerances *tolerances
	basis      *basis
	factor     *basisFactor
	effort     *effort

	// By position.
	value        []float64
	lower, upper []float64 // widened by the tolerance

	current  bool
	residual []float64 // by row: [A I]x, as last computed
}

func (v *primalValues) resize(rows int) {
	for _, byRow := range [...]*[]float64{&v.value, &v.lower, &v.upper, &v.residual} {
		*byRow = reuse.Resized(*byRow, rows)
	}
}

// recompute solves for the basic values.
func (v *primalValues) recompute() {
	clear(v.value)
	v.computeResidual()
	v.absorbResidual()
	v.current = true
}

// computeResidual sets the residual to [A I]x. It returns Σ|xⱼ| times one more
// than the length of column j, from which the round-off of the sums follows.
func (v *primalValues) computeResidual() (size float64) {
	n, residual := v.lp.NumCols, v.residual
	copy(residual, v.basis.value[n:])
	for j, x := range v.basis.value[:n] {
		if x != 0 {
			size += v.addToResidual(int32(j), x)
		}
	}
	value := v.value
	for position, j := range v.basis.basic {
		if x := value[position]; int(j) >= n {
			residual[int(j)-n] += x
		} else if x != 0 {
			size += v.addToResidual(j, x)
		}
	}
	v.effort.add(n/2 + 2*v.lp.NumRows)
	return size
}

func (v *primalValues) addToResidual(j int32, x float64) (size float64) {
	length := v.lp.A.AddColumnTo(v.residual, j, x)
	v.effort.add(length)
	return math.Abs(x) * float64(length+1)
}

// computePreciseResidual sets the residual to [A I]x, summed in twice the precision
// (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005).
func (v *primalValues) computePreciseResidual() {
	x, n := slices.Clone(v.basis.value), v.lp.NumCols
	for position, j := range v.basis.basic {
		x[j] = v.value[position]
	}
	lost := make([]float64, len(v.residual))
	copy(v.residual, x[n:])
	for j, xj := range x[:n] {
		rows, values := v.lp.A.Column(int32(j))
		for p, i := range rows {
			term := float64(values[p] * xj) // the conversion forbids fusing it with the sum
			sum := v.residual[i] + term
			part := sum - v.residual[i]
			lost[i] += (v.residual[i] - (sum - part)) + (term - part) + math.FMA(values[p], xj, -term)
			v.residual[i] = sum
		}
	}
	for i := range v.residual {
		v.residual[i] += lost[i]
	}
}

// absorbResidual changes the basic values so that the residual would vanish.
func (v *primalValues) absorbResidual() {
	rhs := &v.factor.scratch
	rhs.Clear()
	for i, r := range v.residual {
		if r != 0 {
			rhs.Add(int32(i), r)
		}
	}
	v.absorb(rhs)
}

// absorb makes up for a change of [A I]x. It leaves B⁻¹ times that change in its argument.
func (v *primalValues) absorb(change *lu.Vector) {
	v.factor.lu.Solve(change)
	value, by := v.value, change.Value
	for _, position := range change.Index {
		value[position] -= by[position]
	}
}

// update follows a nonbasic variable that moves by step, given the FTRAN of its column.
func (v *primalValues) update(step float64, column *lu.Vector) {
	value, rate := v.value, column.Value
	for _, position := range column.Index {
		value[position] -= step * rate[position]
	}
}

// loadBounds reads the bounds of the variable at position.
func (v *primalValues) loadBounds(position int32) {
	j := v.basis.basic[position]
	tolerance := v.tolerances.primalFor(j)
	v.lower[position], v.upper[position] = v.bounds.lower[j]-tolerance, v.bounds.upper[j]+tolerance
}

// widenTolerance tolerates a further violation at position, until its bounds are loaded again.
func (v *primalValues) widenTolerance(position int32, by float64) {
	v.lower[position] -= by
	v.upper[position] += by
}

// of returns the value of any variable.
func (v *primalValues) of(j int32) float64 {
	if position := v.basis.position[j]; position != none {
		return v.value[position]
	}
	return v.basis.value[j]
}

// objective returns costᵀx.
func (v *primalValues) objective(cost []float64) float64 {
	sum, value := lanes.Dot(cost, v.basis.value), v.value
	for position, j := range v.basis.basic {
		sum += cost[j] * value[position]
	}
	v.effort.add(v.lp.NumCols/4 + v.lp.NumRows)
	return sum
}

// violationSign is -1 for a basic value below its bounds, 1 for one above, and otherwise zero.
func (v *primalValues) violationSign(position int32) float64 {
	switch x := v.value[position]; {
	case x < v.lower[position]:
		return -1
	case x > v.upper[position]:
		return 1
	}
	return 0
}

func (v *primalValues) isFeasible() bool {
	for position, x := range v.value {
		if !(x >= v.lower[position] && x <= v.upper[position]) {
			return false
		}
	}
	return true
}

func (v *primalValues) countInfeasible() (count int) {
	for position, x := range v.value {
		if x < v.lower[position] || x > v.upper[position] {
			count++
		}
	}
	return count
}

func (v *primalValues) movePosition(from, to int32) {
	v.value[to], v.lower[to], v.upper[to] = v.value[from], v.lower[from], v.upper[from]
}

func (v *primalValues) copyFrom(from *primalValues) {
	v.value, v.lower, v.upper = assign(v.value, from.value), assign(v.lower, from.lower), assign(v.upper, from.upper)
	v.current = from.current
}
