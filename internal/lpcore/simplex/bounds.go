package simplex

import "github.com/whittle/whittle/internal/lpcore/program"

// workingBounds are the bounds that the method works with. They are the program's
// own slices, except while a Solve has perturbed, shifted or replaced some.
type workingBounds struct {
	lp *program.Program

	lower, upper       []float64
	modified           bool // lower and upper are the copies below
	ownLower, ownUpper []float64
}

// reset returns to the program's bounds.
func (b *workingBounds) reset() { b.lower, b.upper, b.modified = b.lp.Lower, b.lp.Upper, false }

// set changes the working bounds of j and leaves the program as it is.
func (b *workingBounds) set(j int32, lower, upper float64) {
	b.detach()
	b.lower[j], b.upper[j] = lower, upper
}

// detach switches to a copy of the program's bounds.
func (b *workingBounds) detach() {
	if !b.modified {
		b.ownLower, b.ownUpper = assign(b.ownLower, b.lower), assign(b.ownUpper, b.upper)
		b.lower, b.upper, b.modified = b.ownLower, b.ownUpper, true
	}
}

// toward returns the upper bound of j if direction is positive, else the lower.
func (b *workingBounds) toward(j int32, direction float64) float64 {
	if direction > 0 {
		return b.upper[j]
	}
	return b.lower[j]
}

func (b *workingBounds) span(j int32) float64 { return b.upper[j] - b.lower[j] }

func (b *workingBounds) isBoxed(j int32) bool { return isFinite(b.span(j)) }
