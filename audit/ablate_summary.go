package audit

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Worth is how a set of models fares with one rule left out.
type Worth struct {
	// Without is the rule left out, or empty if all ran.
	Without string
	// Changed counts the models whose reduced model differs, and Solved the runs, one for each model and seed, that were settled.
	Changed, Solved int
	// Size is the geometric mean of the rows, columns and nonzeros left, shifted by 100.
	Size float64
	// GapClosed is the mean over the models that have it for every rule, or NaN.
	GapClosed float64
	// PrimalGap and DualGap are means over the models that have them. Nodes and
	// Seconds are geometric means, shifted by 100 and 1.
	PrimalGap, DualGap, Nodes, Seconds Spread
}

// Spread is a mean over models that depends on the seed.
type Spread struct {
	// Mean is over all seeds, and NaN if no model has the value. Deviation is the standard
	// deviation of the seeds' own means, and NaN with one seed.
	Mean, Deviation float64
	// Significant is true if the mean differs from that with all rules by more than noise:
	// by a paired t-test over the seeds at 95%, and by enough to matter.
	Significant bool
}

// Summarize takes what [Ablate] returned for each of some models under the same options, and gives the means for each rule.
// A rule that some model lacks, since its ablation was cut short, is left out.
//
// The baseline comes first, and then the rules by how much they matter, for better or worse. That is the sum of the changes
// in the logarithm of the size, in the gap closed and, where significant, in the final gaps and the logarithm of the time.
func Summarize(models ...[]Ablation) []Worth {
	if len(models) == 0 {
		return nil
	}
	var table []Worth
	weight, baseline := map[string]float64{}, sampleOf(models, "")
	for _, run := range models[0] {
		if _, seen := weight[run.Without]; seen {
			continue
		}
		if s := sampleOf(models, run.Without); s != nil && len(s) == len(baseline) {
			table = append(table, s.worth(baseline))
			weight[run.Without] = table[len(table)-1].distanceTo(table[0])
		}
	}
	if len(table) > 0 {
		slices.SortStableFunc(table[1:], func(a, b Worth) int {
			return cmp.Or(cmp.Compare(weight[b.Without], weight[a.Without]), cmp.Compare(b.Changed, a.Changed))
		})
	}
	return table
}

// sample holds the runs without one rule, by seed and then by model.
type sample [][]Ablation

// sampleOf returns nil unless every model has the rule, under as many seeds.
func sampleOf(models [][]Ablation, rule string) (s sample) {
	for k, all := range models {
		runs := slices.DeleteFunc(slices.Clone(all), func(run Ablation) bool { return run.Without != rule })
		if k == 0 {
			s = make(sample, len(runs))
		}
		if len(runs) == 0 || len(runs) != len(s) {
			return nil
		}
		// Means of the gap closed compare only if they are over the same models.
		complete := !slices.ContainsFunc(all, func(run Ablation) bool { return math.IsNaN(run.GapClosed) })
		for seed, run := range runs {
			if !complete {
				run.GapClosed = math.NaN()
			}
			s[seed] = append(s[seed], run)
		}
	}
	return s
}

func (s sample) worth(baseline sample) Worth {
	w := Worth{
		Without: s[0][0].Without, Size: sizeMeasure().mean(s[0]), GapClosed: gapClosedMeasure().mean(s[0]),
		PrimalGap: primalGapMeasure().spread(s, baseline), DualGap: dualGapMeasure().spread(s, baseline),
		Nodes: nodesMeasure().spread(s, baseline), Seconds: secondsMeasure().spread(s, baseline),
	}
	for _, run := range s[0] {
		if run.Changed {
			w.Changed++
		}
	}
	// Unknown is presolve's "infeasible or unbounded".
	settled := []mip.Status{mip.Optimal, mip.Infeasible, mip.Unbounded, mip.Unknown}
	for _, run := range slices.Concat(s...) {
		if slices.Contains(settled, run.Status) {
			w.Solved++
		}
	}
	if w.Changed == 0 {
		w.Seconds.Significant = false // only the one presolve was timed anew
	}
	return w
}

// distanceTo leaves out the nodes: under a limit, fewer may mean a smaller tree or slower nodes.
func (w Worth) distanceTo(baseline Worth) float64 {
	distance := sizeMeasure().distance(w.Size, baseline.Size) + gapClosedMeasure().distance(w.GapClosed, baseline.GapClosed)
	add := func(m measure, s, from Spread) {
		if s.Significant {
			distance += m.distance(s.Mean, from.Mean)
		}
	}
	add(primalGapMeasure(), w.PrimalGap, baseline.PrimalGap)
	add(dualGapMeasure(), w.DualGap, baseline.DualGap)
	add(secondsMeasure(), w.Seconds, baseline.Seconds)
	return distance
}
