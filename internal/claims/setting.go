package claims

import (
	"fmt"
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
}

// settings returns the four settings of a model: each mix of presolve and heuristics.
// The first is the default on half of the models.
func settings(seed uint64) []Setting {
	d := dice{rand.New(rand.NewPCG(seed, 2))}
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
	}
	return all
}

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
	add(s.StopAfter > 0, "resumed")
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
	add(s.StopAfter > 0, "--checkpoint "+file+".checkpoint")
	integral := fmt.Sprintf("%s --node-limit %d", command, NodeLimit)
	if s.StopAfter > 0 {
		return fmt.Sprintf("%s --node-limit %d\n%s", command, s.StopAfter, integral)
	}
	return integral
}
