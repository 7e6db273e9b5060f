package command

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// shownRows is how many rows of a proof of infeasibility the text report names.
const shownRows = 20

type presolveReport struct {
	Status string `json:"status"`
	// Stopped is the status that cut presolve short, if any.
	Stopped          string          `json:"stopped,omitempty"`
	Before           *modelSize      `json:"before"`
	After            *modelSize      `json:"after"`
	Objective        *number         `json:"objective,omitempty"`
	Rules            []ruleReport    `json:"rules"`
	InfeasibleRows   []string        `json:"infeasible_rows,omitempty"`
	InfeasibleColumn string          `json:"infeasible_column,omitempty"`
	Explanation      []explainedEdit `json:"explanation,omitzero"`
	Seconds          float64         `json:"seconds"`
}

type ruleReport struct {
	Name         string  `json:"name"`
	Calls        int     `json:"calls"`
	Rows         int     `json:"rows"`
	Columns      int     `json:"columns"`
	Nonzeros     int     `json:"nonzeros"`
	Bounds       int     `json:"bounds"`
	Sides        int     `json:"sides"`
	Coefficients int     `json:"coefficients"`
	Seconds      float64 `json:"seconds"`
}

type explainedEdit struct {
	Rule string `json:"rule"`
	Text string `json:"text"`
}

func describePresolve(model *mip.Model, result *presolve.Result, elapsed time.Duration) *presolveReport {
	report := &presolveReport{
		Status: result.Status.String(), Before: sizeOfModel(model), After: sizeOfModel(result.Model),
		Rules: []ruleReport{}, Seconds: elapsed.Seconds(),
	}
	if result.Status == presolve.Solved {
		report.Objective = (*number)(&result.Model.Offset)
	}
	for _, r := range result.Rules {
		report.Rules = append(report.Rules, ruleReport{
			r.Name, r.Calls, r.Rows, r.Columns, r.Nonzeros, r.Bounds, r.Sides, r.Coefficients, r.Time.Seconds(),
		})
	}
	for _, i := range result.InfeasibleRows {
		report.InfeasibleRows = append(report.InfeasibleRows, model.RowName(int(i)))
	}
	if result.InfeasibleColumn >= 0 {
		report.InfeasibleColumn = model.ColName(int(result.InfeasibleColumn))
	}
	return report
}

func explainNames(result *presolve.Result, patterns []string) ([]explainedEdit, error) {
	story, err := result.ExplainMatching(patterns...)
	if err != nil {
		return nil, badInputf("--explain: %v", err)
	}
	edits := make([]explainedEdit, len(story))
	for k, edit := range story {
		edits[k] = explainedEdit(edit)
	}
	return edits, nil
}

func printPresolve(c *cli.Context, r *presolveReport) error {
	if c.Bool("json") {
		return printJSON(c, r)
	}
	if err := printRuleTable(c, r.Rules); err != nil {
		return err
	}
	printf(c, "status     %s\n", r.Status)
	if r.Stopped != "" {
		printf(c, "stopped    %s\n", r.Stopped)
	}
	if r.Before == nil {
		return nil
	}
	printf(c, "before     %v\n", r.Before)
	if r.Status == presolve.Reduced.String() {
		printf(c, "after      %v\n", r.After)
	}
	if r.Objective != nil {
		printf(c, "objective  %.15g\n", *r.Objective)
	}
	if r.InfeasibleColumn != "" {
		printf(c, "column     %s\n", r.InfeasibleColumn)
	}
	if n := len(r.InfeasibleRows); n > shownRows {
		printf(c, "rows       %s and %d more (--json lists all)\n", strings.Join(r.InfeasibleRows[:shownRows], ", "), n-shownRows)
	} else if n > 0 {
		printf(c, "rows       %s\n", strings.Join(r.InfeasibleRows, ", "))
	}
	printf(c, "seconds    %.3f\n", r.Seconds)
	if c.IsSet("explain") {
		printExplanation(c, r.Explanation)
	}
	return nil
}

// printRuleTable shows the rules that were called.
func printRuleTable(c *cli.Context, rules []ruleReport) error {
	if len(rules) == 0 || c.IsSet("explain") {
		return nil
	}
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(w, "calls\trows\tcolumns\tnonzeros\tbounds\tsides\tcoefficients\tseconds\t  rule")
	for _, r := range rules {
		if r.Calls > 0 {
			fmt.Fprintf(w, "%d\t%d\t%d\t%d\t%d\t%d\t%d\t%.3f\t  %s\n",
				r.Calls, r.Rows, r.Columns, r.Nonzeros, r.Bounds, r.Sides, r.Coefficients, r.Seconds, r.Name)
		}
	}
	fmt.Fprintln(w)
	return w.Flush()
}

func printExplanation(c *cli.Context, edits []explainedEdit) {
	printf(c, "\n")
	if len(edits) == 0 {
		printf(c, "no rule removed or tightened %s\n", strings.Join(c.StringSlice("explain"), " or "))
	}
	for _, edit := range edits {
		printf(c, "%s: %s\n", edit.Rule, edit.Text)
	}
}
