package command

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// untilSignal returns a context that an interrupt, SIGTERM or SIGHUP ends. A second interrupt or SIGTERM
// ends the program at once. A second SIGHUP does not, since one dropped connection may send two.
func untilSignal() (ctx context.Context, stop func()) {
	// A write to a closed pipe is to fail, not to end the program before its files are written.
	ending, survived := []os.Signal{os.Interrupt, syscall.SIGTERM}, []os.Signal{syscall.SIGPIPE}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		ending, survived = append(ending, syscall.SIGHUP), append(survived, syscall.SIGHUP)
	}
	signal.Notify(make(chan os.Signal, 1), survived...)
	ctx, stop = signal.NotifyContext(context.Background(), ending...)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func isBrokenPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// onlyBrokenPipes reports whether err, with all that are joined in it, says no more than that a reader has gone.
func onlyBrokenPipes(err error) bool {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return !slices.ContainsFunc(joined.Unwrap(), func(err error) bool { return !onlyBrokenPipes(err) })
	}
	return isBrokenPipe(err)
}
