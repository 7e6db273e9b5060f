package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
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
	stdout, stderr      timedLog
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
	p.stdout.start, p.stderr.start = start, start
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
	// Whittle complains after its progress, and HiGHS in its log.
	marked := regexp.MustCompile(`(?m)^(?:whittle:|ERROR:)\s*(.+)|^((?:panic|fatal error): .+)`)
	for _, log := range [...]*timedLog{&p.stderr, &p.stdout} {
		if match := marked.FindSubmatch(log.text); match != nil {
			return errors.New(strings.TrimSpace(string(match[1]) + string(match[2])))
		}
	}
	if exit, ok := errors.AsType[*exec.ExitError](p.err); ok && !exit.Exited() {
		return p.err // a signal leaves no time to complain
	}
	if complaint, _, _ := strings.Cut(strings.TrimSpace(string(p.stderr.text)), "\n"); complaint != "" {
		return errors.New(complaint)
	}
	return p.err
}

// decode reads the JSON object that the process printed.
func decode[Report any](p *process) (report Report, err error) {
	if err := p.failure(); err != nil {
		return report, err
	}
	if err := json.Unmarshal(p.stdout.text, &report); err != nil {
		return report, fmt.Errorf("the output is not a JSON report: %w", err)
	}
	return report, nil
}
