// Whittle presolves and solves mixed-integer linear programs.
// "whittle help" lists its commands, and docs/commands.md describes them.
package main

import (
	"os"

	"github.com/urfave/cli/v2"
)

func main() { os.Exit(run(os.Args)) }

// commands lists the commands in the order in which help shows them.
func commands() []*cli.Command {
	return []*cli.Command{
		solveCommand(),
		relaxCommand(),
		presolveCommand(),
		postsolveCommand(),
		checkCommand(),
		statsCommand(),
		convertCommand(),
		benchCommand(),
	}
}
