package tree

import "math"

// forecastGrowth is the factor by which the work grows between two samples.
const forecastGrowth = 1.4

// Forecast estimates the work that a tree has left, from the pace of its last third to half.
// The share that is done says little by itself, since one lucky branch near the top closes half of it.
type Forecast struct{ older, newer sample }

type sample struct{ work, done float64 }

// Left notes that so much of the tree is done after so much work, and returns the work still to come. That may be infinite.
func (f *Forecast) Left(work int64, done float64) float64 {
	now := sample{float64(work), done}
	if now.work >= forecastGrowth*f.newer.work {
		f.older, f.newer = f.newer, now
	}
	if done <= f.older.done {
		return math.Inf(1)
	}
	return max(1-done, 0) * (now.work - f.older.work) / (done - f.older.done)
}
