package main

import "github.com/urfave/cli/v2"

// commands lists the commands in the order in which help shows them.
func commands() []*cli.Command {
	return []*cli.Command{
		solveCommand(),
		relaxCommand(),
		presolveCommand(),
		postsolveCommand(),
		checkCommand(),
		iisCommand(),
		auditCommand(),
		statsCommand(),
		convertCommand(),
		benchCommand(),
		getCommand(),
		serveCommand(),
		workerCommand(),
	}
}
