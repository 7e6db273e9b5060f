package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// A column is tried if it has at most so many pairs of a lower and an upper limit, its bounds included.
	maxLimitPairs = 24
	// longestResolved is the longest row that takes part.
	longestResolved = 40
	// Short numbers up to largestResolved add up exactly, and magnify no error of note in postsolve.
	largestResolved = 1e6
)

// Let a column without cost have the coefficient ±1 in each of its rows, all of them inequalities. It has a value
// if each of its lower limits is at most each of its upper ones. Those sums of two rows replace the
// column and its rows, if they are no more and no longer, once the bounds have weeded them out. On clauses this is
// resolution, and it removes an AND or an OR whose result nothing uses (Eén and Biere, "Effective preprocessing in
// SAT through variable and clause elimination", 2005). The limits of an integer column must be
// integral. The relaxation is the projection of the old one. The undo is escape's.
func fourierMotzkinRule() rule {
	return rule{
		name: "fourier-motzkin", summary: "eliminates a column without cost by adding up its rows in pairs",
		sweep: eliminateByResolution, class: exhaustive, needsIntegers: true, cutsFeasible: true, hidesSymmetry: true,
	}
}

// limit is a row or a bound, read as ±x + Σ entries·sign ≤ side. The entries may hold x too.
type limit struct {
	entries    []entry
	sign, side float64
}

// resolvent is the row Σ values·cols ≤ side.
type resolvent struct {
	cols   []int32
	values []float64
	side   float64
}

type resolver struct {
	*problem
	lowers, uppers []limit
	resolvents     []resolvent
	dense          []float64 // zero between uses
	sum            resolvent
}

func eliminateByResolution(p *problem) {
	r := resolver{problem: p, dense: make([]float64, p.numCols())}
	for j := range p.numCols() {
		if r.isCandidate(j) && !p.stopped() && r.collectLimits(j) && r.resolve(j) {
			r.replace(j)
		}
	}
}

func (r *resolver) isCandidate(j int32) bool {
	up, down := int(r.upLocks[j]), int(r.downLocks[j])
	if r.cost[j] != 0 || up == 0 || down == 0 || up+down != len(r.cols[j]) || (up+1)*(down+1) > maxLimitPairs || r.isLogical(j) {
		return false
	}
	if r.integer[j] {
		return r.hasIntegralBounds(j)
	}
	// The tolerance of a resolvent lands on the column, and so on the rows that it was once in.
	return r.weight[j] <= 1 && r.reach(j) < hugeBound
}

// collectLimits says whether all rows and bounds of column j are of a kind that adds up exactly.
func (r *resolver) collectLimits(j int32) bool {
	r.lowers, r.uppers = r.lowers[:0], r.uppers[:0]
	add := func(upper bool, l limit) bool {
		if upper {
			r.uppers = append(r.uppers, l)
		} else {
			r.lowers = append(r.lowers, l)
		}
		return isResolvable(l.side, r.integer[j])
	}
	for _, e := range r.cols[j] {
		h, ok := r.onlyHalf(e.index)
		if !ok || math.Abs(e.value) != 1 || !r.isExactRow(e.index, r.integer[j]) || !add(h.sign == e.value, limit{r.rows[h.row], h.sign, r.side(h)}) {
			return false
		}
	}
	return (!isFinite(r.lower[j]) || add(false, limit{side: -r.lower[j]})) && (!isFinite(r.upper[j]) || add(true, limit{side: r.upper[j]}))
}

func isResolvable(v float64, integral bool) bool {
	return math.Abs(v) <= largestResolved && (v == math.Trunc(v) || !integral && isShort(v))
}

// isExactRow says whether row i is short and exact and, if asked, has an integer value at each integer point.
func (p *problem) isExactRow(i int32, integral bool) bool {
	if len(p.rows[i]) > longestResolved || p.rounded[i] || p.sideSize[i] > 0 {
		return false
	}
	p.spend(len(p.rows[i]))
	return all(p.rows[i], func(e entry) bool { return isResolvable(e.value, integral) && (!integral || p.integer[e.index]) })
}

// resolve lists the resolvents that the bounds do not imply, and says whether they are no more and no longer than the rows.
func (r *resolver) resolve(j int32) bool {
	r.resolvents = r.resolvents[:0]
	nonzeros := totalLength(r.rows, r.cols[j])
	for _, lower := range r.lowers {
		for _, upper := range r.uppers {
			if r.add(lower, upper, j); r.isImplied(r.sum) {
				continue
			}
			if nonzeros -= len(r.sum.cols); nonzeros < 0 || len(r.resolvents) == len(r.cols[j]) {
				return false
			}
			r.resolvents = append(r.resolvents, resolvent{slices.Clone(r.sum.cols), slices.Clone(r.sum.values), r.sum.side})
		}
	}
	return true
}

// add leaves the sum of two limits of column j in r.sum.
func (r *resolver) add(lower, upper limit, j int32) {
	r.sum = resolvent{r.sum.cols[:0], r.sum.values[:0], lower.side + upper.side}
	limits := [2]limit{lower, upper}
	for _, l := range limits {
		r.spend(2 * len(l.entries))
		for _, e := range l.entries {
			r.dense[e.index] += l.sign * e.value
		}
	}
	r.dense[j] = 0
	for _, l := range limits {
		for _, e := range l.entries {
			if a := r.dense[e.index]; a != 0 {
				r.sum.cols, r.sum.values, r.dense[e.index] = append(r.sum.cols, e.index), append(r.sum.values, a), 0
			}
		}
	}
}

func (r *resolver) isImplied(sum resolvent) bool {
	var greatest safe.Sum
	for k, j := range sum.cols {
		bound := r.colBounds(j).end(sum.values[k] > 0)
		if !isFinite(bound) {
			return false
		}
		greatest.AddProduct(sum.values[k], bound)
	}
	return greatest.Upper() <= sum.side
}

func (r *resolver) replace(j int32) {
	r.because(none, j)
	for _, l := range slices.Concat(r.lowers, r.uppers) {
		for _, e := range l.entries {
			r.weight[e.index] = max(r.weight[e.index], r.weight[j]*math.Abs(e.value))
		}
	}
	for _, sum := range r.resolvents {
		r.addRow(sum.cols, sum.values, interval{math.Inf(-1), sum.side})
	}
	r.note(columnProjected, j, 0)
	// The limits are integral, so rounding is needless, and could turn a tolerated violation into a whole step.
	r.removeWithRows(j, false, false)
}
