package command

import (
	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/cluster"
)

func workerCommand() *cli.Command {
	return &cli.Command{
		Name:  "worker",
		Usage: "search subtrees for solve --cluster, one job after another",
		Flags: append(clusterFlags("take work from the NATS server at `URL`"),
			threadsFlag(defaultThreads()), quietFlag()),
		Action: runWorker,
	}
}

func runWorker(c *cli.Context) error {
	if !c.IsSet("cluster") || c.Args().Present() {
		return badInputf("usage: %s --cluster URL [flags]", c.Command.HelpName)
	}
	config, err := clusterConfig(c, c.String("cluster"))
	if err != nil {
		return err
	}
	return clusterError(cluster.Serve(c.Context, config, jobLoader(c)))
}
