package bench

import "cmp"

// Point is a solver's incumbent and bound at a time, in the model's own sense. Nil means none.
type Point struct {
	Seconds   float64  `json:"seconds"` // since the process started
	Objective *float64 `json:"objective"`
	Bound     *float64 `json:"bound"`
}

// Trajectory has a point for each change of the incumbent or the bound, in order of time.
type Trajectory []Point

func (t Trajectory) last() Point {
	if len(t) == 0 {
		return Point{}
	}
	return t[len(t)-1]
}

// add records what a line of a log says. A value that the line lacks stays as it was.
func (t *Trajectory) add(seconds float64, objective, bound *float64) {
	last := t.last()
	next := Point{max(seconds, last.Seconds), cmp.Or(objective, last.Objective), cmp.Or(bound, last.Bound)}
	if !sameValue(next.Objective, last.Objective) || !sameValue(next.Bound, last.Bound) {
		*t = append(*t, next)
	}
}

func sameValue(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }

// until returns the points up to a time.
func (t Trajectory) until(seconds float64) Trajectory {
	for k := range t {
		if t[k].Seconds > seconds {
			return t[:k]
		}
	}
	return t
}

// finalPoint is what a run reported at its end. An optimum that comes without a bound is its own.
func (r *Run) finalPoint() Point {
	point := Point{r.Seconds, r.Objective, r.Bound}
	if r.Status == optimal && r.Bound == nil {
		point.Bound = r.Objective
	}
	return point
}

// setTrajectory gives a run the points from its log, and then its final one.
func (r *Run) setTrajectory(logged Trajectory) {
	final := r.finalPoint()
	r.Trajectory = append(Trajectory{}, logged...) // not nil, which means that none was recorded
	r.Trajectory.add(final.Seconds, final.Objective, final.Bound)
}
