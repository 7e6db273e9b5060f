package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
)

// work is a task with its settings, ready to run.
type work struct {
	// limit, unless 0, is the time that run gets.
	limit time.Duration
	run   func(ctx context.Context, started time.Time) (outcome, error)
	// live, unless nil, shows the progress while run runs.
	live func(elapsed time.Duration) view.Section
}

type outcome struct {
	sections []view.Section
	files    []file
}

// job is work that was started.
type job struct {
	work
	stem    string
	started time.Time
	stop    context.CancelFunc
	// final may be read once done is closed.
	done  chan struct{}
	final jobState
}

// jobState is what the page learns of a job.
type jobState struct {
	Running bool `json:"running"`
	// Seconds is how long a running job has run.
	Seconds float64 `json:"seconds"`
	// Stopped says that a stop left no result.
	Stopped bool   `json:"stopped"`
	Error   string `json:"error,omitempty"`
	HTML    string `json:"html"`
	Files   []file `json:"files,omitempty"`
}

func (s *Server) startJob(w http.ResponseWriter, r *http.Request, m *model) error {
	r.Body = http.MaxBytesReader(w, r.Body, maxFormBytes)
	if err := r.ParseForm(); err != nil {
		return refusal{err, http.StatusBadRequest}
	}
	task := r.PathValue("task")
	work, err := prepare(task, m.Model, &form{values: r.PostForm, threads: s.options.Threads})
	if err != nil {
		return err
	}
	j, err := s.start(m, task, work)
	if err != nil {
		return err
	}
	return showJob(w, r, j)
}

// start runs work in place of the model's last job of that task.
func (s *Server) start(m *model, task string, work work) (*job, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.models[m.id] == nil {
		return nil, errForgotten()
	}
	select {
	case s.jobSlots <- struct{}{}:
	default:
		return nil, refusef(http.StatusTooManyRequests,
			"the server runs no more jobs at once than %d; stop one, or wait for it to end", s.options.Jobs)
	}
	if last := m.jobs[task]; last != nil {
		last.stop()
	}
	ctx, stop := context.WithCancel(s.ctx)
	j := &job{work: work, stem: m.stem(), started: time.Now(), stop: stop, done: make(chan struct{})}
	m.jobs[task] = j
	s.workers.Go(func() {
		defer stop()
		j.final = j.finish(ctx, view.Report{Command: task, Title: m.name, Version: s.options.Version})
		<-s.jobSlots // before the page can learn of the end and start another
		close(j.done)
	})
	return j, nil
}

// finish runs the job to its end, and offers what it shows as a report too.
func (j *job) finish(ctx context.Context, report view.Report) (state jobState) {
	defer func() {
		if fault := recover(); fault != nil { // one job's bug must not take the others' results with it
			state = jobState{Error: fmt.Sprint("internal error: ", fault)}
		}
	}()
	if j.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.limit)
		defer cancel()
	}
	result, err := j.run(ctx, j.started)
	if err == nil {
		state.HTML, err = render(result.sections...)
	}
	if errors.Is(err, context.Canceled) {
		return jobState{Stopped: true}
	} else if err != nil {
		return jobState{Error: err.Error()}
	}
	if state.Files, report.Sections = result.files, result.sections; report.Command != "convert" {
		state.Files = append(state.Files, file{"Report", "-" + report.Command + ".html", func(_ context.Context, w io.Writer) error {
			return report.Write(w)
		}})
	}
	return state
}

func (j *job) state() jobState {
	select {
	case <-j.done:
		return j.final
	default:
	}
	elapsed := time.Since(j.started)
	state := jobState{Running: true, Seconds: elapsed.Seconds()}
	if j.live != nil {
		state.HTML, _ = render(j.live(elapsed)) // The final state reports a lasting fault.
	}
	return state
}

func showJob(w http.ResponseWriter, _ *http.Request, j *job) error { return sendJSON(w, j.state()) }

func stopJob(w http.ResponseWriter, _ *http.Request, j *job) error {
	j.stop()
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func render(sections ...view.Section) (string, error) {
	var html strings.Builder
	err := view.Render(&html, sections)
	return html.String(), err
}
