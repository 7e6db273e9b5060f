package command

import (
	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a model in the format that OUT's name asks for: .mps, .lp or .nl, perhaps with .gz, .xz or .zst",
		ArgsUsage: "IN OUT",
		Flags: []cli.Flag{
			choiceFlag("to", "write `FORMAT` whatever the name; an OUT of - is standard output", formatChoices()...),
			&cli.Uint64Flag{Name: "shuffle", Usage: "put rows and columns in the random order that `SEED` picks", DefaultText: "keep the order"},
			&cli.BoolFlag{
				Name:  "portable",
				Usage: "write a minimisation whose constant is a fixed column, since CBC and GLPK misread others",
			},
			quietFlag(), formatFlag(),
		},
		Action: runConvert,
	}
}

func runConvert(c *cli.Context) error {
	if err := needArgs(c, 2, 2); err != nil {
		return err
	}
	in, out, options := c.Args().Get(0), c.Args().Get(1), writeOptions(c)
	options.Format = chosenFormat(c, "to")
	if out != "-" {
		if err := checkPaths([]string{in}, []string{out}); err != nil {
			return err
		}
		if err := checkModelName(out); err != nil && options.Format == miplib.Auto {
			return err
		}
	}
	model, err := loadModel(c.Context, c, in)
	if err != nil {
		return err
	}
	if c.IsSet("shuffle") {
		model = shuffled(model, c.Uint64("shuffle"))
	}
	if c.Bool("portable") {
		makePortable(c, model)
	}
	if out != "-" && !atomicfile.IsStream(out) {
		return miplib.WriteModel(c.Context, out, model, options)
	}
	// A pipe that nobody empties blocks for ever, and leaves no temporary file to remove.
	_, err = untilDone(c.Context, func() (struct{}, error) {
		if out == "-" {
			return struct{}{}, miplib.EncodeModel(c.Context, c.App.Writer, model, options)
		}
		return struct{}{}, miplib.WriteModel(c.Context, out, model, options)
	})
	return err
}

// makePortable rids a model that has names of what solvers read differently.
func makePortable(c *cli.Context, m *mip.Model) {
	if m.Offset != 0 {
		m.ColNames, m.Cost, m.Integer = append(m.ColNames, "objective_constant"), append(m.Cost, m.Offset), append(m.Integer, false)
		m.ColLower, m.ColUpper, m.Offset = append(m.ColLower, 1), append(m.ColUpper, 1), 0
		for len(m.Matrix.Start) <= m.NumCols() {
			m.Matrix.Start = append(m.Matrix.Start, int32(m.NumNonzeros()))
		}
	}
	if m.Sense == mip.Maximize {
		m.Sense = mip.Minimize
		for j := range m.Cost {
			m.Cost[j] *= -1
		}
		warnf(c, "the objective is negated, and so is its optimum")
	}
	if m.NumLogical() > 0 {
		warnf(c, "the file keeps the logical constraints (%v); GLPK reads none of them, and CBC no indicators", census.LogicalOf(m))
	}
}
