package command

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/explain"
	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// repairReport is the JSON of iis --repair.
type repairReport struct {
	Status    string           `json:"status"`
	Least     bool             `json:"least"`
	Violation number           `json:"violation"`
	Bound     number           `json:"bound"`
	Stopped   mip.Status       `json:"stopped,omitempty"`
	Changes   []explain.Change `json:"changes"`
	Seconds   number           `json:"seconds"`
}

// repairModel takes nil for a model that ctx has kept from being read.
func repairModel(ctx context.Context, c *cli.Context, model *mip.Model, options iis.Options, started time.Time) (err error) {
	repair := &iis.Repaired{Status: halt.Status(ctx), Violation: math.Inf(1)}
	if model != nil {
		setPhase(c, "looking for a repair")
		if repair, err = iis.Repair(ctx, model, options); err != nil {
			return err
		}
	}
	report := newRepairReport(model, repair)
	report.Seconds = number(time.Since(started).Seconds())
	if c.Bool("json") {
		err = printJSON(c, report)
	} else {
		printRepair(c, repair, report.Changes)
	}
	return errors.Join(err, saveIISOutput(c, repair.Model, report.Status))
}

func newRepairReport(model *mip.Model, repair *iis.Repaired) *repairReport {
	r := &repairReport{
		Status: repair.Status.String(), Least: repair.Status == mip.Optimal,
		Violation: number(repair.Violation), Bound: number(repair.Bound), Changes: explain.Changes(model, repair),
	}
	if repair.Status != mip.Optimal && repair.Status != mip.Infeasible {
		r.Stopped = repair.Status
	}
	switch {
	case repair.Model != nil && len(repair.Changes) == 0:
		r.Status = "feasible"
	case r.Least || repair.Bound > mip.Tolerances{}.OrDefaults().Feasibility:
		r.Status = mip.Infeasible.String()
	}
	return r
}

func printRepair(c *cli.Context, repair *iis.Repaired, changes []explain.Change) {
	printf(c, "%s\n", explain.RepairVerdict(repair))
	if len(changes) > 0 {
		printSection(c, explain.Section{
			Title: "changes", Lines: seq.Map(changes, explain.Change.String),
			Names: seq.Map(changes, func(change explain.Change) string { return change.Name }),
		})
	}
}
