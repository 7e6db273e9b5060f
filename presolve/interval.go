package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

// interval is a range whose ends may be infinite.
type interval struct{ lower, upper float64 }

func integralLine() interval { return interval{math.Inf(-1), math.Inf(1)} }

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

// overOutwards is over with the ends rounded outwards.
func (v interval) overOutwards(a float64) interval {
	if a < 0 {
		v, a = interval{-v.upper, -v.lower}, -a
	}
	return interval{safe.DivDown(v.lower, a), safe.DivUp(v.upper, a)}
}

// overInwards is over with the ends rounded inwards.
func (v interval) overInwards(a float64) interval {
	if a < 0 {
		v, a = interval{-v.upper, -v.lower}, -a
	}
	return interval{safe.DivUp(v.lower, a), safe.DivDown(v.upper, a)}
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

// integralOver returns the range of the integers x with a·x within margin of v.
func (v interval) integralOver(a, margin float64) interval {
	return interval{v.lower - margin, v.upper + margin}.overInwards(a).roundedIn(0)
}

// surelyIntegralOver is integralOver with a margin that no row can notice.
func (v interval) surelyIntegralOver(a float64) interval {
	return v.integralOver(a, integralMargin*min(1, math.Abs(a)))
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

// largestEnd returns the finite end of greatest magnitude, or zero if there is none.
func (v interval) largestEnd() float64 {
	if end := v.end(math.Abs(v.upper) >= math.Abs(v.lower)); isFinite(end) {
		return end
	}
	return v.smallestEnd()
}

// endsAreMultiples is true if each end is an integer multiple of a, or infinite.
func (v interval) endsAreMultiples(a float64) bool {
	return (!isFinite(v.lower) || isMultiple(v.lower, a)) && (!isFinite(v.upper) || isMultiple(v.upper, a))
}
