package relax

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// undecided is the value that stands for the binary of a violated indicator.
const undecided = 0.5

// adjuster changes an LP solution for the indicators, of which the LP knows nothing.
type adjuster struct {
	limited  []limitedColumn
	binaries []mip.Var
	// current is set while x belongs to the LP's solution.
	current       bool
	x, activities []float64
	// violated has, for each binary, a bit for each value at which an indicator would be violated.
	violated []uint8
}

// limitedColumn holds the indicators of one column. From lower to upper it meets them all, as most columns do.
type limitedColumn struct {
	col          mip.Var
	lower, upper float64
	indicators   []*mip.Indicator
}

func newAdjuster(m *mip.Model) (a adjuster) {
	if len(m.Indicators) == 0 {
		return a
	}
	a.violated = make([]uint8, m.NumCols())
	place := map[mip.Var]int{}
	for k := range m.Indicators {
		c := &m.Indicators[k]
		v := c.Then.Terms[0].Var
		if _, known := place[v]; !known {
			place[v], a.limited = len(a.limited), append(a.limited, limitedColumn{col: v, lower: math.Inf(-1), upper: math.Inf(1)})
		}
		l := &a.limited[place[v]]
		l.lower, l.upper, l.indicators = max(l.lower, c.Then.Lower), min(l.upper, c.Then.Upper), append(l.indicators, c)
		a.binaries = append(a.binaries, c.If)
	}
	slices.Sort(a.binaries)
	a.binaries = slices.Compact(a.binaries)
	return a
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
	a.current, a.x, a.activities = true, append(a.x[:0], r.Values()...), append(a.activities[:0], r.RowActivities()...)
	r.scanWork += int64(len(a.x) + 4*len(a.limited) + 2*len(a.binaries))
	a.markViolated(r)
	for _, j := range a.binaries {
		violated, value := a.violated[j], math.Round(a.x[j])
		a.violated[j] = 0
		if violated == 0 || r.problem.Fractional(a.x[j]) || r.lower[j] == r.upper[j] || value != 0 && value != 1 {
			continue
		}
		if own := uint8(1) << int(value); violated&own != 0 && (violated != own || !a.flip(r, j, 1-value)) {
			a.x[j] = undecided
		}
	}
}

func (a *adjuster) markViolated(r *Relaxation) {
	tolerance := r.problem.Tolerances.Feasibility
	for k := range a.limited {
		l := &a.limited[k]
		if x := a.x[l.col]; x >= l.lower-tolerance && x <= l.upper+tolerance {
			continue
		}
		// What lies beyond the LP's own bounds is its round-off.
		x := min(max(a.x[l.col], r.lower[l.col]), r.upper[l.col])
		r.scanWork += 4 * int64(len(l.indicators))
		for _, c := range l.indicators {
			if x < c.Then.Lower-tolerance || x > c.Then.Upper+tolerance {
				a.violated[c.If] |= 1 << c.Value
			}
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
