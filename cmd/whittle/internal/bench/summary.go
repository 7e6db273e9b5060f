package bench

import (
	"cmp"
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

	// These are over the GapRuns, whose models are feasible. Gaps and integrals have arithmetic
	// means. For the time to the first solution, a run with none counts as the limit.
	GapRuns int `json:"gap_runs"`
	Gaps
	PrimalIntegralRatio float64 `json:"primal_integral_ratio,omitempty"`
	DualIntegralRatio   float64 `json:"dual_integral_ratio,omitempty"`

	// Intervals are those of a peer's ratios, if there are several seeds.
	Intervals Intervals `json:"intervals,omitzero"`
}

// Intervals has a confidence interval, or nil, for each ratio of a Summary.
type Intervals struct {
	Ratio               *Interval `json:"ratio,omitempty"`
	CPURatio            *Interval `json:"cpu_ratio,omitempty"`
	SizeRatio           *Interval `json:"size_ratio,omitempty"`
	PrimalIntegralRatio *Interval `json:"primal_integral_ratio,omitempty"`
	DualIntegralRatio   *Interval `json:"dual_integral_ratio,omitempty"`
}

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
	summaries, first := make([]Summary, len(r.Solvers)), r.samplesOf(0)
	for k, solver := range r.Solvers {
		s, own := &summaries[k], first
		if k > 0 {
			own = r.samplesOf(k)
		}
		s.Solver = solver
		for runs := range r.Groups() {
			s.count(&runs[k])
		}
		s.setMeans(own)
		s.setRatios(first, own)
	}
	return summaries
}

// samples holds what a Summary has means of.
type samples struct {
	seconds, cpuSeconds, nodes, iterations, size sample

	gapRuns                                                         int
	primalGap, dualGap, primalIntegral, dualIntegral, firstSolution sample
}

func (r *Results) samplesOf(solver int) *samples {
	time, limit := sample{shift: r.Shift()}, r.Settings.TimeLimit
	s := &samples{
		seconds: time, cpuSeconds: time, firstSolution: time,
		nodes: sample{shift: nodeShift}, iterations: sample{shift: iterationShift}, size: sample{shift: sizeShift},
	}
	for runs := range r.Groups() {
		run := &runs[solver]
		s.addTimes(run, limit)
		if !slices.ContainsFunc(runs, func(other Run) bool { return other.Verdict != Solved }) {
			s.addWork(run)
		}
		if HaveGaps(runs) {
			s.addGaps(run, limit)
		}
	}
	return s
}

// HaveGaps reports whether one of the runs has gaps.
func HaveGaps(runs []Run) bool {
	return slices.ContainsFunc(runs, func(run Run) bool { return run.PrimalGap != nil })
}

func (s *samples) addTimes(run *Run, limit float64) {
	seconds, cpuSeconds := limit, limit
	if run.Verdict == Solved {
		seconds, cpuSeconds = run.Seconds, run.CPUSeconds
	}
	s.seconds.add(run.Instance, seconds)
	s.cpuSeconds.add(run.Instance, cpuSeconds)
}

func (s *samples) addWork(run *Run) {
	s.nodes.add(run.Instance, float64(run.Nodes))
	s.iterations.add(run.Instance, float64(run.Iterations))
	left := cmp.Or(run.Reduced, &Size{}) // of an infeasible model, nothing is left
	s.size.add(run.Instance, float64(left.Rows+left.Columns+left.Nonzeros))
}

func (s *samples) addGaps(run *Run, limit float64) {
	s.gapRuns++
	if run.PrimalGap != nil {
		s.primalGap.add(run.Instance, *run.PrimalGap)
		s.dualGap.add(run.Instance, *run.DualGap)
	}
	if run.PrimalIntegral != nil {
		s.primalIntegral.add(run.Instance, *run.PrimalIntegral)
		s.dualIntegral.add(run.Instance, *run.DualIntegral)
		s.firstSolution.add(run.Instance, min(*cmp.Or(run.FirstSolution, &limit), limit))
	}
}

// covers reports whether a sample has every run with gaps. A mean of fewer could not be compared with another solver's.
func (s *samples) covers(gaps *sample) bool { return s.gapRuns > 0 && len(gaps.terms) == s.gapRuns }

func (s *Summary) setMeans(own *samples) {
	s.Seconds, s.CPUSeconds = own.seconds.mean(), own.cpuSeconds.mean()
	s.Common, s.Nodes, s.Iterations, s.Size = len(own.nodes.terms), own.nodes.mean(), own.iterations.mean(), own.size.mean()
	s.GapRuns = own.gapRuns
	if own.covers(&own.primalGap) {
		s.PrimalGap, s.DualGap = new(own.primalGap.mean()), new(own.dualGap.mean())
	}
	if own.covers(&own.primalIntegral) {
		s.PrimalIntegral, s.DualIntegral = new(own.primalIntegral.mean()), new(own.dualIntegral.mean())
		s.FirstSolution = new(own.firstSolution.mean())
	}
}

func (s *Summary) setRatios(first, own *samples) {
	compare := func(a, b *sample) (float64, *Interval) {
		if own == first {
			return ratio(a, b), nil
		}
		return ratio(a, b), ratioInterval(a, b)
	}
	s.Ratio, s.Intervals.Ratio = compare(&first.seconds, &own.seconds)
	s.CPURatio, s.Intervals.CPURatio = compare(&first.cpuSeconds, &own.cpuSeconds)
	s.SizeRatio, s.Intervals.SizeRatio = compare(&first.size, &own.size)
	if first.covers(&first.primalIntegral) && own.covers(&own.primalIntegral) {
		s.PrimalIntegralRatio, s.Intervals.PrimalIntegralRatio = compare(&first.primalIntegral, &own.primalIntegral)
		s.DualIntegralRatio, s.Intervals.DualIntegralRatio = compare(&first.dualIntegral, &own.dualIntegral)
	}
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
