package claims

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/whittle/whittle/mip"
)

// NodeLimit is for every solve. Nearly all models take under a hundredth of it.
const NodeLimit = 20_000

// Setting is one way to run the solver.
type Setting struct {
	NoPresolve, NoHeuristics, NoGap, InteriorPoint bool
	Seed                                           uint64
	Threads                                        int
	// StopAfter, unless 0, is a node limit at which the solve stops, to go on from its checkpoint.
	StopAfter int64
	// StopAtWork, unless 0, and StopAtSolution stop it likewise: at a limit on work, or at its first incumbent.
	StopAtWork     float64
	StopAtSolution bool
	// With HasCutoff, the solve wants no solution worse than Cutoff, which the best point known just meets.
	HasCutoff bool
	Cutoff    float64
	// LongLP has the root treat its LP as a long one, with heuristics and a first-order method beside it.
	LongLP bool
	// Large has the model reordered and its first LP presolved, however small it is.
	Large bool
	// Scouts has a second thread work beside the root, however small the model is.
	Scouts bool
	// NoBigM leaves all logical constraints to branching.
	NoBigM bool
	// Emphasis is empty, or the value of --emphasis.
	Emphasis string
}

// settings returns the four settings of a model: each mix of presolve and heuristics.
// The first is the default on half of the models.
func settings(seed uint64) []Setting {
	d, controls := dice{rand.New(rand.NewPCG(seed, 2))}, dice{rand.New(rand.NewPCG(seed, 3))}
	sizes := dice{rand.New(rand.NewPCG(seed, 4))}
	all := []Setting{{}, {NoPresolve: true}, {NoHeuristics: true}, {NoPresolve: true, NoHeuristics: true}}
	for k := range all {
		s := &all[k]
		s.Threads = 1
		if k == 0 && d.oneIn(2) {
			continue
		}
		s.NoGap, s.Seed, s.InteriorPoint = !d.oneIn(3), d.Uint64N(4), d.oneIn(10)
		if d.oneIn(8) {
			s.Threads = 2
		}
		if d.oneIn(6) {
			s.StopAfter = 1 + d.Int64N(5)
		}
		s.drawControls(controls)
		s.Large = sizes.oneIn(3)
	}
	return all
}

func (s *Setting) drawControls(d dice) {
	// These models take from about 1e-5 units of work to 1e-2.
	const leastWork, decades = 1e-6, 3
	switch {
	case s.StopAfter > 0:
	case d.oneIn(5):
		s.StopAtWork = leastWork * math.Pow(10, decades*d.Float64())
	case d.oneIn(10):
		s.StopAtSolution = true
	}
	s.HasCutoff = d.oneIn(6)
	if d.oneIn(3) {
		s.Emphasis = [...]string{"feasibility", "bound", "numerics"}[d.IntN(3)]
	}
	s.LongLP, s.NoBigM = d.oneIn(3), d.oneIn(2)
	s.Scouts = s.Threads > 1 && !d.oneIn(4)
}

// Stops reports whether the solve stops once, and goes on from its checkpoint.
func (s Setting) Stops() bool { return s.StopAfter > 0 || s.StopAtWork > 0 || s.StopAtSolution }

// Tolerances returns what to give the solver.
func (s Setting) Tolerances() mip.Tolerances {
	if s.NoGap {
		return mip.Tolerances{RelativeGap: -1}
	}
	return mip.Tolerances{}
}

func (s Setting) gap() Gap {
	if s.NoGap {
		return Gap{}
	}
	defaults := mip.Tolerances{}.OrDefaults()
	return Gap{defaults.RelativeGap, defaults.AbsoluteGap}
}

// labels names the ways in which the setting differs from the default.
func (s Setting) labels() []string {
	var labels []string
	add := func(applies bool, label string) {
		if applies {
			labels = append(labels, label)
		}
	}
	add(s.NoPresolve, "no presolve")
	add(s.NoHeuristics, "no heuristics")
	add(s.NoGap, "gap 0")
	add(s.InteriorPoint, "interior point")
	add(s.Threads > 1, "two threads")
	add(s.Scouts, "scouts")
	add(s.Stops(), "resumed")
	add(s.StopAtWork > 0, "work limit")
	add(s.HasCutoff, "cutoff")
	add(s.LongLP, "long LP")
	add(s.Large, "as a large model")
	add(s.NoBigM, "no big M")
	add(s.Emphasis != "", "emphasis "+s.Emphasis)
	add(labels == nil, "default")
	return labels
}

func (s Setting) String() string { return strings.Join(s.labels(), ", ") }

// Commands returns the command lines that repeat the solve on the model in a file.
func (s Setting) Commands(file string, heuristics []string) string {
	command := fmt.Sprintf("whittle solve %s --threads %d --seed %d", file, s.Threads, s.Seed)
	add := func(applies bool, flags string) {
		if applies {
			command += " " + flags
		}
	}
	add(s.NoPresolve, "--no-presolve")
	add(s.NoGap, "--gap 0")
	add(s.InteriorPoint, "--node-lp ipm")
	add(s.NoHeuristics, "--skip "+strings.Join(heuristics, ","))
	add(s.HasCutoff, fmt.Sprint("--cutoff ", s.Cutoff))
	add(s.LongLP, "--set root/long-lp=0 --set root/beside-share=100")
	add(s.Large, "--set presolve/reorder-gain=0 --set root/presolve-rows=0")
	add(s.Scouts, "--set threads/scout-size=0")
	add(s.NoBigM, "--set presolve/max-big-m=0")
	add(s.Emphasis != "", "--emphasis "+s.Emphasis)
	add(s.Stops(), "--checkpoint "+file+".checkpoint")
	whole := fmt.Sprintf("%s --node-limit %d", command, NodeLimit)
	if !s.Stops() {
		return whole
	}
	add(true, fmt.Sprint("--node-limit ", cmp.Or(s.StopAfter, NodeLimit)))
	add(s.StopAtWork > 0, fmt.Sprint("--work-limit ", s.StopAtWork))
	add(s.StopAtSolution, "--solution-limit 1")
	return command + "\n" + whole
}
