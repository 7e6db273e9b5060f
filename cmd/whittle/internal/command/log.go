package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/heartbeat"
)

// maxSilence is how long the log of a running command goes without a line.
const maxSilence = 4 * time.Second

// runLog is where a long command says what it is doing: standard error, unless --quiet, and the file of --log.
// Its methods may be called from any goroutine. A failed write never stops the command.
type runLog struct {
	started time.Time
	tracker heartbeat.Tracker

	mu sync.Mutex
	// screen and file may be nil.
	screen   io.Writer
	file     *checkedWriter
	lastLine time.Time
	// beat prints the line that ends a silence.
	beat func(running string)
	// unread is called if the reader of standard error has gone.
	unread func()
}

func newRunLog(screen io.Writer, file *checkedWriter) *runLog {
	l := &runLog{started: time.Now(), lastLine: time.Now(), screen: screen, file: file, unread: func() {}}
	l.beat = func(running string) { fmt.Fprintf(l, "%.1fs  %s\n", time.Since(l.started).Seconds(), running) }
	return l
}

type logKey struct{}

// logOf returns the command's log, or nil if it is not one of the long ones.
func logOf(c *cli.Context) *runLog {
	log, _ := c.Context.Value(logKey{}).(*runLog)
	return log
}

// withLog gives a command --log, and a line whenever it has been silent for long.
func withLog(command *cli.Command) *cli.Command {
	action := command.Action
	command.Flags = append(command.Flags, fileFlag("log", "add the log and the result to `FILE`"))
	command.Action = func(c *cli.Context) error {
		if !c.IsSet("log") {
			return runLogged(c, action, nil)
		}
		if err := checkOutputs(c, "log"); err != nil {
			return err
		}
		file, err := os.OpenFile(c.String("log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
		if err != nil {
			return badInputError{err}
		}
		checked := &checkedWriter{Writer: file}
		if err = runLogged(c, action, checked); err != nil && !onlyBrokenPipes(err) {
			fmt.Fprintln(checked, "whittle:", err)
		}
		return errors.Join(err, checked.err, file.Close())
	}
	return command
}

// runLogged runs an action with a log, whose file may be nil.
func runLogged(c *cli.Context, action cli.ActionFunc, file *checkedWriter) error {
	log := newRunLog(c.App.ErrWriter, file)
	if c.Bool("quiet") {
		log.screen = nil
	}
	if file != nil {
		c.App.Writer = resultWriter{log, c.App.Writer}
	}
	ctx, cancel := context.WithCancel(context.WithValue(c.Context, logKey{}, log))
	defer cancel()
	if isAllInOnePipe(c) {
		log.unread = cancel
	}
	if c.Context = ctx; log.screen != nil || file != nil {
		c.Context = heartbeat.With(ctx, &log.tracker)
		defer log.startHeartbeat()()
	}
	return action(c)
}

// isAllInOnePipe reports whether the command has no result for anyone once the reader of standard error has gone.
func isAllInOnePipe(c *cli.Context) bool {
	out, outErr := os.Stdout.Stat()
	screen, screenErr := os.Stderr.Stat()
	return outErr == nil && screenErr == nil && os.SameFile(out, screen) && len(namedFiles(c)) == 0
}

func (l *runLog) Write(text []byte) (int, error) {
	l.writeFile(text)
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.screen != nil {
		if _, err := l.screen.Write(text); isBrokenPipe(err) {
			l.screen = nil
			l.unread()
		}
	}
	return len(text), nil
}

func (l *runLog) writeFile(text []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lastLine = time.Now()
	if l.file != nil {
		_, _ = l.file.Write(text) // it keeps its error for the end
	}
}

// setBeat replaces what prints the line that ends a silence.
func (l *runLog) setBeat(beat func(running string)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.beat = beat
}

// startHeartbeat ends each silence with what is running, until the function that it returns is called.
func (l *runLog) startHeartbeat() (stop func()) {
	done := make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		for wait := maxSilence; ; wait = l.endSilence() {
			select {
			case <-done:
				return
			case <-time.After(wait):
			}
		}
	})
	return func() {
		close(done)
		beating.Wait()
	}
}

// endSilence prints a line if one is due, and returns the time until the next is.
func (l *runLog) endSilence() time.Duration {
	l.mu.Lock()
	silence, beat := time.Since(l.lastLine), l.beat
	l.mu.Unlock()
	if silence < maxSilence {
		return maxSilence - silence
	}
	beat(l.tracker.String())
	return maxSilence
}

// resultWriter is standard output, with a copy in the log's file.
type resultWriter struct {
	log *runLog
	out io.Writer
}

func (w resultWriter) Write(text []byte) (int, error) {
	w.log.writeFile(text)
	_, _ = w.out.Write(text) // it keeps its error for the end, and the file is to get all of the result
	return len(text), nil
}

// setPhase tells the heartbeat, if there is one, what the command does next.
func setPhase(c *cli.Context, name string) { heartbeat.From(c.Context).SetPhase(name) }
