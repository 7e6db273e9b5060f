package command

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
)

// example is a command line, without the program's name, and what it does.
type example struct{ line, does string }

// examples returns those of a command, or for "" those of the whole program.
func examples(command string) []example {
	return map[string][]example{
		"": {
			{"solve model.mps --solution best.sol", "solve a model and keep the solution"},
			{"get air05", "download a MIPLIB model, to use by name"},
			{"help solve", "see a command's flags and examples"},
		},
		"solve": {
			{"solve model.mps --solution best.sol", "solve, and keep the solution"},
			{"solve air05 --time-limit 5m --gap 0.01", "stop after 5 minutes or within 1%"},
			{"solve air05 --emphasis feasibility --set cuts/max-rounds=5 --log run.log", "steer the search, and keep its log"},
			{"solve model.lp --start old.sol --json", "start from a solution, and report for a script"},
			{"solve model.lp --pool 10 --pool-output plans", "find the ten best solutions"},
			{"solve model.mps --proof model.vipr", "prove the answer in exact arithmetic"},
		},
		"relax": {
			{"relax model.mps --duals prices.txt", "solve without integrality, and keep the duals"},
			{"relax model.mps --ranges ranges.csv", "see how far each cost and side may move"},
			{"relax a.mps b.mps --method ipm", "set several models in a table"},
		},
		"presolve": {
			{"presolve model.mps --output small.mps --record small.record", "reduce for another solver"},
			{"presolve model.mps --explain x12", "see what became of a column"},
			{"presolve --list", "list the rules"},
		},
		"postsolve": {{"postsolve small.record small.sol --solution best.sol", "undo a presolve"}},
		"check": {
			{"check model.mps best.sol", "exit with 1 unless the solution holds"},
			{"check model.mps best.sol --tolerance 0", "allow no violation at all"},
			{"check model.mps --proof model.vipr", "exit with 1 unless the proof holds"},
		},
		"audit": {
			{"audit model.mps", "look for a reduction that loses the optimum"},
			{"audit --random 1000", "do so on small random models"},
			{"audit --ablate *.mps --time-limit 20", "show what each rule is worth"},
		},
		"iis": {
			{"iis model.lp", "find rows and bounds that contradict each other"},
			{"iis model.lp --output conflict.lp", "keep them as a model"},
			{"iis model.lp --repair --keep-bounds", "find the least change of the rows that makes it feasible"},
		},
		"parameters": {
			{"parameters", "list them; edit a copy for solve --parameters"},
		},
		"stats": {
			{"stats model.mps", "describe a model"},
			{"stats a.mps b.mps --ordering", "compare sizes and Cholesky factors"},
		},
		"convert": {
			{"convert model.lp model.mps.gz", "change the format, and compress"},
			{"convert model.mps - --to lp", "read a model on the screen"},
		},
		"bench": {
			{"bench models --peer highs,cbc --save before.json", "run a folder beside two other solvers"},
			{"bench --compare before.json after.json", "compare two saved runs"},
		},
		"get": {
			{"get air05 mas74", "download two models"},
			{"get --list", "see what the cache holds"},
		},
		"serve": {
			{"serve", "serve the page to this machine alone"},
			{"serve --listen 127.0.0.1:9000", "choose the port"},
		},
		"worker": {{"worker --cluster nats://127.0.0.1:4222", "help each solve that names the same --cluster"}},
		"cbc": {
			{"cbc model.mps -sec 60 -solve -solution out.sol", "solve, and write CBC's solution file"},
			{"model.mps -max -solve", "the word cbc may be left out"},
		},
		amplName: {
			{"model.nl -AMPL time-limit=60 gap=0.01", "solve, and write model.sol"},
			{"-=", "list the options"},
		},
		"completion": {
			{"completion bash > ~/.local/share/bash-completion/completions/whittle", "install for bash"},
			{`completion zsh > "${fpath[1]}/_whittle"`, "for zsh"},
			{"completion fish > ~/.config/fish/completions/whittle.fish", "for fish"},
		},
		"help": {{"help solve", "the same as whittle solve --help"}},
	}[command]
}

func helpCommand() *cli.Command {
	return &cli.Command{
		Name: "help", Usage: "show the commands, or one command's flags and examples", ArgsUsage: "[COMMAND]",
		Action: func(c *cli.Context) error {
			if err := needArgs(c, 0, 1); err != nil {
				return err
			}
			if !c.Args().Present() {
				return showCommands(c.App.Writer, c.App)
			}
			command := c.App.Command(c.Args().First())
			if command == nil {
				return unknownCommand(c.App, c.Args().First())
			}
			return showCommand(c.App.Writer, command)
		},
	}
}

func showCommands(out io.Writer, app *cli.App) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "whittle: %s\n\n%s\n  whittle COMMAND [flags] FILE...\n", app.Usage, bold.paint(out, "USAGE"))
	fmt.Fprint(w, "  whittle STUB.nl -AMPL [KEY=VALUE...]\n  whittle --version\n")
	fmt.Fprintf(w, "\n%s\n", bold.paint(out, "COMMANDS"))
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "  %s\t%s\n", command.Name, command.Usage)
	}
	showExamples(w, out, "")
	return w.Flush()
}

func showCommand(out io.Writer, command *cli.Command) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "whittle %s: %s\n\n%s\n  %s\n", command.Name, command.Usage, bold.paint(out, "USAGE"), usageLine(command))
	if command.Description != "" {
		fmt.Fprintf(w, "\n%s\n", command.Description)
	}
	if flags := command.VisibleFlags(); len(flags) > 0 {
		fmt.Fprintf(w, "\n%s\n", bold.paint(out, "FLAGS"))
		for _, flag := range flags {
			name, usage, _ := strings.Cut(flag.String(), "\t")
			fmt.Fprintf(w, "  %s\t%s\n", name, wrapped(strings.TrimSuffix(usage, " (default: false)")))
		}
	}
	showExamples(w, out, command.Name)
	return w.Flush()
}

func showExamples(w, out io.Writer, command string) {
	fmt.Fprintf(w, "\n%s\n", bold.paint(out, "EXAMPLES"))
	for _, e := range examples(command) {
		fmt.Fprintf(w, "  # %s\n  whittle %s\n", e.does, e.line)
	}
}

// usageWidth fits a flag's description beside the longest flag on a screen of 100 columns.
const usageWidth = 68

// wrapped breaks the second cell of a table's row over several rows.
func wrapped(text string) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < usageWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n\t")
}

func usageLine(command *cli.Command) string {
	line := "whittle " + command.Name
	if len(command.VisibleFlags()) > 0 {
		line += " [flags]"
	}
	return strings.TrimSpace(line + " " + command.ArgsUsage)
}

func unknownCommand(app *cli.App, name string) error {
	var names []string
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
	}
	hint := suggest.Hint(name, names)
	if hint == "" && strings.Contains(name, ".") {
		hint = " (did you mean whittle solve " + name + "?)"
	}
	return badInputf("%q is not a command%s; see whittle help", name, hint)
}

// version is the module's, which Go takes from the tag or the commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// showVersion always gives a number first, which Pyomo takes for the solver's.
func showVersion(out io.Writer, app *cli.App) {
	own := app.Version
	if !strings.HasPrefix(own, "v") {
		own = "v0.0.0 " + own
	}
	fmt.Fprintf(out, "whittle version %s, %s, %s/%s\n", own, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
