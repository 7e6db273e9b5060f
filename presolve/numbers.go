package presolve

import "math"

const (
	// cancellation is the share of its operands below which a sum is round-off alone.
	cancellation = 1e-12
	// roundOff is the share of a row's largest term that its activity may be off
	// by before presolve calls it infeasible, as in mip.Check.
	roundOff = 1e-9
	// hugeBound is the magnitude from which a derived bound harms the numerics
	// more than it helps.
	hugeBound = 1e8
	// widestRounding caps the share of a whole step that rounding puts down to
	// round-off, which a huge side would make larger than the step.
	widestRounding = 0.1
	// leastImplying is the smallest coefficient through which a row may stand in for
	// a column's bound: the row's tolerance reaches the column divided by it.
	leastImplying = 1e-3
)

func isFinite(v float64) bool { return v*0 == 0 }

// cleanSum returns a + b, or zero if they cancel but for round-off.
func cleanSum(a, b float64) float64 {
	sum := a + b
	if math.Abs(sum) < cancellation*math.Abs(a) && math.Abs(sum) < 1e3*cancellation {
		return 0
	}
	return sum
}

// nearlyEqual is true if a and b differ by round-off alone.
func nearlyEqual(a, b float64) bool { return a == b || math.Abs(a-b) < cancellation*math.Abs(a) }

// isWhole is true if v is an integer but for round-off.
func isWhole(v float64) bool {
	return math.Abs(v-math.Round(v)) <= cancellation*min(max(1, math.Abs(v)), 1e4)
}

// interval is a range whose ends may be infinite.
type interval struct{ lower, upper float64 }

func wholeLine() interval { return interval{math.Inf(-1), math.Inf(1)} }

// times returns the range of a·x for x in v. The factor must not be zero.
func (v interval) times(a float64) interval {
	if a < 0 {
		return interval{a * v.upper, a * v.lower}
	}
	return interval{a * v.lower, a * v.upper}
}

// over returns the range of x/a for x in v.
func (v interval) over(a float64) interval {
	if a < 0 {
		return interval{v.upper / a, v.lower / a}
	}
	return interval{v.lower / a, v.upper / a}
}

// plus and minus return the range of x + y and of x - y for x in v and y in w.
func (v interval) plus(w interval) interval {
	return interval{cleanSum(v.lower, w.lower), cleanSum(v.upper, w.upper)}
}

func (v interval) minus(w interval) interval { return v.plus(interval{-w.upper, -w.lower}) }

func (v interval) shift(d float64) interval { return v.plus(interval{d, d}) }

func (v interval) intersect(w interval) interval {
	return interval{max(v.lower, w.lower), min(v.upper, w.upper)}
}

func (v interval) clamp(x float64) float64 { return max(v.lower, min(v.upper, x)) }

func (v interval) isPoint() bool { return v.lower == v.upper }

// whole rounds inwards the range that a row with coefficient a allows an integer column.
func (v interval) whole(a float64) interval {
	return v.roundedIn(wholeMargin / max(1, math.Abs(a)))
}

// roundedIn returns the range of the integers within margin of v.
func (v interval) roundedIn(margin float64) interval {
	return interval{math.Ceil(v.lower - margin), math.Floor(v.upper + margin)}
}

// opened returns v with the chosen ends made infinite.
func (v interval) opened(lower, upper bool) interval {
	if lower {
		v.lower = math.Inf(-1)
	}
	if upper {
		v.upper = math.Inf(1)
	}
	return v
}

// end returns the upper or the lower end.
func (v interval) end(upper bool) float64 {
	if upper {
		return v.upper
	}
	return v.lower
}

// smallestEnd returns the end of least magnitude, or zero if neither is finite.
func (v interval) smallestEnd() float64 {
	end := v.end(math.Abs(v.upper) < math.Abs(v.lower))
	if isFinite(end) {
		return end
	}
	return 0
}

// gather returns the listed elements of all.
func gather[T any](all []T, indices []int32) []T {
	some := make([]T, len(indices))
	for k, i := range indices {
		some[k] = all[i]
	}
	return some
}

// indices returns the numbers below n.
func indices(n int) []int32 {
	all := make([]int32, n)
	for k := range all {
		all[k] = int32(k)
	}
	return all
}
