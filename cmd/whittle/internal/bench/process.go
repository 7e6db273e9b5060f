package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// A process that passes its limit by both margins together is killed.
const (
	graceSeconds = 3
	graceShare   = 0.25
)

// command is a process to start.
type command struct {
	path    string
	args    []string
	dir     string
	threads int     // 0 for any number
	limit   float64 // in seconds; 0 for none
}

// process is a command that has ended.
type process struct {
	stdout              timedLog
	stderr              bytes.Buffer
	err                 error
	killed              bool
	seconds, cpuSeconds float64
	peakBytes           int64
}

func execute(ctx context.Context, c command) *process {
	if c.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration((c.limit*(1+graceShare)+graceSeconds)*float64(time.Second)))
		defer cancel()
	}
	p := new(process)
	cmd := exec.CommandContext(ctx, c.path, c.args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = c.dir, &p.stdout, &p.stderr, time.Second
	if threads := strconv.Itoa(c.threads); c.threads > 0 {
		cmd.Env = append(os.Environ(), "GOMAXPROCS="+threads, "OMP_NUM_THREADS="+threads, "OPENBLAS_NUM_THREADS="+threads)
	}
	start := time.Now()
	p.err = cmd.Run()
	p.seconds, p.killed = time.Since(start).Seconds(), p.err != nil && ctx.Err() != nil
	if state := cmd.ProcessState; state != nil {
		p.cpuSeconds, p.peakBytes = (state.UserTime() + state.SystemTime()).Seconds(), peakBytes(state)
	}
	return p
}

// failure returns nil if the process exited with 0, and otherwise the first line of its complaint.
func (p *process) failure() error {
	if p.err == nil {
		return nil
	}
	if complaint, _, _ := strings.Cut(strings.TrimSpace(p.stderr.String()), "\n"); complaint != "" {
		return errors.New(strings.TrimPrefix(complaint, "whittle: "))
	}
	// HiGHS complains in its log.
	for line := range strings.Lines(string(p.stdout.text)) {
		if complaint, found := strings.CutPrefix(line, "ERROR:"); found {
			return errors.New(strings.TrimSpace(complaint))
		}
	}
	return p.err
}

// decode reads the JSON object that the process printed.
func (p *process) decode(report any) error {
	if err := p.failure(); err != nil {
		return err
	}
	if err := json.Unmarshal(p.stdout.text, report); err != nil {
		return fmt.Errorf("the output is not a JSON report: %w", err)
	}
	return nil
}

// timedLog keeps a process's output and the time at which each piece of it came.
type timedLog struct {
	text  []byte
	ends  []int
	times []time.Time
}

func (l *timedLog) Write(p []byte) (int, error) {
	l.text = append(l.text, p...)
	l.ends, l.times = append(l.ends, len(l.text)), append(l.times, time.Now())
	return len(p), nil
}

// when returns the time at which text first came.
func (l *timedLog) when(text string) (time.Time, bool) {
	if at := bytes.Index(l.text, []byte(text)); at >= 0 {
		for k, end := range l.ends {
			if end > at {
				return l.times[k], true
			}
		}
	}
	return time.Time{}, false
}
