package command

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/explain"
	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// linesShown is the most lines of one kind that are printed, and stemsShown the most stems. JSON and --output have all.
const linesShown, stemsShown = 25, 12

// iisReport describes an infeasible set, or says why there is none.
type iisReport struct {
	Status         string          `json:"status"`
	Minimal        bool            `json:"minimal"`
	Members        int             `json:"members"`
	Undecided      int             `json:"undecided"`
	Stopped        mip.Status      `json:"stopped,omitempty"`
	Rows           []iisRange      `json:"rows"`
	Stems          []explain.Stem  `json:"stems"`
	Bounds         []iisRange      `json:"bounds"`
	Integers       []string        `json:"integers"`
	Sets           []iisOrderedSet `json:"sets"`
	Indicators     []iisIndicator  `json:"indicators"`
	Semicontinuous []iisRange      `json:"semicontinuous"`
	Tests          int             `json:"tests"`
	Seconds        number          `json:"seconds"`
}

// iisRange is a row or column with those of its sides or bounds that are in the set. The others are infinite.
type iisRange struct {
	Name  string `json:"name"`
	Lower number `json:"lower"`
	Upper number `json:"upper"`
}

type iisOrderedSet struct {
	Name    string   `json:"name"`
	Order   int      `json:"order"`
	Columns []string `json:"columns"`
}

type iisIndicator struct {
	iisRange
	Binary string `json:"binary"`
	Value  int    `json:"value"`
}

func rangeOf(e explain.Ends) iisRange { return iisRange{e.Name, number(e.Lower), number(e.Upper)} }

// newIISReport describes a result for m, which may be nil if it has no set.
func newIISReport(m *mip.Model, result *iis.Result) *iisReport {
	g, name := explain.Group(m, result.Set), func(v mip.Var) string { return m.ColName(int(v)) }
	r := &iisReport{
		Status: result.Status.String(), Minimal: result.Model != nil && result.Undecided == 0,
		Members: len(result.Set), Undecided: result.Undecided, Stopped: result.Stopped, Tests: result.Tests,
		Rows: seq.Map(g.Rows, rangeOf), Stems: explain.Stems(seq.Map(g.Rows, func(e explain.Ends) string { return e.Name })),
		Bounds: seq.Map(g.Bounds, rangeOf), Integers: append([]string{}, g.Integers...),
		Sets: seq.Map(g.Sets, func(k int) iisOrderedSet {
			return iisOrderedSet{m.SOSName(k), m.SOS[k].Order, seq.Map(m.SOS[k].Members, name)}
		}),
		Indicators: seq.Map(g.Indicators, func(e explain.Ends) iisIndicator {
			return iisIndicator{rangeOf(e), name(m.Indicators[e.Index].If), m.Indicators[e.Index].Value}
		}),
		Semicontinuous: seq.Map(g.Semicontinuous, func(k int) iisRange {
			c := m.Semicontinuous[k]
			return iisRange{name(c.Var), number(c.Lower), number(c.Upper)}
		}),
	}
	if result.Status == mip.Optimal {
		r.Status = "feasible"
	}
	return r
}

func printIIS(c *cli.Context, m *mip.Model, result *iis.Result) {
	switch {
	case result.Status == mip.Optimal:
		printf(c, "The model is feasible, so it has no infeasible set.\n")
		return
	case result.Model == nil:
		printf(c, "It is not known whether the model is feasible: the status is %v.\n", result.Status)
		return
	case c.Bool("keep-bounds") || c.Bool("keep-integrality") || c.IsSet("keep-rows"):
		printf(c, "The model is infeasible. Beside what is kept, these constraints cannot all hold:\n")
	default:
		printf(c, "The model is infeasible. These constraints cannot all hold:\n")
	}
	for _, section := range explain.Group(m, result.Set).Sections() {
		printSection(c, section)
	}
	printf(c, "\n%s\n", explain.Verdict(result))
}

// printSection sums up a long section by the stems of its names, and prints its first lines.
func printSection(c *cli.Context, s explain.Section) {
	printf(c, "\n%s (%d)", s.Title, len(s.Lines))
	more := len(s.Lines) - linesShown
	if more > 0 {
		printf(c, ": %s", explain.List(seq.Map(explain.Stems(s.Names), explain.Stem.String), stemsShown))
	}
	printf(c, "\n  %s\n", strings.Join(s.Lines[:min(len(s.Lines), linesShown)], "\n  "))
	if more > 0 {
		printf(c, "  ... (%d more; --json and --output have all)\n", more)
	}
}
