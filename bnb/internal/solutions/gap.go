// Package solutions decides what counts as a solution, and how close to the optimum one is known to be.
package solutions

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// Two objectives closer than the resolution count as equal, even with no gap.
const (
	// The resolution is at least floatShare of the objective's terms: a few dozen units in their last place.
	floatShare = 6e-15
	// If a continuous column has a cost, it is simplexShare of them, which an LP's solution
	// meets without extra work, as long as that lies between these shares of the cheapest cost.
	simplexShare                  = 1e-10
	leastCostShare, mostCostShare = 1e-9, 1e-6
	// The errors of components, restarts and earlier incumbents may add up to so many resolutions.
	totalResolutions = 4
	// No optimum is claimed if the resolution passes both the gap and this share of the objective.
	coarsestShare = 1e-4
)

// Incumbent is a solution of the model to minimise.
type Incumbent struct {
	// Values is nil, and Objective +Inf, while there is none.
	Values    []float64
	Objective float64
	// Terms is the sum of the magnitudes of the objective's terms.
	Terms float64
}

// None returns the incumbent before the first solution.
func None() Incumbent { return Incumbent{Objective: math.Inf(1)} }

// At returns the incumbent with the values x.
func At(m *mip.Model, x []float64) Incumbent { return Incumbent{x, m.Objective(x), Terms(m, x)} }

// Terms returns the sum of the magnitudes of the objective's terms at x, with its constant.
func Terms(m *mip.Model, x []float64) float64 {
	sum := math.Abs(m.Offset)
	for j, v := range x {
		sum += math.Abs(m.Cost[j] * v)
	}
	return sum
}

// Gap is how far below an incumbent the optimum may lie.
type Gap struct {
	relative, absolute float64
	// Constant was taken out of the objective. A relative gap counts it.
	Constant float64
	// CheapestCost is the least magnitude of a cost other than 0, or 0.
	CheapestCost float64
	// Loss is what fixing the solutions of components may have cost.
	Loss    float64
	lattice problem.Lattice
	// floor is the bound that the columns' own bounds give.
	floor float64
	// continuous is set if a continuous column has a cost.
	continuous bool
}

// NewGap returns the gap that the tolerances ask for on m.
func NewGap(m *mip.Model, tolerances mip.Tolerances) Gap {
	g := Gap{relative: max(tolerances.RelativeGap, 0), absolute: max(tolerances.AbsoluteGap, 0), lattice: problem.LatticeOf(m, m.Integer)}
	floor := safe.Of(m.Offset)
	for j, c := range m.Cost {
		g.continuous = g.continuous || c != 0 && !m.Integer[j]
		if c > 0 {
			floor.AddProduct(c, m.ColLower[j])
		} else if c < 0 {
			floor.AddProduct(c, m.ColUpper[j])
		}
	}
	g.floor, g.CheapestCost = floor.Lower(), CheapestCost(m)
	return g
}

// CheapestCost returns the least magnitude of a cost other than 0, or 0.
func CheapestCost(m *mip.Model) (cheapest float64) {
	for _, c := range m.Cost {
		if size := math.Abs(c); size != 0 && (cheapest == 0 || size < cheapest) {
			cheapest = size
		}
	}
	return cheapest
}

// Asked returns the gap below an incumbent, without any allowance for round-off.
func (g *Gap) Asked(best Incumbent) float64 {
	// The gap holds against the optimum as well as against the incumbent.
	const margin = 1 - 1e-6
	return margin * max(g.relative/(1+g.relative)*math.Abs(best.Objective+g.Constant), g.absolute)
}

// Resolution returns how finely floating point tells objectives near the incumbent's apart.
func (g *Gap) Resolution(best Incumbent) float64 {
	noise := min(max(simplexShare*best.Terms, leastCostShare*g.CheapestCost), mostCostShare*g.CheapestCost)
	if !g.continuous {
		noise = max(min(noise, g.Asked(best)), floatShare*g.CheapestCost)
	}
	return max(floatShare*best.Terms, noise)
}

func isExact(l problem.Lattice, best Incumbent) bool { return l.Exact && best.Terms <= safe.MaxInteger }

// Cutoffs say what a search may leave out.
type Cutoffs struct {
	// Deductions may remove what lies above Strict. Nodes close above Cutoff, which the gap lowers.
	Strict, Cutoff float64
	// Removed is a bound on what lies above Strict.
	Removed float64
	// Lattice holds the objectives of the searched model, if it is fine enough to rely on.
	Lattice problem.Lattice
}

// Cutoffs returns them for a model with the given lattice. An objective that moves in steps must improve by a whole one.
// Without an incumbent, only what lies above the ceiling is left out.
func (g *Gap) Cutoffs(best Incumbent, lattice problem.Lattice, ceiling float64) Cutoffs {
	if best.Values == nil {
		cutoff := min(ceiling, lattice.Below(ceiling+problem.StepMargin*lattice.Step))
		return Cutoffs{cutoff, cutoff, math.Inf(1), lattice}
	}
	noise := g.Resolution(best)
	if isExact(lattice, best) {
		noise = min(noise, problem.StepMargin*lattice.Step)
	} else if noise > problem.StepMargin*lattice.Step/2 {
		if lattice = g.lattice; noise > problem.StepMargin*lattice.Step/2 {
			lattice = problem.Lattice{}
		}
	}
	if isExact(g.lattice, best) {
		noise = min(noise, g.lattice.Step/2)
	}
	c := Cutoffs{Strict: best.Objective, Removed: best.Objective, Lattice: lattice}
	if lattice.Step > 0 {
		// The incumbent may come from another stage, and lie between two steps.
		c.Strict, c.Removed = lattice.Below(best.Objective-noise), lattice.Ceil(best.Objective-noise)
	}
	c.Cutoff = min(c.Strict, lattice.Below(safe.AddUp(best.Objective, -max(g.Asked(best)-g.Loss, noise))))
	return c
}

// Bound turns a bound on what was searched into one on the whole model.
func (g *Gap) Bound(best Incumbent, searched float64) float64 {
	bound := safe.AddDown(min(searched, best.Objective), -g.Loss)
	if !math.IsInf(bound, -1) {
		bound = max(bound, g.floor)
	}
	if g.lattice.Exact && math.Abs(bound) <= safe.MaxInteger {
		bound = g.lattice.Ceil(bound)
	}
	return min(bound, best.Objective)
}

// IsRoundOff reports whether the incumbent and a bound count as equal.
func (g *Gap) IsRoundOff(best Incumbent, bound float64) bool {
	if isExact(g.lattice, best) {
		return bound >= best.Objective
	}
	return best.Objective-bound <= totalResolutions*g.Resolution(best) && !g.drowned(best)
}

// IsClosed reports whether a bound proves the incumbent optimal.
func (g *Gap) IsClosed(best Incumbent, bound float64) bool {
	return g.IsRoundOff(best, bound) || bound >= best.Objective-g.Asked(best) && (!g.drowned(best) || g.Resolution(best) <= g.Asked(best))
}

// drowned reports whether the objective is a difference of terms so large that their round-off hides it.
func (g *Gap) drowned(best Incumbent) bool {
	size := max(math.Abs(best.Objective+g.Constant), math.Abs(best.Objective), g.CheapestCost)
	return g.Resolution(best) > coarsestShare*size
}
