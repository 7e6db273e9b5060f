package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

const (
	// In a proof of infeasibility, a coefficient up to proofNoise on a variable
	// without the bound it needs may be round-off, but the proof must survive
	// that variable's moving by proofReach.
	proofNoise, proofReach = 1e-9, 1e6
	// It is round-off only if its terms cancel to this share. Data of nine or
	// ten digits, such as 0.333333333, leave true sums not much above.
	cancellation = 1e-12
	// Up to lostShare of a ray's largest entry, terms need not cancel: the solves drop such entries.
	lostShare = 2 * tiny
	// sumRoundOff is the share of its terms' magnitudes that a sum may be off by.
	sumRoundOff = 1e-15
)

// noiseFloors are shares of the largest entry of a ray. A proof that fails only
// by small entries is tried again without those below each.
var noiseFloors = [...]float64{0, 1e-12, proofNoise}

// verdict is what became of one attempt at a proof.
type verdict uint8

const (
	refuted verdict = iota
	proved
	// doubtful is a proof but for a small coefficient that no cancellation explains.
	doubtful
)

// provesInfeasible checks, from the matrix and bounds alone, whether y = side·v
// has yᵀ[A I]x < 0 for all x within the bounds. If so it keeps y as the dual ray.
func (s *Solver) provesInfeasible(index []int32, v []float64, side float64) bool {
	largest := 1.0
	for k, floor := range noiseFloors {
		largest = s.combineRows(index, v, side, floor*largest)
		switch outcome := s.judgeCombination(largest); {
		case outcome == proved:
			s.outputs.keepDualRay(s, &s.scratch)
			return true
		case outcome == refuted && k == 0:
			return false
		}
	}
	return false
}

// combineRows sets s.scratch to the multipliers above floor that have the side
// they need, and s.row to the sum of their rows. It returns the largest, or one.
func (s *Solver) combineRows(index []int32, v []float64, side, floor float64) (largest float64) {
	y, combined, touched := &s.scratch, s.row.sum, s.row.touched
	y.Clear()
	largest = 1
	for _, i := range index {
		multiplier, j := side*v[i], int32(s.n)+i
		if !isFinite(s.boundToward(j, multiplier)) || math.Abs(multiplier) < floor {
			continue
		}
		y.Add(i, multiplier)
		largest = greater(largest, math.Abs(multiplier))
		columns, values := s.a.rows.Line(int(i))
		s.row.addMarking(multiplier, columns, values)
		combined[j] = multiplier
		touched.toggle(j)
		s.work += 2 * int64(len(columns))
	}
	s.row.packAll(touched)
	return largest
}

// judgeCombination tells whether the sum in s.row is negative all over the bounds.
func (s *Solver) judgeCombination(largest float64) verdict {
	outcome, highest, size := proved, 0.0, 0.0
	for k, j := range s.row.index {
		coefficient := s.row.value[k]
		bound, magnitude := s.boundToward(j, coefficient), math.Abs(coefficient)
		if math.Abs(bound) > proofReach && magnitude <= proofNoise*lesser(largest, proofReach) &&
			(!isFinite(bound) || magnitude <= tiny*largest) {
			bound = s.valueOf(j) + math.Copysign(proofReach, coefficient)
			if magnitude > lostShare*largest && magnitude > cancellation*s.termSize(j, s.scratch.Value) {
				outcome = doubtful
			}
		}
		highest += coefficient * bound
		size += math.Abs(coefficient * bound)
	}
	if !(highest < -sumRoundOff*size-tightestPrimalTolerance*s.options.Tolerances.Primal/2) {
		return refuted
	}
	return outcome
}

// termSize returns the sum of the magnitudes of the terms in y times the column of variable j.
func (s *Solver) termSize(j int32, y []float64) (size float64) {
	if int(j) >= s.n {
		return math.Abs(y[int(j)-s.n])
	}
	rows, values := s.a.cols.Column(j)
	for p, i := range rows {
		size += math.Abs(values[p] * y[i])
	}
	return size
}

// packAll packs sum at the variables in touched, and empties both.
func (r *pivotRow) packAll(touched bitset) int {
	r.index, r.value = r.index[:cap(r.index)], r.value[:cap(r.value)]
	count := r.pack(touched)
	clear(touched)
	r.index, r.value = r.index[:count], r.value[:count]
	return count
}

// boundToward returns the upper bound of j if way is positive, else the lower.
func (s *Solver) boundToward(j int32, way float64) float64 {
	if way > 0 {
		return s.upper[j]
	}
	return s.lower[j]
}

