package relax

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// undecided is the value that stands for the binary of a violated indicator.
const undecided = 0.5

// adjuster changes an LP solution for the indicators, of which the LP knows nothing.
type adjuster struct {
	// current is set while x belongs to the LP's solution.
	current       bool
	x, activities []float64
	// violated has, for each binary, a bit for each value at which an indicator would be violated.
	violated []uint8
}

// Adjusted returns the last solution as branching and rounding should see it. The binary of an indicator
// that it violates takes its other value if that costs nothing, and otherwise counts as fractional.
func (r *Relaxation) Adjusted() []float64 {
	if len(r.problem.Indicators) == 0 {
		return r.Values()
	}
	if a := &r.adjuster; !a.current {
		a.adjust(r)
	}
	return r.adjuster.x
}

func (a *adjuster) adjust(r *Relaxation) {
	p := r.problem
	a.current, a.x, a.activities = true, append(a.x[:0], r.Values()...), append(a.activities[:0], r.RowActivities()...)
	a.violated = reuse.Zeroed(a.violated, p.NumCols())
	r.scanWork += int64(p.NumCols() + 4*len(p.Indicators))
	for _, c := range p.Indicators {
		v := c.Then.Terms[0].Var
		// What lies beyond the LP's own bounds is its round-off.
		x := min(max(a.x[v], r.lower[v]), r.upper[v])
		if max(c.Then.Lower-x, x-c.Then.Upper) > p.Tolerances.Feasibility {
			a.violated[c.If] |= 1 << c.Value
		}
	}
	for _, c := range p.Indicators {
		j := c.If
		if a.violated[j]>>c.Value&1 == 0 || math.Abs(a.x[j]-float64(c.Value)) > p.Tolerances.Integrality || r.lower[j] == r.upper[j] {
			continue
		}
		if a.violated[j] != 1<<c.Value || !a.flip(r, j, float64(1-c.Value)) {
			a.x[j] = undecided
		}
	}
}

// flip gives a binary another value, unless the objective, a row or another constraint minds.
func (a *adjuster) flip(r *Relaxation, j mip.Var, to float64) bool {
	p, step := r.problem, to-a.x[j]
	if p.Cost[j]*step > 0 || p.Member[j] {
		return false
	}
	rows, values := p.Column(int(j))
	r.scanWork += int64(len(rows))
	for k, i := range rows {
		if v := a.activities[i] + values[k]*step; max(p.RowLower[i]-v, v-p.RowUpper[i]) > p.Tolerances.Primal {
			return false
		}
	}
	for k, i := range rows {
		a.activities[i] += values[k] * step
	}
	a.x[j] = to
	return true
}
