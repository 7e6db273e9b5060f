package presolve

import "math"

const (
	// cancellation is the share of its operands below which a sum is round-off alone.
	cancellation = 1e-12
	// The round-off that large numbers are allowed is capped: a sum that counts as
	// zero is below largestCancelled, and isWhole scales its margin up to wholeScale.
	largestCancelled, wholeScale = 1e-9, 1e4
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
	if math.Abs(sum) < cancellation*math.Abs(a) && math.Abs(sum) < largestCancelled {
		return 0
	}
	return sum
}

// nearlyEqual is true if a and b differ by round-off alone.
func nearlyEqual(a, b float64) bool { return a == b || math.Abs(a-b) < cancellation*math.Abs(a) }

// isWhole is true if v is an integer but for round-off.
func isWhole(v float64) bool {
	return math.Abs(v-math.Round(v)) <= cancellation*min(max(1, math.Abs(v)), wholeScale)
}

func isHuge(bound float64) bool { return isFinite(bound) && math.Abs(bound) > hugeBound }
