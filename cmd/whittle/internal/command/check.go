package command

import (
	"errors"
	"fmt"
	"math"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/exact"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

type checkReport struct {
	Feasible         bool            `json:"feasible"`
	Objective        number          `json:"objective"`
	ClaimedObjective number          `json:"claimed_objective"`
	ObjectiveAgrees  bool            `json:"objective_agrees"`
	Bounds           violationReport `json:"bounds"`
	Integrality      violationReport `json:"integrality"`
	Rows             violationReport `json:"rows"`
	Sets             violationReport `json:"sets"`
	Indicators       violationReport `json:"indicators"`
	Semicontinuous   violationReport `json:"semicontinuous"`
}

type violationReport struct {
	Violated int    `json:"violated"`
	Largest  number `json:"largest"`
	At       string `json:"at,omitempty"`
}

func describeViolation(v exact.Violation) violationReport {
	return violationReport{v.Count, number(v.Amount), v.Name}
}

func (v violationReport) String() string {
	switch {
	case v.Violated > 0:
		return fmt.Sprintf("%d violated, the worst by %.6g at %s", v.Violated, v.Largest, v.At)
	case v.At != "":
		return fmt.Sprintf("met within the tolerance, off by at most %.3g at %s", v.Largest, v.At)
	default:
		return "met exactly"
	}
}

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "check a solution, or a proof, against its model in exact arithmetic",
		ArgsUsage: "MODEL [SOLUTION]",
		Flags: []cli.Flag{
			fileFlag("proof", "check instead the VIPR certificate in `FILE`"),
			&cli.Float64Flag{Name: "tolerance", Usage: "allow violations up to `T`", Value: mip.Tolerances{}.OrDefaults().Feasibility},
			&cli.BoolFlag{Name: "relaxation", Usage: "check against the LP relaxation, which lacks integrality and logical constraints"},
			quietFlag(), jsonFlag(), formatFlag(),
		},
		Action: runCheck,
	}
}

func runCheck(c *cli.Context) error {
	if c.IsSet("proof") {
		return runCheckProof(c)
	}
	if err := needArgs(c, 2, 2); err != nil {
		return err
	}
	tolerance := c.Float64("tolerance")
	if !(tolerance >= 0) || math.IsInf(tolerance, 1) {
		return badInputf("--tolerance is %v; it must be a finite number, 0 or more", tolerance)
	}
	model, err := loadModel(c.Context, c, c.Args().Get(0))
	if err != nil {
		return err
	}
	if c.Bool("relaxation") {
		model = model.Relaxation()
	}
	solution, err := loadSolution(c.Context, c, c.Args().Get(1), model)
	if errors.Is(err, miplib.ErrNoSolution) {
		return fmt.Errorf("%s: %w", c.Args().Get(1), miplib.ErrNoSolution) // a sound file, but a failed check
	}
	if err != nil {
		return err
	}
	found, err := exact.Check(c.Context, model, solution, tolerance)
	if err != nil {
		return err
	}
	report := checkReport{
		Feasible: found.Feasible(), ObjectiveAgrees: found.ObjectiveAgrees,
		Objective: number(found.Objective), ClaimedObjective: number(solution.Objective),
		Bounds: describeViolation(found.Bounds), Integrality: describeViolation(found.Integrality), Rows: describeViolation(found.Rows),
		Sets: describeViolation(found.Sets), Indicators: describeViolation(found.Indicators), Semicontinuous: describeViolation(found.Semicontinuous),
	}
	if err := printCheck(c, &report, model); err != nil {
		return err
	}
	return report.fault(model)
}

// checkedKind is a kind of condition, and how it is met.
type checkedKind struct {
	label string
	violationReport
}

// kinds leaves out the kinds of logical constraint that m lacks.
func (r *checkReport) kinds(m *mip.Model) []checkedKind {
	kinds := []checkedKind{{"bounds", r.Bounds}, {"integrality", r.Integrality}, {"rows", r.Rows}}
	if len(m.SOS) > 0 {
		kinds = append(kinds, checkedKind{"sets", r.Sets})
	}
	if len(m.Indicators) > 0 {
		kinds = append(kinds, checkedKind{"indicators", r.Indicators})
	}
	if len(m.Semicontinuous) > 0 {
		kinds = append(kinds, checkedKind{"semicontinuous", r.Semicontinuous})
	}
	return kinds
}

// fault returns the first reason why the check fails, or nil.
func (r *checkReport) fault(m *mip.Model) error {
	for _, kind := range r.kinds(m) {
		if kind.Violated > 0 {
			return fmt.Errorf("the solution is infeasible; %s: %v", kind.label, kind.violationReport)
		}
	}
	if !r.ObjectiveAgrees {
		return fmt.Errorf("the solution claims the objective %.15g, but its value is %.15g", r.ClaimedObjective, r.Objective)
	}
	return nil
}

func printCheck(c *cli.Context, r *checkReport, m *mip.Model) error {
	if c.Bool("json") {
		return printJSON(c, r)
	}
	verdict := "feasible"
	if !r.Feasible {
		verdict = "infeasible"
	}
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "solution\t%s\nobjective\t%.15g\n", verdict, r.Objective+0)
	for _, kind := range r.kinds(m) {
		fmt.Fprintf(w, "%s\t%v\n", kind.label, kind.violationReport)
	}
	return w.Flush()
}
