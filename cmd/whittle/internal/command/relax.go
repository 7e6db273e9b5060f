package command

import (
	"context"
	"errors"
	"fmt"
	"math"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// relaxReport describes the relaxation of one model.
type relaxReport struct {
	File           string       `json:"file"`
	Status         mip.Status   `json:"status"`
	Objective      number       `json:"objective"`
	LPIterations   int64        `json:"lp_iterations"`
	IPMIterations  int64        `json:"ipm_iterations"`
	PDLPIterations int64        `json:"pdlp_iterations"`
	IPMStalled     bool         `json:"ipm_stalled"`
	Work           int64        `json:"work"`
	XFeas          number       `json:"xfeas"`
	ZFeas          number       `json:"zfeas"`
	SigF           number       `json:"sigf"`
	Condition      number       `json:"condition"`
	Seconds        number       `json:"seconds"`
	Relaxed        relaxedParts `json:"relaxed"`
}

// relaxedParts counts what the model has and its relaxation lacks.
type relaxedParts struct {
	Integers int            `json:"integers"`
	Logical  census.Logical `json:"logical"`
}

func (r relaxedParts) String() string {
	if r.Integers == 0 {
		return r.Logical.String()
	}
	return fmt.Sprintf("%v, the integrality of %s", r.Logical, counted(r.Integers, "column"))
}

func relaxCommand() *cli.Command {
	return &cli.Command{
		Name:      "relax",
		Usage:     "solve a model's linear relaxation; the time limit is for each model",
		ArgsUsage: "MODEL...",
		Flags: solverFlags(append(dualsFlags(),
			choiceFlag("method", "solve by `METHOD`", "auto", "dual", "primal", "ipm", "pdlp"),
			fileFlag("solution", "write the optimal values to `FILE`"),
			fileFlag("ranges", "write how far each cost and side may move to `FILE`, as CSV"),
			fileFlag("basis", "write the optimal basis to `FILE`, in MPS's format"),
			fileFlag("start-basis", "start from the basis in `FILE`, which may be of the model before a change"),
			&cli.BoolFlag{Name: "no-presolve", Usage: "solve the model as it is"},
			&cli.BoolFlag{Name: "no-crossover", Usage: "leave an interior solution as it is"},
		)...),
		Action: runRelax,
	}
}

func runRelax(c *cli.Context) error {
	options, err := relaxOptions(c)
	if err != nil {
		return err
	}
	var reports []relaxReport
	for _, path := range c.Args().Slice() {
		report, err := relaxModel(c, path, options)
		if err != nil {
			return err
		}
		if reports = append(reports, report); c.Context.Err() != nil {
			break
		}
	}
	switch {
	case c.Bool("json") && c.NArg() == 1:
		return printJSON(c, reports[0])
	case c.Bool("json"):
		return printJSON(c, map[string][]relaxReport{"models": reports})
	case c.NArg() == 1:
		return printRelax(c, &reports[0])
	default:
		return printRelaxTable(c, reports)
	}
}

// relaxOptions checks the arguments and flags and turns them into options.
func relaxOptions(c *cli.Context) (lp.Options, error) {
	options := lp.Options{
		Seed: c.Uint64("seed"), Threads: c.Int("threads"), NoPresolve: c.Bool("no-presolve"), NoCrossover: c.Bool("no-crossover"),
	}
	if err := needArgs(c, 1, -1); err != nil {
		return options, err
	}
	if err := options.Method.UnmarshalText([]byte(c.String("method"))); err != nil {
		return options, badInputError{err}
	}
	outputs := []string{"solution", "duals", "table", "ranges", "basis"}
	for _, flag := range append(outputs, "start-basis") {
		if c.IsSet(flag) && c.NArg() > 1 {
			return options, badInputf("--%s takes one model, not %d", flag, c.NArg())
		}
	}
	for _, flag := range []string{"basis", "ranges"} {
		if c.IsSet(flag) && options.NoCrossover {
			return options, badInputf("--%s needs the crossover; leave out --no-crossover", flag)
		}
	}
	if c.IsSet("start-basis") && options.Method > lp.Primal {
		return options, badInputf("--start-basis needs a simplex method, not --method %v", options.Method)
	}
	return options, checkOutputs(c, outputs...)
}

func relaxModel(c *cli.Context, path string, options lp.Options) (relaxReport, error) {
	started, unknown := time.Now(), number(math.NaN())
	report := relaxReport{File: path, Objective: unknown, XFeas: unknown, ZFeas: unknown, SigF: unknown, Condition: unknown}
	ctx, cancel := limitedContext(c)
	defer cancel()
	model, result, err := loadAndRelax(ctx, c, path, options)
	if err != nil {
		return report, err
	}
	if model != nil {
		report.Relaxed = relaxedParts{model.NumIntegers(), census.LogicalOf(model)}
	}
	report.Status, report.Work = result.Status, result.Work
	report.LPIterations, report.IPMIterations = result.SimplexIterations, result.InteriorIterations
	report.PDLPIterations, report.IPMStalled = result.FirstOrderIterations, result.InteriorStalled
	if result.Status == mip.Optimal {
		setPhase(c, "measuring the accuracy")
		accuracy, err := lp.Measure(ctx, model, result.Solution)
		if err != nil {
			return report, err
		}
		report.Objective, report.Condition = number(result.Solution.Objective), number(accuracy.Condition)
		report.XFeas, report.ZFeas, report.SigF = number(accuracy.Primal), number(accuracy.Dual), number(accuracy.Figures)
	}
	report.Seconds = number(time.Since(started).Seconds())
	setPhase(c, "writing")
	return report, writeRelaxation(ctx, c, model, result)
}

func loadAndRelax(ctx context.Context, c *cli.Context, path string, options lp.Options) (*mip.Model, *lp.Result, error) {
	model, err := loadModel(ctx, c, path)
	if err == nil && c.IsSet("start-basis") {
		options.StartBasis, err = untilDone(ctx, func() (*mip.Basis, error) {
			return miplib.ReadBasis(ctx, c.String("start-basis"), model, readOptions(c))
		})
	}
	if status := halt.Status(ctx); err != nil && status != mip.Unknown {
		return nil, &lp.Result{Status: status}, nil
	}
	if err != nil {
		return nil, nil, err
	}
	warnOfRanges(c, model.Relaxation())
	setPhase(c, "solving")
	result, err := lp.Solve(ctx, model, options)
	return model, result, err
}

// writeRelaxation writes the files asked for, and warns of those for which there is nothing to write.
func writeRelaxation(ctx context.Context, c *cli.Context, model *mip.Model, result *lp.Result) (err error) {
	solution, reason := result.Solution, "the status is "+result.Status.String()
	if result.Status != mip.Optimal && result.Status != mip.Infeasible {
		warnUnwritten(c, reason, "solution")
	} else if c.IsSet("solution") {
		err = miplib.WriteSolution(c.String("solution"), model, solution)
	}
	if result.Status != mip.Optimal {
		warnUnwritten(c, reason, "duals", "table", "ranges", "basis")
		return err
	}
	if c.IsSet("basis") {
		err = errors.Join(err, miplib.WriteBasis(c.String("basis"), model, solution.Basis))
	}
	return errors.Join(err, writeDuals(c, model, solution), writeRanges(ctx, c, model, solution.Basis))
}

func printRelax(c *cli.Context, r *relaxReport) error {
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "status\t%v\n", r.Status)
	if r.Relaxed.Logical.Total() > 0 {
		fmt.Fprintf(w, "relaxed\t%v\n", r.Relaxed)
	}
	if r.Status == mip.Optimal {
		fmt.Fprintf(w, "objective\t%s\n", r.Objective.shown("%.12g"))
		fmt.Fprintf(w, "accuracy\tXFEAS %s, ZFEAS %s, SIGF %s\n", r.XFeas.shown("%.1e"), r.ZFeas.shown("%.1e"), r.SigF.shown("%.0f"))
		fmt.Fprintf(w, "condition\t%s\n", r.Condition.shown("%.1e"))
	}
	method, iterations := "interior-point", fmt.Sprint(r.IPMIterations, " interior point")
	if r.PDLPIterations > 0 {
		method, iterations = "first-order", fmt.Sprint(r.PDLPIterations, " first-order")
	}
	if r.IPMStalled {
		fmt.Fprintf(w, "note\tthe %s method stalled and the simplex method took over\n", method)
	}
	fmt.Fprintf(w, "iterations\t%d simplex, %s\n", r.LPIterations, iterations)
	fmt.Fprintf(w, "seconds\t%.3f\n", r.Seconds)
	return w.Flush()
}

func printRelaxTable(c *cli.Context, reports []relaxReport) error {
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(w, "status\tobjective\tsimplex\tipm\tXFEAS\tZFEAS\tSIGF\tcondition\tseconds\t  model")
	for k := range reports {
		r, note := &reports[k], ""
		if r.IPMStalled {
			note = " (the interior point stalled)"
		}
		if r.Relaxed.Logical.Total() > 0 {
			note += fmt.Sprintf(" (relaxed: %v)", r.Relaxed)
		}
		fmt.Fprintf(w, "%v\t%s\t%d\t%d\t%s\t%s\t%s\t%s\t%.3f\t  %s%s\n", r.Status, r.Objective.shown("%.12g"), r.LPIterations, r.IPMIterations,
			r.XFeas.shown("%.1e"), r.ZFeas.shown("%.1e"), r.SigF.shown("%.0f"), r.Condition.shown("%.1e"), r.Seconds, r.File, note)
	}
	return w.Flush()
}
