package cbc

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/whittle/whittle/mip"
)

const (
	// CBC takes a time or an objective from this size as none at all.
	endlessSeconds, endlessObjective = 1e9, 1e50
	// threadModes is where CBC's count of threads starts again, to choose how they work.
	threadModes = 100
)

// settings are the parameters that have an effect.
type settings struct {
	timeLimit                time.Duration // negative for none
	tolerances               mip.Tolerances
	cutoff                   float64 // NaN for none
	nodeLimit, solutionLimit int64   // 0 for none
	threads                  int
	seed                     uint64
	noPresolve, noPreprocess bool
	skip                     []string
	direction                string // "" for the model's own
	start, priorities        string // files
	zeroTolerance            float64
	noSets                   bool
	printing                 string
	quiet                    bool
}

// defaults are CBC's: one thread, and no relative gap.
func defaults() settings {
	return settings{timeLimit: -1, tolerances: mip.Tolerances{RelativeGap: -1}, cutoff: math.NaN(), threads: 1, printing: "normal"}
}

func parameterWords() []word {
	const most = math.MaxInt32
	return []word{
		number("sec(onds)", -1, math.Inf(1), func(s *settings, v float64) {
			if s.timeLimit = -1; v < endlessSeconds {
				s.timeLimit = time.Duration(v * float64(time.Second))
			}
		}),
		number("ratio(Gap)", 0, math.MaxFloat64, func(s *settings, v float64) { s.tolerances.RelativeGap = gap(v) }),
		number("allow(ableGap)", 0, math.MaxFloat64, func(s *settings, v float64) { s.tolerances.AbsoluteGap = v }),
		number("cuto(ff)", math.Inf(-1), math.Inf(1), func(s *settings, v float64) {
			if s.cutoff = v; math.Abs(v) >= mip.Infinity {
				s.cutoff = math.NaN()
			}
		}),
		number("integerT(olerance)", 0, 0.5, func(s *settings, v float64) { s.tolerances.Integrality = tolerance(v) }),
		number("primalT(olerance)", 0, 1, func(s *settings, v float64) {
			s.tolerances.Primal = tolerance(v)
			s.tolerances.Feasibility = max(v, mip.Tolerances{}.OrDefaults().Feasibility)
		}),
		number("dualT(olerance)", 0, 1, func(s *settings, v float64) { s.tolerances.Dual = tolerance(v) }),
		// CBC's 0 nodes are the root alone.
		number("maxN(odes)", -1, math.Inf(1), func(s *settings, v float64) { s.nodeLimit = int64(min(max(v, 1), most)) }),
		number("maxSo(lutions)", 1, math.Inf(1), func(s *settings, v float64) { s.solutionLimit = int64(min(v, most)) }),
		number("thread(s)", -threadModes, most, func(s *settings, v float64) { s.threads = max(int(v)%threadModes, 1) }),
		number("randomS(eed)", -1, most, func(s *settings, v float64) { s.seed = uint64(max(v, 0)) }),
		number("randomC(bcSeed)", -1, most, func(s *settings, v float64) { s.seed = uint64(max(v, 0)) }),
		number("log(Level)", -most, most, func(s *settings, v float64) { s.quiet = v == 0 }),
		keyword("direction", "min(imize) max(imize) zero", func(s *settings, v string) { s.direction = v }),
		keyword("printi(ngOptions)", "normal integer rows all csv", func(s *settings, v string) { s.printing = v }),
		{"timeM(ode)", parameter, (*session).setTimeMode},
		{startWord, file, func(s *session, path string) error { s.start = path; return nil }},
		{prioritiesWord, file, func(s *session, path string) error { s.priorities = path; return nil }},
		onOff("presolve", func(s *settings, off bool) { s.noPresolve = off }),
		{"preprocess", parameter, (*session).setPreprocess},
		techniques("cuts(OnOff)", "implied-bound", "clique", "one-machine", "network", "aggregation", "gomory", "zero-half"),
		techniques("gomory(Cuts)", "gomory"),
		techniques("clique(Cuts)", "clique"),
		techniques("zero(HalfCuts)", "zero-half"),
		techniques("feas(ibilityPump)", "pump"),
		techniques("Rens", "rens"),
		techniques("Rins", "rins"),
	}
}

func (s *session) setTimeMode(text string) error {
	switch {
	case matches("cpu", text):
		s.log.printf("Whittle ignores timeMode cpu: the limit is on elapsed time")
	case !matches("elapsed", text):
		return usageErrorf("timeMode is %q; it must be one of cpu, elapsed", text)
	}
	return nil
}

func (s *session) setPreprocess(text string) error {
	if matches("save", text) || matches("stop(aftersaving)", text) { // both promise a file
		return unsupported("preprocess " + text)
	}
	s.noPreprocess = strings.EqualFold(text, "off")
	return nil
}

// gap turns CBC's gap of 0 into the one that asks for none.
func gap(v float64) float64 { return cmp.Or(v, -1) }

// tolerance raises one that is below round-off; CBC takes them down to 1e-20.
func tolerance(v float64) float64 { return max(v, mip.Tolerances{}.OrDefaults().Zero) }

func number(spelling string, least, most float64, set func(*settings, float64)) word {
	return word{spelling, parameter, func(s *session, text string) error {
		value, err := strconv.ParseFloat(text, 64)
		switch {
		case err != nil || math.IsNaN(value):
			return usageErrorf("%s is %q; it must be a number", fullName(spelling), text)
		case value < least:
			return usageErrorf("%s is %s; it must be at least %g", fullName(spelling), text, least)
		case value > most:
			return usageErrorf("%s is %s; it must be at most %g", fullName(spelling), text, most)
		}
		set(&s.settings, value)
		return nil
	}}
}

func keyword(spelling, choices string, set func(*settings, string)) word {
	return word{spelling, parameter, func(s *session, text string) error {
		var names []string
		for choice := range strings.FieldsSeq(choices) {
			if matches(choice, text) {
				set(&s.settings, fullName(choice))
				return nil
			}
			names = append(names, fullName(choice))
		}
		return usageErrorf("%s is %q; it must be one of %s", fullName(spelling), text, strings.Join(names, ", "))
	}}
}

// onOff takes each of CBC's many ways to be on, such as root and forceOn, as on.
func onOff(spelling string, set func(s *settings, off bool)) word {
	return word{spelling, parameter, func(s *session, text string) error {
		set(&s.settings, strings.EqualFold(text, "off"))
		return nil
	}}
}

func techniques(spelling string, names ...string) word {
	return onOff(spelling, func(s *settings, off bool) {
		s.skip = slices.DeleteFunc(s.skip, func(name string) bool { return slices.Contains(names, name) })
		if off {
			s.skip = append(s.skip, names...)
		}
	})
}
