package command

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

type postsolveReport struct {
	Feasible  bool   `json:"feasible"`
	Objective number `json:"objective"`
	Violation string `json:"violation,omitempty"`
	// Repaired says that the continuous columns were moved to make up for the file's few digits.
	Repaired bool `json:"repaired,omitempty"`
}

func postsolveCommand() *cli.Command {
	return &cli.Command{
		Name:      "postsolve",
		Usage:     "map a solution of a reduced model back to the original",
		ArgsUsage: "RECORD SOLUTION",
		Flags: append(dualsFlags(),
			fileFlag("solution", "write the original model's solution to `FILE`"),
			quietFlag(), jsonFlag(),
		),
		Action: runPostsolve,
	}
}

func runPostsolve(c *cli.Context) error {
	if err := needArgs(c, 2, 2); err != nil {
		return err
	}
	if err := checkOutputs(c, "solution", "duals", "table"); err != nil {
		return err
	}
	record, err := loadRecord(c, c.Args().Get(0))
	if err != nil {
		return err
	}
	reduced, err := loadReducedSolution(c, c.Args().Get(1), record)
	if err != nil {
		return err
	}
	original := record.Original()
	x, err := restoreValues(record, reduced)
	if err != nil {
		return badInputError{err}
	}
	report := postsolveReport{Feasible: true}
	if violation := mip.Check(original, x, mip.Tolerances{}); violation != nil {
		if repaired := repairDigits(c.Context, record, reduced, x); repaired != nil {
			x, report.Repaired = repaired, true
			warnf(c, "%s has too few digits for the check (%v); the integers were kept and the continuous columns repaired",
				c.Args().Get(1), violation)
		} else {
			report.Feasible, report.Violation = false, violation.Error()
		}
	}
	report.Objective = number(original.Objective(x))
	if err := printPostsolve(c, report); err != nil {
		return err
	}
	if c.IsSet("solution") {
		if err := miplib.WriteSolution(c.String("solution"), original, &mip.Solution{Values: x, Objective: float64(report.Objective)}); err != nil {
			return err
		}
	}
	if !report.Feasible {
		return fmt.Errorf("the point is infeasible in the original model (%s), by more than its digits explain: %s may solve another model",
			report.Violation, c.Args().Get(1))
	}
	return writeFixedDuals(c.Context, c, original, &mip.Solution{Values: x})
}

func loadRecord(c *cli.Context, path string) (*presolve.Record, error) {
	reader := c.App.Reader
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, badInputError{err}
		}
		defer file.Close()
		reader = file
	}
	record, err := untilDone(c.Context, func() (*presolve.Record, error) { return presolve.ReadRecord(reader) })
	if err != nil && c.Context.Err() == nil {
		return nil, badInputf("%s: %v", path, err)
	}
	return record, err
}

// loadReducedSolution reads values by the names of the reduced model.
func loadReducedSolution(c *cli.Context, path string, record *presolve.Record) ([]float64, error) {
	cols, rows := record.Names()
	names := &mip.Model{ColNames: cols, RowNames: rows, Cost: make([]float64, len(cols)), RowLower: make([]float64, len(rows))}
	solution, err := loadSolution(c.Context, c, path, names)
	switch {
	case errors.Is(err, miplib.ErrNoSolution) && len(cols)+len(rows) == 0:
		return nil, nil // HiGHS says so of the empty model, whose one point is the empty one
	case errors.Is(err, miplib.ErrNoSolution):
		return nil, fmt.Errorf("%s: %w", path, miplib.ErrNoSolution)
	case err != nil:
		return nil, err
	}
	return solution.Values, nil
}

// restoreValues prefers exact integers, and keeps the solver's own values if rounding spoils the point.
func restoreValues(record *presolve.Record, reduced []float64) ([]float64, error) {
	original, rounded := record.Original(), slices.Clone(reduced)
	tolerance := mip.Tolerances{}.OrDefaults().Integrality
	for k, j := range record.Columns() {
		if whole := math.Round(reduced[k]); original.Integer[j] && math.Abs(whole-reduced[k]) <= tolerance {
			rounded[k] = whole
		}
	}
	if x, err := record.Values(rounded); err == nil && mip.Check(original, x, mip.Tolerances{}) == nil {
		return x, nil
	}
	return record.Values(reduced)
}

func printPostsolve(c *cli.Context, r postsolveReport) error {
	if c.Bool("json") {
		return printJSON(c, r)
	}
	verdict := "feasible"
	if !r.Feasible {
		verdict = "infeasible"
	}
	printf(c, "solution   %s\nobjective  %.15g\n", verdict, r.Objective)
	return nil
}
