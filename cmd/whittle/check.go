package main

import (
	"errors"
	"fmt"
	"math"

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
		Usage:     "check a solution against its model in exact arithmetic",
		ArgsUsage: "MODEL SOLUTION",
		Flags: []cli.Flag{
			&cli.Float64Flag{Name: "tolerance", Usage: "allow violations up to `T`", Value: mip.Tolerances{}.OrDefaults().Feasibility},
			&cli.BoolFlag{Name: "relaxation", Usage: "check against the LP relaxation"},
			quietFlag(), jsonFlag(), formatFlag(),
		},
		Action: runCheck,
	}
}

func runCheck(c *cli.Context) error {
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
	}
	if err := printCheck(c, &report); err != nil {
		return err
	}
	switch {
	case found.Bounds.Count > 0:
		return fmt.Errorf("the solution is infeasible; bounds: %v", report.Bounds)
	case found.Integrality.Count > 0:
		return fmt.Errorf("the solution is infeasible; integrality: %v", report.Integrality)
	case found.Rows.Count > 0:
		return fmt.Errorf("the solution is infeasible; rows: %v", report.Rows)
	case !report.ObjectiveAgrees:
		return fmt.Errorf("the solution claims the objective %.15g, but its value is %.15g", solution.Objective, found.Objective)
	}
	return nil
}

func printCheck(c *cli.Context, r *checkReport) error {
	if c.Bool("json") {
		return printJSON(c, r)
	}
	verdict := "feasible"
	if !r.Feasible {
		verdict = "infeasible"
	}
	printf(c, "solution     %s\nobjective    %.15g\n", verdict, r.Objective+0)
	printf(c, "bounds       %v\nintegrality  %v\nrows         %v\n", r.Bounds, r.Integrality, r.Rows)
	return nil
}
