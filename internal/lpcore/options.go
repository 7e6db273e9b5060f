package lpcore

import (
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// Method is an algorithm for linear programs.
type Method int

// The methods.
const (
	Auto Method = iota // chosen by counted work
	Dual
	Primal
	InteriorPoint
	FirstOrder
)

// Options configure a Solver. The zero value is the default.
type Options struct {
	Method     Method
	Tolerances mip.Tolerances
	Seed       uint64
	// Threads is the most goroutines that compute at once. The simplex method uses one.
	Threads int
	// NoCrossover leaves an interior-point solution without a basis.
	NoCrossover bool
	// Progress, if set, is called now and then with the counts so far and the iterate's objective, or NaN.
	Progress func(simplexIterations, interiorIterations int64, objective float64)

	// folded is set for a program that is already the folding of another.
	folded bool
}

// Limits end one [Solver.Solve] early. The zero value sets none.
type Limits struct {
	// Iterations, if positive, is the most that the call may take.
	Iterations int
	// With HasCutoff, the call may end once the optimum is proved worse than Cutoff, in the model's own sense.
	Cutoff    float64
	HasCutoff bool
	// Work, if positive, ends the call with mip.WorkLimit once it has done so much.
	Work int64
}

// after returns the limits for the rest of a call that has done so much work.
func (l Limits) after(spent int64) Limits {
	l.Work = work.Left(l.Work, spent)
	return l
}
