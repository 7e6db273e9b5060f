package audit

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// bestObjective returns the best of the runs' objectives and the known one. It is NaN if there is none, or the model is unbounded.
func bestObjective(runs []Ablation, sense mip.Sense, known *float64) float64 {
	best := math.NaN()
	if known != nil {
		best = *known
	}
	for _, run := range runs {
		if run.Status == mip.Unbounded {
			return math.NaN()
		}
		if math.IsNaN(best) || sense.Sign()*(run.Objective-best) < 0 {
			best = run.Objective
		}
	}
	return best
}

// measureGaps sets the gaps of one model's runs, given the optimum of its relaxation and its best known objective.
func measureGaps(runs []Ablation, relaxation, best float64) {
	rootGap := best - relaxation
	if math.Abs(rootGap) <= objectiveMargin*max(1, math.Abs(best)) {
		rootGap = math.NaN()
	}
	for k := range runs {
		run := &runs[k]
		run.GapClosed = (run.RootBound - relaxation) / rootGap
		run.PrimalGap, run.DualGap = gapTo(best, run.Objective), gapTo(best, run.Bound)
	}
}

// gapTo is |value − best| ÷ max(|value|, |best|), as whittle bench measures it.
func gapTo(best, value float64) float64 {
	switch distance := math.Abs(value - best); {
	case math.IsNaN(best):
		return math.NaN()
	case math.IsNaN(value):
		return 1
	case distance <= objectiveMargin: // or round-off beside an optimum of 0 would be a gap of 1
		return 0
	default:
		return min(distance/max(math.Abs(value), math.Abs(best)), 1)
	}
}
