package command

import (
	"context"
	"errors"
	"math"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/web"
)

const (
	defaultListen = "127.0.0.1:8642"
	// defaultMaxSize, in megabytes, takes models of some ten million nonzeros.
	defaultMaxSize = 512
	// defaultJobs lets a short job run beside a long search.
	defaultJobs = 2
	// A connection gets headerTime to say what it wants, and is closed after idleTime of silence.
	headerTime, idleTime = 10 * time.Second, 2 * time.Minute
	// shutdownTime is what downloads get to end after Ctrl-C.
	shutdownTime = 2 * time.Second
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "serve a local page on which to look at, presolve and solve models",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "listen", Usage: "listen on `ADDR`, as HOST:PORT; the port 0 picks a free one", Value: defaultListen},
			countFlag("max-size", "refuse a model of more than `MEGABYTES`, packed or unpacked", defaultMaxSize),
			countFlag("jobs", "run up to `N` jobs at a time", defaultJobs),
			countFlag("threads", "give each job up to `N` threads", defaultThreads()),
			quietFlag(),
		},
		Action: runServe,
	}
}

func runServe(c *cli.Context) error {
	if c.Args().Present() {
		return badInputf("serve takes no file; drop the model on its page")
	}
	host, _, err := net.SplitHostPort(c.String("listen"))
	if err != nil {
		return badInputf("--listen is %q; it must be HOST:PORT, such as %s", c.String("listen"), defaultListen)
	}
	listener, err := net.Listen("tcp", c.String("listen"))
	if err != nil {
		return badInputf("%v; --listen chooses another address", err)
	}
	defer listener.Close()
	page, err := web.New(c.Context, web.Options{
		Host: host, MaxBytes: min(int64(c.Int("max-size")), math.MaxInt32) * web.Megabyte,
		Jobs: c.Int("jobs"), Threads: c.Int("threads"), Version: c.App.Version,
	})
	if err != nil {
		return err
	}
	defer page.Close()
	announce(c, listener.Addr().(*net.TCPAddr))
	return serveUntilDone(c.Context, listener, page)
}

func announce(c *cli.Context, address *net.TCPAddr) {
	host := address.IP.String()
	if address.IP.IsUnspecified() {
		host = "localhost"
	}
	if !address.IP.IsLoopback() {
		warnf(c, "whoever can reach %v can use the page: it has no password and no encryption", address)
	}
	printf(c, "http://%s/\n", net.JoinHostPort(host, strconv.Itoa(address.Port)))
}

func serveUntilDone(ctx context.Context, listener net.Listener, page http.Handler) error {
	server := &http.Server{Handler: page, ReadHeaderTimeout: headerTime, IdleTimeout: idleTime}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return errors.Join(err, server.Close())
	case <-ctx.Done():
	}
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTime)
	defer cancel()
	if server.Shutdown(patience) != nil {
		return server.Close()
	}
	return nil
}
