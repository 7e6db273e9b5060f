package command

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/cmd/whittle/internal/bench"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// sameBound is the relative difference up to which two root bounds count as equal.
const sameBound = 1e-6

type ablationReport struct {
	Seeds int               `json:"seeds"`
	Rules []ablationSummary `json:"rules"`
	Runs  []ablationRun     `json:"runs"`
}

// ablationSummary is a set's means with one rule left out.
type ablationSummary struct {
	Without   string         `json:"without"`
	Models    int            `json:"models"`
	Changed   int            `json:"changed"`
	Solved    int            `json:"solved"`
	Size      number         `json:"size"`
	GapClosed number         `json:"gap_closed"`
	Weaker    int            `json:"root_bounds_weaker"`
	Stronger  int            `json:"root_bounds_stronger"`
	PrimalGap number         `json:"primal_gap"`
	DualGap   number         `json:"dual_gap"`
	Nodes     number         `json:"nodes"`
	Seconds   number         `json:"seconds"`
	Spread    ablationSpread `json:"spread"`
}

type ablationSpread struct {
	PrimalGap seedSpread `json:"primal_gap"`
	DualGap   seedSpread `json:"dual_gap"`
	Nodes     seedSpread `json:"nodes"`
	Seconds   seedSpread `json:"seconds"`
}

type seedSpread struct {
	Deviation   number `json:"deviation"`
	Significant bool   `json:"significant"`
}

type ablationRun struct {
	Model           string     `json:"model"`
	Without         string     `json:"without"`
	Seed            uint64     `json:"seed"`
	Changed         bool       `json:"changed"`
	PresolveStopped bool       `json:"presolve_stopped"`
	Rows            int        `json:"rows"`
	Columns         int        `json:"columns"`
	Nonzeros        int        `json:"nonzeros"`
	RootBound       number     `json:"root_bound"`
	GapClosed       number     `json:"gap_closed"`
	Status          mip.Status `json:"status"`
	Objective       number     `json:"objective"`
	Bound           number     `json:"bound"`
	PrimalGap       number     `json:"primal_gap"`
	DualGap         number     `json:"dual_gap"`
	Nodes           int64      `json:"nodes"`
	Seconds         float64    `json:"seconds"`
}

// ablatedModel is a model's runs, of which the first has all rules.
type ablatedModel struct {
	name  string
	sense mip.Sense
	runs  []audit.Ablation
}

func runAblation(c *cli.Context, options audit.Options) error {
	if c.IsSet("time-limit") && duration(c, "time-limit") == 0 {
		return badInputf("--time-limit 0 leaves --ablate nothing to measure")
	}
	var models []ablatedModel
	for k, path := range c.Args().Slice() {
		fmt.Fprintf(progressWriter(c), "%d of %d: %s\n", k+1, c.NArg(), path)
		model, err := ablateFile(c, path, options)
		if c.Context.Err() != nil {
			break // the means are over whole models only
		}
		if err != nil {
			return err
		}
		models = append(models, model)
	}
	report := newAblationReport(models, options.Seeds)
	switch {
	case c.Bool("json"):
		return printJSON(c, report)
	case c.Bool("csv"):
		return report.printCSV(c.App.Writer)
	}
	return report.printTable(c.App.Writer)
}

func ablateFile(c *cli.Context, path string, options audit.Options) (ablatedModel, error) {
	model, err := loadModel(c.Context, c, path)
	if err != nil {
		return ablatedModel{}, err
	}
	if options.BestKnown, err = listedObjective(c.Context, path); err != nil {
		return ablatedModel{}, err
	}
	runs, err := audit.Ablate(c.Context, model, duration(c, "time-limit"), options)
	return ablatedModel{miplib.InstanceName(path), model.Sense, runs}, err
}

// listedObjective returns what the .solu files beside a model give for it, or nil.
func listedObjective(ctx context.Context, arg string) (*float64, error) {
	path, err := findModel(arg)
	if err != nil || path == "-" {
		return nil, err
	}
	listed, err := bench.ReferenceOf(ctx, path)
	if err != nil || !(math.Abs(listed.Objective) < mip.Infinity) {
		return nil, err
	}
	return &listed.Objective, nil
}

// newAblationReport lists the rules, and each model's runs, with those that matter first.
func newAblationReport(models []ablatedModel, seeds int) ablationReport {
	report := ablationReport{Seeds: seeds, Rules: []ablationSummary{}, Runs: []ablationRun{}}
	table := audit.Summarize(seq.Map(models, func(m ablatedModel) []audit.Ablation { return m.runs })...)
	for _, worth := range table {
		report.Rules = append(report.Rules, newAblationSummary(worth, models))
	}
	for _, model := range models {
		for _, worth := range table {
			for _, run := range model.without(worth.Without) {
				report.Runs = append(report.Runs, newAblationRun(model.name, run))
			}
		}
	}
	return report
}

// without returns the runs of one rule, a seed each.
func (m ablatedModel) without(rule string) []audit.Ablation {
	return slices.DeleteFunc(slices.Clone(m.runs), func(run audit.Ablation) bool { return run.Without != rule })
}

func newAblationSummary(w audit.Worth, models []ablatedModel) ablationSummary {
	spread := func(s audit.Spread) seedSpread { return seedSpread{number(s.Deviation), s.Significant} }
	summary := ablationSummary{
		Without: cmp.Or(w.Without, "none"), Models: len(models), Changed: w.Changed, Solved: w.Solved,
		Size: number(w.Size), GapClosed: number(w.GapClosed), PrimalGap: number(w.PrimalGap.Mean), DualGap: number(w.DualGap.Mean),
		Nodes: number(w.Nodes.Mean), Seconds: number(w.Seconds.Mean),
		Spread: ablationSpread{spread(w.PrimalGap), spread(w.DualGap), spread(w.Nodes), spread(w.Seconds)},
	}
	for _, m := range models {
		full, bound := m.runs[0].RootBound, m.without(w.Without)[0].RootBound
		switch loss := m.sense.Sign() * (full - bound) / max(1, math.Abs(full)); {
		case loss > sameBound:
			summary.Weaker++
		case loss < -sameBound:
			summary.Stronger++
		}
	}
	return summary
}

func newAblationRun(model string, a audit.Ablation) ablationRun {
	return ablationRun{
		Model: model, Without: cmp.Or(a.Without, "none"), Seed: a.Seed, Changed: a.Changed, PresolveStopped: a.PresolveStopped,
		Rows: a.Rows, Columns: a.Columns, Nonzeros: a.Nonzeros, RootBound: number(a.RootBound), GapClosed: number(a.GapClosed),
		Status: a.Status, Objective: number(a.Objective), Bound: number(a.Bound), PrimalGap: number(a.PrimalGap), DualGap: number(a.DualGap),
		Nodes: a.Nodes, Seconds: (a.PresolveTime + a.SearchTime).Seconds(),
	}
}
