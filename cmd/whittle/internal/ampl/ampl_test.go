package ampl

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

type environment map[string]string

func (e environment) lookup(name string) (string, bool) {
	value, found := e[name]
	return value, found
}

func TestRecognize(t *testing.T) {
	for line, want := range map[string]string{
		"a.nl -AMPL": "a.nl", "solve -AMPL x=1": "solve", "-s a": "a", "a.nl -s": "a.nl",
		"": "", "-s": "", "solve a.nl": "", "a.mps -s 5 -solve": "", "a.nl": "",
	} {
		if call, ok := Recognize(strings.Fields("whittle "+line), environment{}.lookup); ok != (want != "") || call.Stub != want {
			t.Errorf("%q: %v, %v", line, call, ok)
		}
	}
}

func TestFlags(t *testing.T) {
	options := []Option{{Name: "time-limit"}, {Name: "gap"}, {Name: "threads"}, {Name: "log"}, {Name: "verbose", Switch: true}}
	pyomoCBC := environment{"cbc_options": "printingOptions=all"}
	for _, test := range []struct {
		words string
		env   environment
		want  string
	}{
		{"TimeLimit=5 mipgap 0.1 verbose threads = 2", nil, "[--time-limit=5 --gap=0.1 --verbose=true --threads=2] []"},
		{"verbose= gap= 1 verbose 0 outlev=0 presolve=on wantsol=1 threads=0", nil, "[--verbose=true --gap=1 --verbose=false --quiet=true --no-presolve=false] []"},
		{"cuts/max-rounds=2 feastol=1e-8", nil, "[--set=cuts/max-rounds=2 --set=tolerances/feasibility=1e-8] []"},
		{"gap=3", environment{"whittle_options": "gap=1 log='a b'", "w_options": "gap=2"}, "[--gap=1 --log=a b --gap=2 --gap=3] []"},
		{"-sec 9 -timeMode elapsed -log 5 ratioG=0.1 cuts=off thread=0", pyomoCBC,
			"[--gap=0 --threads=1 --time-limit=9 --quiet=false --gap=0.1 --threads=1] [cuts]"},
		{"maximize=", pyomoCBC, `no option "maximize"`},
		{"direction=max", pyomoCBC, `no option "direction"`},
		{"cuts=off", environment{"cbc_options": "x", "/bin/w_options": ""}, `no option "cuts"`},
		{"thread=2", nil, "did you mean threads"},
		{"gap threads=2", nil, "gap needs a value"},
		{"verbose=2", nil, "must be 0 or 1"},
		{"", environment{"whittle_options": "log='a"}, "whittle_options: a quote is not closed"},
	} {
		call, _ := Recognize(strings.Fields("/bin/w a -AMPL "+test.words), test.env.lookup)
		flags, ignored, err := call.Flags(options, test.env.lookup)
		got := fmt.Sprint(flags, ignored)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%q: got %s, want %s", test.words, got, test.want)
		}
	}
}

func TestEncode(t *testing.T) {
	m := &mip.Model{Cost: []float64{1, 1}, RowLower: []float64{0}}
	solution := &mip.Solution{Objective: 3, Values: []float64{0.1, math.Copysign(0, -1)}, Duals: []float64{2}, ReducedCosts: []float64{0, 4}}
	for want, answer := range map[string]Answer{
		"Whittle: time limit, feasible solution; objective 3; bound 1|5 nodes, 0 iterations||Options|3|1|1|0|1|1|2|2|2|0.1|0|objno 0 402|" +
			"suffix 4 2 3 0 0|rc|0 0|1 4|": {
			Result: &bnb.Result{Status: mip.TimeLimit, Solution: solution, Bound: 1, Gap: 1, Nodes: 5}, Objective: 1, ReducedCosts: true,
		},
		"Whittle: infeasible problem||Options|5|0|3|0|1|0|2|0|1e-05|objno 1 200|": {
			Result: &bnb.Result{Status: mip.Infeasible}, Objective: 2, Extras: miplib.NLExtras{Options: []string{"0", "3", "0"}, Tolerance: "1e-05"},
		},
	} {
		var text strings.Builder
		answer.Model = m
		if err := answer.Encode(&text); err != nil || text.String() != strings.ReplaceAll(want, "|", "\n") {
			t.Errorf("%v:\n%s", err, &text)
		}
	}
}

func TestOnlyAnOptimumIsCalledSolved(t *testing.T) {
	for status := mip.Unknown; status <= mip.SolutionLimit; status++ {
		if e := endingOf(status); (e.with < 200) != (status == mip.Optimal) || e.without < 200 {
			t.Errorf("%v: %v", status, e)
		}
	}
}
