package simplex

import "math"

// maxRelapses is how often in a row fresh duals may leave the objective no higher than earlier ones did.
const maxRelapses = 10

// cyclingGuard notices that the dual method loses what its pivots gained whenever it computes the duals anew.
// A reduced cost that round-off has given the wrong sign flips its column, and over a wide range
// that undoes real steps. Shifting the cost instead keeps the point.
type cyclingGuard struct {
	highest  float64
	relapses int
}

func (g *cyclingGuard) reset() { *g = cyclingGuard{highest: math.Inf(-1)} }

// observe takes the objective once the basis is dual feasible again. If the method has cycled, it counts as cycling until reset.
func (g *cyclingGuard) observe(objective float64) {
	if objective > g.highest && !g.isCycling() {
		g.highest, g.relapses = objective, 0
	} else {
		g.relapses++
	}
}

func (g *cyclingGuard) isCycling() bool { return g.relapses >= maxRelapses }
