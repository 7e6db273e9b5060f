package command

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/miplib"
)

type auditSummary struct {
	Verdict   audit.Verdict `json:"status"`
	Models    int           `json:"models"`
	Undecided int           `json:"undecided"`
	Faults    int           `json:"faults"`
	Audits    []auditReport `json:"audits"`
	Seconds   float64       `json:"seconds"`
}

type auditReport struct {
	Model   string         `json:"model"`
	Verdict audit.Verdict  `json:"status"`
	Exact   bool           `json:"exact"`
	Checks  []auditCheck   `json:"checks"`
	Rules   []auditFiring  `json:"rules"`
	Faults  []auditedFault `json:"faults"`
	Doubts  []string       `json:"doubts"`
}

type auditCheck struct {
	Rule      string        `json:"rule"`
	Steps     int           `json:"steps"`
	Reference audit.Verdict `json:"reference"`
	Optimum   audit.Verdict `json:"optimum"`
}

type auditFiring struct {
	Rule   string `json:"name"`
	Models int    `json:"models"`
	Steps  int    `json:"steps"`
}

type auditedFault struct {
	Rule    string    `json:"rule"`
	Found   faultCase `json:"found"`
	Shrunk  faultCase `json:"shrunk"`
	File    string    `json:"file"`
	Command string    `json:"command"`
}

type faultCase struct {
	Model        string   `json:"model"`
	Rows         int      `json:"rows"`
	Columns      int      `json:"columns"`
	Step         int      `json:"step"`
	MayBeEarlier bool     `json:"may_be_earlier"`
	StepRows     []string `json:"step_rows"`
	StepColumns  []string `json:"step_columns"`
	Edits        []string `json:"edits"`
	Symptom      string   `json:"symptom"`
}

func describeCase(c audit.Case) faultCase {
	return faultCase{
		c.Model.Name, c.Model.NumRows(), c.Model.NumCols(), c.Step, c.MayBeEarlier,
		append([]string{}, c.Rows...), append([]string{}, c.Columns...), append([]string{}, c.Edits...), c.Symptom,
	}
}

// add takes in one audit, writes its shrunk models, and unless JSON is wanted prints it.
func (s *auditSummary) add(c *cli.Context, model string, report *audit.Report) error {
	s.Models, s.Undecided, s.Faults = s.Models+report.Models, s.Undecided+report.Undecided, s.Faults+len(report.Faults)
	r := auditReport{model, report.Verdict(), report.Exact, []auditCheck{}, []auditFiring{}, []auditedFault{}, append([]string{}, report.Doubts...)}
	if s.Verdict != audit.Failed && r.Verdict != audit.Passed {
		s.Verdict = r.Verdict
	}
	for _, check := range report.Checks {
		check.Rule = cmp.Or(check.Rule, "all")
		r.Checks = append(r.Checks, auditCheck(check))
	}
	for _, firing := range report.Rules {
		r.Rules = append(r.Rules, auditFiring(firing))
	}
	text := c.App.Writer
	if c.Bool("json") {
		text = io.Discard
	}
	r.print(text, c.NArg() > 1)
	for _, f := range report.Faults {
		fmt.Fprintf(text, "\n%v\n", f)
		file, command, err := saveFault(c.String("output"), f)
		if err != nil {
			return err
		}
		fmt.Fprintf(text, "to see it again: %s\n", command)
		r.Faults = append(r.Faults, auditedFault{f.Rule, describeCase(f.Found), describeCase(f.Shrunk), file, command})
	}
	s.Audits = append(s.Audits, r)
	return nil
}

func (r *auditReport) print(w io.Writer, brief bool) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	switch {
	case brief:
		r.printLine(w)
		return
	case len(r.Checks) > 0:
		fmt.Fprintln(table, "rule\tsteps\treference\toptimum")
		for _, check := range r.Checks {
			if check.Steps > 0 || check.Reference != audit.Passed || check.Rule == "all" {
				fmt.Fprintf(table, "%s\t%d\t%v\t%v\n", check.Rule, check.Steps, check.Reference, check.Optimum)
			}
		}
	case len(r.Rules) > 0:
		fmt.Fprintln(table, "rule\tfired in models\tsteps")
		for _, f := range r.Rules {
			fmt.Fprintf(table, "%s\t%d\t%d\n", f.Rule, f.Models, f.Steps)
		}
	}
	_ = table.Flush() // the writer keeps its error
	var idle []string
	for _, f := range r.Rules {
		if f.Models == 0 && len(r.Checks) > 0 {
			idle = append(idle, f.Rule)
		}
	}
	if idle != nil {
		fmt.Fprintf(w, "never fired, and so not tested: %s\n", strings.Join(idle, ", "))
	}
	for _, doubt := range r.Doubts {
		fmt.Fprintf(w, "undecided: %s\n", doubt)
	}
}

// printLine sums up a model among several.
func (r *auditReport) printLine(w io.Writer) {
	var runs, steps, carried, compared int
	for _, check := range r.Checks {
		if check.Steps == 0 && check.Reference == audit.Passed {
			continue
		}
		runs, steps = runs+1, steps+check.Steps
		if check.Reference == audit.Passed {
			carried++
		}
		if check.Optimum == audit.Passed {
			compared++
		}
	}
	fmt.Fprintf(w, "%-24s %-9v  %6d steps in %2d runs; reference kept in %2d, optimum confirmed in %2d\n",
		miplib.InstanceName(r.Model), r.Verdict, steps, runs, carried, compared)
}

// finish prints the totals. It returns an error if there is a fault.
func (s *auditSummary) finish(c *cli.Context) (err error) {
	if c.Bool("json") {
		err = printJSON(c, s)
	} else {
		printf(c, "\n%v: %s, %d undecided, %s, %.2f s\n", s.Verdict, counted(s.Models, "model"), s.Undecided, counted(s.Faults, "fault"), s.Seconds)
	}
	if err == nil && s.Faults > 0 {
		err = fmt.Errorf("the audit found %s", counted(s.Faults, "fault"))
	}
	return err
}
