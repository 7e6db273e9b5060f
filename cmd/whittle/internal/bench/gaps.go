package bench

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// zeroDistance is a distance that counts as none. Without it, round-off beside an optimum of 0 is a gap of 1.
const zeroDistance = 1e-6

// The statuses of a Reference, besides optimal, infeasible and unbounded.
const (
	feasible = "feasible"
	unknown  = "unknown"
)

// Reference is what was known of a model before it was run.
type Reference struct {
	Status    string   `json:"status"`
	Objective *float64 `json:"objective"` // the optimum, or the best value listed
	Maximize  bool     `json:"maximize"`
}

func (t *task) reference() *Reference {
	r := &Reference{Status: unknown, Maximize: t.maximize}
	if t.Reference.Status != mip.Unknown {
		r.Status = t.Reference.Status.String()
	} else if t.Reference.Feasible {
		r.Status = feasible
	}
	if value := t.Reference.Objective; !math.IsNaN(value) && !math.IsInf(value, 0) {
		r.Objective = &value
	}
	return r
}

// Gaps says how near a run, or a set of runs, came to the optimum. Nil means not known.
type Gaps struct {
	PrimalGap *float64 `json:"primal_gap,omitempty"`
	DualGap   *float64 `json:"dual_gap,omitempty"`
	// An integral is the gap averaged over the time limit.
	PrimalIntegral *float64 `json:"primal_integral,omitempty"`
	DualIntegral   *float64 `json:"dual_integral,omitempty"`
	FirstSolution  *float64 `json:"first_solution_seconds,omitempty"`
}

// measureGaps sets the gaps of all runs. Where no optimum is listed, a later run can change those of an earlier one.
func (r *Results) measureGaps() {
	byInstance := map[string][]*Run{}
	for k := range r.Runs {
		run := &r.Runs[k]
		if run.Gaps = (Gaps{}); run.Reference != nil {
			byInstance[run.Instance] = append(byInstance[run.Instance], run)
		}
	}
	for _, runs := range byInstance {
		if best, measurable := bestValue(runs); measurable {
			for _, run := range runs {
				run.Gaps = run.gapsTo(best, r.Settings.TimeLimit)
			}
		}
	}
}

// bestValue returns the optimum of the runs' model, or else the best value listed or found.
// A model is measurable if it is known to be feasible and not known to be unbounded.
func bestValue(runs []*Run) (best *float64, measurable bool) {
	listed := runs[0].Reference
	switch listed.Status {
	case optimal:
		return listed.Objective, true
	case infeasible, unbounded:
		return nil, false
	}
	best = listed.Objective
	for _, run := range runs {
		switch value := run.Objective; {
		case run.isFault():
		case run.Status == unbounded:
			return nil, false
		case value == nil:
		case best == nil, listed.Maximize && *value > *best, !listed.Maximize && *value < *best:
			best = value
		}
	}
	return best, best != nil || listed.Status == feasible
}

func (r *Run) gapsTo(best *float64, limit float64) Gaps {
	points, final := r.Trajectory, r.Trajectory.last()
	if r.isFault() {
		points, final = Trajectory{}, Point{} // nothing that it claimed counts
	} else if points == nil {
		final = r.finalPoint()
	}
	gaps := Gaps{PrimalGap: new(gap(final.Objective, best)), DualGap: new(gap(final.Bound, best))}
	if r.Trajectory == nil || limit == 0 {
		return gaps
	}
	gaps.PrimalIntegral = new(points.average(limit, func(p Point) float64 { return gap(p.Objective, best) }))
	gaps.DualIntegral = new(points.average(limit, func(p Point) float64 { return gap(p.Bound, best) }))
	for _, p := range points {
		if p.Objective != nil {
			gaps.FirstSolution = &p.Seconds
			break
		}
	}
	return gaps
}

// gap is |value − best| ÷ max(|value|, |best|), and 1 if either is missing or their signs differ.
func gap(value, best *float64) float64 {
	if value == nil || best == nil {
		return 1
	}
	distance := math.Abs(*value - *best)
	if distance <= zeroDistance {
		return 0
	}
	return min(distance/max(math.Abs(*value), math.Abs(*best)), 1)
}

// average returns the mean from time 0 to limit of a value that holds from each point to the next.
func (t Trajectory) average(limit float64, value func(Point) float64) float64 {
	var area float64
	var current Point
	for _, next := range t.until(limit) {
		area += value(current) * (next.Seconds - current.Seconds)
		current = next
	}
	return (area + value(current)*(limit-current.Seconds)) / limit
}
