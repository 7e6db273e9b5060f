package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/iis"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// iisTermsShown is the most terms of a row that are printed; --output has them all.
const iisTermsShown = 10

// iisReport describes an infeasible set, or says why there is none.
type iisReport struct {
	Status    string     `json:"status"`
	Minimal   bool       `json:"minimal"`
	Members   int        `json:"members"`
	Undecided int        `json:"undecided"`
	Stopped   mip.Status `json:"stopped,omitempty"`
	Rows      []iisRange `json:"rows"`
	Bounds    []iisRange `json:"bounds"`
	Integers  []string   `json:"integers"`
	iisLogical
	Tests   int    `json:"tests"`
	Seconds number `json:"seconds"`
}

// iisRange is a row or column with those of its sides or bounds that are in the set. The others are infinite.
type iisRange struct {
	Name  string `json:"name"`
	Lower number `json:"lower"`
	Upper number `json:"upper"`
}

// newIISReport takes the whole model, and that of the result's set or nil if there is none.
func newIISReport(result *iis.Result, whole, conflict *mip.Model) *iisReport {
	r := &iisReport{
		Status: result.Status.String(), Members: len(result.Set), Undecided: result.Undecided, Stopped: result.Stopped, Tests: result.Tests,
		Rows: []iisRange{}, Bounds: []iisRange{}, Integers: []string{}, iisLogical: newIISLogical(&mip.Model{}),
	}
	if result.Status == mip.Optimal {
		r.Status = "feasible"
	}
	if conflict == nil {
		return r
	}
	r.Minimal, r.iisLogical = result.Undecided == 0, newIISLogical(conflict)
	for i, name := range conflict.RowNames {
		r.Rows = append(r.Rows, iisRange{name, number(conflict.RowLower[i]), number(conflict.RowUpper[i])})
	}
	// In conflict an indicator makes its column binary, with no member to say so.
	members := result.Set.WithoutLogical().Model(whole)
	for j, name := range members.ColNames {
		if lower, upper := members.ColLower[j], members.ColUpper[j]; !math.IsInf(lower, 0) || !math.IsInf(upper, 0) {
			r.Bounds = append(r.Bounds, iisRange{name, number(lower), number(upper)})
		}
		if members.Integer[j] {
			r.Integers = append(r.Integers, name)
		}
	}
	return r
}

func printIIS(c *cli.Context, r *iisReport, conflict *mip.Model) {
	switch {
	case r.Status == "feasible":
		printf(c, "The model is feasible, so it has no infeasible set.\n")
		return
	case conflict == nil:
		printf(c, "It is not known whether the model is feasible: the status is %s.\n", r.Status)
		return
	}
	printf(c, "The model is infeasible. These constraints cannot all hold:\n")
	byRow := (*sparse.Matrix)(&conflict.Matrix).Transpose(conflict.NumRows())
	printIISSection(c, "rows", len(r.Rows), func(i int) string {
		columns, values := byRow.Line(i)
		return r.Rows[i].Name + ": " + r.Rows[i].around(iisTerms(conflict, columns, values))
	})
	printIISLogical(c, &r.iisLogical, conflict)
	printIISSection(c, "bounds", len(r.Bounds), func(k int) string { return r.Bounds[k].around(r.Bounds[k].Name) })
	printIISSection(c, "integers", len(r.Integers), func(k int) string { return r.Integers[k] })
	switch {
	case r.Minimal:
		printf(c, "\nThe set is minimal: without any one of its members, the rest can hold.\n")
	case r.Stopped != mip.Unknown:
		printf(c, "\nThe set may not be minimal: %d of its %d members were undecided at the end (%v).\n", r.Undecided, r.Members, r.Stopped)
	default:
		printf(c, "\nThe set may not be minimal: %d of its %d members were too hard to decide.\n", r.Undecided, r.Members)
	}
}

func printIISSection(c *cli.Context, title string, count int, line func(k int) string) {
	if count == 0 {
		return
	}
	var text strings.Builder
	for k := range count {
		text.WriteString("  " + line(k) + "\n")
	}
	printf(c, "\n%s (%d)\n%s", title, count, text.String())
}

// around puts an expression between the ends of the range.
func (r iisRange) around(expression string) string {
	switch lower, upper := float64(r.Lower)+0, float64(r.Upper)+0; {
	case lower == upper:
		return fmt.Sprintf("%s = %v", expression, lower)
	case math.IsInf(upper, 1):
		return fmt.Sprintf("%s >= %v", expression, lower)
	case math.IsInf(lower, -1):
		return fmt.Sprintf("%s <= %v", expression, upper)
	default:
		return fmt.Sprintf("%v <= %s <= %v", lower, expression, upper)
	}
}

func iisTerms(m *mip.Model, columns []int32, values []float64) string {
	if len(columns) == 0 {
		return "0"
	}
	var text strings.Builder
	for k, j := range columns[:min(len(columns), iisTermsShown)] {
		if values[k] < 0 {
			text.WriteString(" - ")
		} else {
			text.WriteString(" + ")
		}
		if size := math.Abs(values[k]); size != 1 {
			fmt.Fprintf(&text, "%v ", size)
		}
		text.WriteString(m.ColName(int(j)))
	}
	if more := len(columns) - iisTermsShown; more > 0 {
		fmt.Fprintf(&text, " + ... (%d more)", more)
	}
	return strings.TrimPrefix(text.String()[1:], "+ ")
}
