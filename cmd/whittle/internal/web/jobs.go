package web

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
)

// keptJobs is how many of a model's jobs of one task are held, since several tabs may each show their own.
const keptJobs = 4

// job is work that was started.
type job struct {
	work
	id, task, stem string
	started        time.Time
	stop           context.CancelFunc
	// final may be read once done is closed.
	done  chan struct{}
	final jobState
}

// jobState is what the page learns of a job.
type jobState struct {
	ID      string `json:"id"`
	Running bool   `json:"running"`
	// Seconds is how long a running job has run.
	Seconds float64 `json:"seconds"`
	// Stopped says that a stop left no result.
	Stopped bool   `json:"stopped"`
	Error   string `json:"error,omitempty"`
	HTML    string `json:"html"`
	Files   []file `json:"files,omitempty"`
	// Infeasible says that the task "why" has something to explain.
	Infeasible bool `json:"infeasible,omitempty"`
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

// start runs work, and stops the model's last job of that task.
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
	earlier := m.jobs[task]
	if len(earlier) > 0 {
		earlier[len(earlier)-1].stop()
	}
	ctx, stop := context.WithCancel(s.ctx)
	j := &job{work: work, id: rand.Text(), task: task, stem: m.stem(), started: time.Now(), stop: stop, done: make(chan struct{})}
	m.jobs[task] = append(slices.Clone(earlier[max(len(earlier)+1-keptJobs, 0):]), j)
	s.workers.Go(func() {
		defer stop()
		j.final = j.finish(ctx, view.Report{Command: task, Title: m.name, Version: s.options.Version, Warnings: m.warnings})
		j.final.ID = j.id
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
		report.Sections = j.withSettings(result.sections)
		state.HTML, err = render(slices.Concat(report.Sections, view.Reading(report.Warnings))...)
	}
	if errors.Is(err, context.Canceled) {
		return jobState{Stopped: true}
	} else if err != nil {
		return jobState{Error: err.Error()}
	}
	state.Files, state.Infeasible = result.files, result.infeasible
	if j.task != "convert" {
		state.Files = append(state.Files, file{"Report", "-" + report.Command + ".html", func(_ context.Context, w io.Writer) error {
			return report.Write(w)
		}})
	}
	return state
}

// withSettings puts the job's settings in the first section.
func (j *job) withSettings(sections []view.Section) []view.Section {
	if len(sections) > 0 {
		sections[0].Settings = j.settings
	}
	return sections
}

func (j *job) running() bool {
	select {
	case <-j.done:
		return false
	default:
		return true
	}
}

func (j *job) state() jobState {
	if !j.running() {
		return j.final
	}
	elapsed := time.Since(j.started)
	state := jobState{ID: j.id, Running: true, Seconds: elapsed.Seconds()}
	if j.live != nil {
		state.HTML, _ = render(j.withSettings(j.live(elapsed))...) // The final state reports a lasting fault.
	}
	return state
}

// findJob returns the task's job with this id, or its latest if the id is empty. It needs the server's mutex held.
func (m *model) findJob(task, id string) (*job, error) {
	for _, j := range slices.Backward(m.jobs[task]) {
		if id == "" || id == j.id {
			return j, nil
		}
	}
	if len(m.jobs[task]) == 0 {
		return nil, refusef(http.StatusNotFound, "the model has no such job")
	}
	return nil, refusef(http.StatusGone, "the server no longer holds this result, since later ones took its place; run the job again")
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
