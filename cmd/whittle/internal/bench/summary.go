package bench

import (
	"cmp"
	"math"
	"slices"
)

// The shifts of the geometric means keep the smallest values from ruling them.
const (
	mipShift       = 1 // seconds
	lpShift        = 0.1
	presolveShift  = 0.01
	sizeShift      = 100
	nodeShift      = 100
	iterationShift = 100
)

// Summary sums up one solver's runs. Means are shifted geometric means, and
// ratios divide the mean of the solver under test by this one's.
type Summary struct {
	Solver   string `json:"solver"`
	Runs     int    `json:"runs"`
	Solved   int    `json:"solved"`
	Feasible int    `json:"feasible"` // runs that found a solution
	Wrong    int    `json:"wrong"`
	Crashed  int    `json:"crashed"`

	// A run that is not solved counts as the limit.
	Seconds    float64 `json:"seconds"`
	Ratio      float64 `json:"ratio"`
	CPUSeconds float64 `json:"cpu_seconds"`
	CPURatio   float64 `json:"cpu_ratio"`
	PeakBytes  int64   `json:"peak_bytes"`

	// These are over the Common runs, which every solver solved. A size is rows + columns + nonzeros.
	Common     int     `json:"common"`
	Nodes      float64 `json:"nodes"`
	Iterations float64 `json:"iterations"`
	Size       float64 `json:"size"`
	SizeRatio  float64 `json:"size_ratio"`
}

// shiftedMean accumulates exp(mean(log(value + shift))) - shift.
type shiftedMean struct {
	shift, logs float64
	count       int
}

func (m *shiftedMean) add(value float64) {
	m.logs += math.Log1p(value / m.shift)
	m.count++
}

func (m *shiftedMean) value() float64 { return m.shift * math.Expm1(m.logs/float64(max(m.count, 1))) }

// Shift returns the shift, in seconds, of the mean time.
func (r *Results) Shift() float64 {
	switch {
	case r.Settings.Mode == Presolve:
		return presolveShift
	case slices.ContainsFunc(r.Runs, func(run Run) bool { return run.Integer }):
		return mipShift
	default:
		return lpShift
	}
}

// Summaries returns a summary for each solver.
func (r *Results) Summaries() []Summary {
	summaries := make([]Summary, len(r.Solvers))
	for k := range summaries {
		summaries[k] = r.summarize(k)
		s, first := &summaries[k], &summaries[0]
		s.Ratio, s.CPURatio = ratio(first.Seconds, s.Seconds), ratio(first.CPUSeconds, s.CPUSeconds)
		s.SizeRatio = ratio(first.Size, s.Size)
	}
	return summaries
}

// ratio is 0 where it is not defined.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func (r *Results) summarize(solver int) Summary {
	s := Summary{Solver: r.Solvers[solver]}
	seconds, cpuSeconds := shiftedMean{shift: r.Shift()}, shiftedMean{shift: r.Shift()}
	nodes, iterations, size := shiftedMean{shift: nodeShift}, shiftedMean{shift: iterationShift}, shiftedMean{shift: sizeShift}
	for runs := range r.Groups() {
		run := &runs[solver]
		if s.count(run); run.Verdict == Solved {
			seconds.add(run.Seconds)
			cpuSeconds.add(run.CPUSeconds)
		} else {
			seconds.add(r.Settings.TimeLimit)
			cpuSeconds.add(r.Settings.TimeLimit)
		}
		if slices.ContainsFunc(runs, func(other Run) bool { return other.Verdict != Solved }) {
			continue
		}
		nodes.add(float64(run.Nodes))
		iterations.add(float64(run.Iterations))
		left := cmp.Or(run.Reduced, &Size{}) // of an infeasible model, nothing is left
		size.add(float64(left.Rows + left.Columns + left.Nonzeros))
	}
	s.Seconds, s.CPUSeconds = seconds.value(), cpuSeconds.value()
	s.Common, s.Nodes, s.Iterations, s.Size = nodes.count, nodes.value(), iterations.value(), size.value()
	return s
}

func (s *Summary) count(run *Run) {
	s.Runs++
	s.PeakBytes = max(s.PeakBytes, run.PeakBytes)
	switch run.Verdict {
	case Solved:
		s.Solved++
	case Wrong:
		s.Wrong++
	case Crashed:
		s.Crashed++
	}
	if run.Objective != nil && !run.isFault() {
		s.Feasible++
	}
}
