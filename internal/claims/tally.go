package claims

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/whittle/whittle/mip"
)

// Counts are numbers of solves. A solve with a fault counts as neither trouble nor a limit.
type Counts struct{ Solves, Faults, Trouble, Limits int }

func (c Counts) with(o Outcome) Counts {
	c.Solves++
	switch {
	case o.Fault != nil:
		c.Faults++
	case o.Status == mip.NumericalTrouble:
		c.Trouble++
	case o.Unfinished():
		c.Limits++
	}
	return c
}

// Unfinished reports whether the solve ended without an answer.
func (o Outcome) Unfinished() bool {
	return o.Status != mip.Optimal && o.Status != mip.Infeasible && o.Status != mip.Unbounded
}

// Tally counts the outcomes of a run.
type Tally struct {
	Total Counts
	// Wide counts the models with a finite range of 1e6 or more, and Faulty those with a fault.
	Models, Wide, Faulty int
	Kinds                map[Kind]int

	byFamily, bySetting map[string]Counts
}

func newTally() *Tally {
	return &Tally{Kinds: map[Kind]int{}, byFamily: map[string]Counts{}, bySetting: map[string]Counts{}}
}

func (t *Tally) add(c *Case, outcomes []Outcome) {
	t.Models++
	if slices.ContainsFunc(c.given.cols, column.isWide) {
		t.Wide++
	}
	if slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Fault != nil }) {
		t.Faulty++
	}
	for _, o := range outcomes {
		t.Total, t.byFamily[c.Family] = t.Total.with(o), t.byFamily[c.Family].with(o)
		for _, label := range o.Setting.labels() {
			t.bySetting[label] = t.bySetting[label].with(o)
		}
		if o.Fault != nil {
			t.Kinds[o.Fault.Kind]++
		}
	}
}

func (c column) isWide() bool { return c.upper-c.lower >= 1e6 && c.upper-c.lower < infinity }

// String returns the counts as a table. A solve counts under each part of its setting.
func (t *Tally) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%d models, %d with wide ranges, %d with a fault\n", t.Models, t.Wide, t.Faulty)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	line := func(name string, c Counts) {
		unfinished := 100 * float64(c.Trouble+c.Limits) / float64(max(c.Solves, 1))
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t%.3f%%\t\n", name, c.Solves, c.Faults, c.Trouble, c.Limits, unfinished)
	}
	fmt.Fprint(table, "\tsolves\tfaults\ttrouble\tlimits\tunfinished\t\n")
	for _, group := range []map[string]Counts{t.byFamily, t.bySetting} {
		for _, name := range slices.Sorted(maps.Keys(group)) {
			line(name, group[name])
		}
		fmt.Fprint(table, "\t\t\t\t\t\t\n")
	}
	line("all", t.Total)
	_ = table.Flush() // A strings.Builder never fails.
	for _, kind := range slices.Sorted(maps.Keys(t.Kinds)) {
		fmt.Fprintf(&text, "%s: %d\n", kind, t.Kinds[kind])
	}
	return text.String()
}