// isCutOff is asked when the working objective passes the cutoff. It reports
// whether a bound for the true costs passes it too.
func (s *Solver) isCutOff() bool {
	if !s.polish() {
		s.forceDualFeasible()
		s.computeValues()
		s.rankRows()
	}
	bound := s.dualBound()
	if bound <= s.run.trueCutoff && s.perturbed {
		// The true duals of this basis may do better. The next Solve starts from them if so.
		s.trial.keep(s)
		s.restoreCosts()
		if bound = s.dualBound(); bound <= s.run.trueCutoff {
			s.trial.putBack(s)
		}
	}
	if bound > s.run.trueCutoff {
		s.outputs.setBound(bound)
		return true
	}
	// Look again when the objective has made up the shortfall, or doubled its lead.
	s.objective = s.objectiveFor(s.cost)
	lead := 2*(s.objective-s.run.trueCutoff) + s.options.Tolerances.Zero
	s.run.cutoff = max(s.objective+min(s.run.trueCutoff-bound, lead), s.run.trueCutoff)
	return false
}

// costTrial keeps the perturbed costs and their duals while the true ones are tried.
type costTrial struct{ cost, reducedCost, duals []float64 }

func (t *costTrial) keep(s *Solver) {
	t.cost, t.reducedCost, t.duals = assign(t.cost, s.cost), assign(t.reducedCost, s.reducedCost), assign(t.duals, s.duals)
}

func (t *costTrial) putBack(s *Solver) {
	copy(s.cost, t.cost)
	copy(s.reducedCost, t.reducedCost)
	copy(s.duals, t.duals)
	s.perturbed, s.dualFeasible = true, true
}

// dualBound returns the Lagrangian bound of the current duals for the true
// costs: the objective of the basic solution, less what each variable could
// gain by moving to the bound that its true reduced cost prefers.
func (s *Solver) dualBound() float64 {
	bound := s.objectiveFor(s.trueCost)
	for j := range s.eachPriced {
		d := s.reducedCost[j]
		if s.perturbed {
			d += s.trueCost[j] - s.cost[j]
		}
		if d*s.direction[j] < 0 || s.status[j] == mip.AtZero {
			bound += s.gain(j, d, s.value[j])
		}
	}
	if s.perturbed {
		for position, j := range s.basic {
			bound += s.gain(j, s.trueCost[j]-s.cost[j], s.basicValue[position])
		}
	}
	s.work += int64(s.n) / 2
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}

// gain is the change in objective if j moves from x to the bound that the reduced cost d prefers.
// Toward a distant bound, a d within the tolerance counts as zero, unless an optimum would have to measure its edge.
func (s *Solver) gain(j int32, d, x float64) float64 {
	distance := s.boundToward(j, -d) - x
	if math.Abs(d) <= s.dualTolerance(j) && math.Abs(distance) > proofReach/1024 && !(s.isWary() && s.mayBeTrue(j, math.Abs(d))) {
		return 0
	}
	return d * distance
}

// provesUnbounded checks, from the matrix, bounds and costs alone, whether the
// objective falls for ever as entering moves the given way, with the basic
// variables following by s.column. If so it keeps that direction as the primal ray.
func (s *Solver) provesUnbounded(entering int32, way float64) bool {
	var slope, largest float64
	for _, floor := range noiseFloors {
		slope, largest = s.combineColumns(entering, way, floor*largest)
		if slope < -s.options.Tolerances.Dual*lesser(s.scale[entering], 1)/2 && s.rowsAllowRay(largest) {
			for j, scale := range s.scale[:s.n] {
				s.outputs.primalRay[j] *= scale
			}
			s.outputs.hasPrimalRay = true
			return true
		}
	}
	s.outputs.hasPrimalRay = false
	return false
}

// combineColumns sets the primal ray, as yet scaled, to the rates above floor that meet
// no bound, and s.residual to the rows' rates. It returns the objective's rate and the largest.
func (s *Solver) combineColumns(entering int32, way, floor float64) (slope, largest float64) {
	ray := reuse.Resized(s.outputs.primalRay, s.n)
	s.outputs.primalRay = ray
	clear(ray)
	clear(s.residual)
	add := func(j int32, rate float64) {
		if int(j) < s.n && !isFinite(s.boundToward(j, rate)) && math.Abs(rate) >= floor {
			ray[j] = rate
			slope += rate * s.trueCost[j]
			largest = greater(largest, math.Abs(rate))
			s.addToResidual(j, rate)
		}
	}
	add(entering, way)
	for _, position := range s.column.Index {
		add(s.basic[position], -way*s.column.Value[position])
	}
	return slope, largest
}

// rowsAllowRay reports whether each row that moves toward a side does so only by round-off.
func (s *Solver) rowsAllowRay(largest float64) bool {
	for i, rate := range s.residual {
		if math.Abs(rate) <= lostShare*largest || !isFinite(s.boundToward(int32(s.n+i), -rate)) {
			continue
		}
		size := 0.0
		columns, values := s.a.rows.Line(i)
		for p, j := range columns {
			size += math.Abs(values[p] * s.outputs.primalRay[j])
		}
		if math.Abs(rate) > lesser(cancellation*size, proofNoise*largest) {
			return false
		}
	}
	return true
}
