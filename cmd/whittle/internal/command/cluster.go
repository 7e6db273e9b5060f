package command

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/cluster"
)

// clusterFlags returns --cluster, with the given usage, and the flags for NATS's
// credentials and TLS. Their variables are those of NATS's own tools.
func clusterFlags(usage string) []cli.Flag {
	file := func(name, variable, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, EnvVars: []string{variable}, TakesFile: true}
	}
	return []cli.Flag{
		&cli.StringFlag{Name: "cluster", Usage: usage},
		file("nats-creds", "NATS_CREDS", "sign in to the server with the credentials in `FILE`"),
		file("nats-ca", "NATS_CA", "trust the certificate authority in `FILE`"),
		file("nats-cert", "NATS_CERT", "show the server the certificate in `FILE`"),
		file("nats-key", "NATS_KEY", "take that certificate's key from `FILE`"),
	}
}

// clusterConfig takes secrets from the variables of NATS's own tools. They have no flags, which other users could see.
func clusterConfig(c *cli.Context, url string) (cluster.Config, error) {
	build, err := buildID(version(), os.Executable)
	if err != nil {
		return cluster.Config{}, fmt.Errorf("cannot tell this build from others, as a cluster must: %w", err)
	}
	return cluster.Config{
		URL: url, Version: build,
		User: os.Getenv("NATS_USER"), Password: os.Getenv("NATS_PASSWORD"), Token: os.Getenv("NATS_TOKEN"),
		Credentials: c.String("nats-creds"), RootCA: c.String("nats-ca"), Certificate: c.String("nats-cert"), Key: c.String("nats-key"),
		Log: func(message string) { fmt.Fprintln(progressWriter(c), "cluster:", message) },
	}, nil
}

func jobLoader(c *cli.Context) cluster.Loader {
	return func(job []byte) (cluster.Searcher, error) { return bnb.NewWorker(job, c.Int("threads")) }
}

// clusterError tells the user's mistakes from the server's failures.
func clusterError(err error) error {
	if errors.Is(err, cluster.ErrConfig) {
		return badInputError{err}
	}
	return err
}

// connectCluster returns the cluster for a solve, and a function that removes the solve's job from it.
func connectCluster(ctx context.Context, c *cli.Context, url string) (coordinator *cluster.Coordinator, leave func(), err error) {
	config, err := clusterConfig(c, url)
	if err != nil {
		return nil, nil, err
	}
	if coordinator, err = cluster.Connect(ctx, config, jobLoader(c)); err != nil {
		return nil, nil, clusterError(err)
	}
	return coordinator, func() {
		if err := coordinator.Close(ctx); err != nil {
			warnf(c, "the job stays on the server until a worker removes it: %v", err)
		}
	}, nil
}
