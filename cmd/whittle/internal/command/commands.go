package command

import "github.com/urfave/cli/v2"

// commands lists the commands in the order in which help shows them.
func commands() []*cli.Command {
	return []*cli.Command{
		withLog(solveCommand()),
		withLog(relaxCommand()),
		withLog(presolveCommand()),
		postsolveCommand(),
		checkCommand(),
		withLog(iisCommand()),
		auditCommand(),
		statsCommand(),
		convertCommand(),
		parametersCommand(),
		benchCommand(),
		getCommand(),
		serveCommand(),
		workerCommand(),
	}
}
