package web

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const (
	// maxModels is how many are held; one more pushes out the one left alone longest.
	maxModels = 8
	// forgetAfter is how long a model and its jobs are held once no page asks for them.
	forgetAfter = time.Hour
	// abandonAfter stops the jobs of a page that was closed. A hidden tab still polls once a minute.
	abandonAfter = 5 * time.Minute
	sweepEvery   = 30 * time.Second
	// uploadTime keeps a stalled upload from holding its slot for good.
	uploadTime = 10 * time.Minute
	// maxNameRunes leaves a download's name within what file systems take.
	maxNameRunes = 60
)

// model is an upload. Only jobs and visited change.
type model struct {
	*mip.Model
	id, name   string
	statistics string
	// warnings are the reader's.
	warnings []string
	// jobs has the latest few of each task, the oldest first.
	jobs    map[string][]*job
	visited time.Time
}

func (s *Server) upload(w http.ResponseWriter, r *http.Request) error {
	if r.ContentLength > s.options.MaxBytes {
		return s.errTooLarge()
	}
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(uploadTime)) // A writer that is no connection has none.
	// The body is always read to its end, or a browser would report a broken connection in place of the answer.
	body := http.MaxBytesReader(w, r.Body, s.options.MaxBytes)
	select {
	case s.uploadSlots <- struct{}{}:
		defer func() { <-s.uploadSlots }()
	default:
		_, _ = io.Copy(io.Discard, body)
		return refusef(http.StatusTooManyRequests, "the server is busy reading other models; try again shortly")
	}
	content, err := io.ReadAll(body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return s.errTooLarge()
	} else if err != nil {
		return refusal{err, http.StatusBadRequest}
	}
	m, err := s.read(r, content)
	if err != nil {
		return err
	}
	s.add(m)
	return s.showModel(w, r, m)
}

func (s *Server) errTooLarge() error {
	return refusef(http.StatusRequestEntityTooLarge, "the file is larger than %s; whittle serve --max-size allows more", sizeText(s.options.MaxBytes))
}

func (s *Server) read(r *http.Request, content []byte) (*model, error) {
	m := &model{id: rand.Text(), name: cmp.Or(r.URL.Query().Get("name"), "model"), jobs: map[string][]*job{}}
	options := miplib.ReadOptions{
		MaxBytes: s.options.MaxBytes,
		Warn:     func(warning *miplib.Error) { m.warnings = append(m.warnings, warning.Error()) },
	}
	var err error
	if m.Model, err = miplib.DecodeModel(r.Context(), bytes.NewReader(content), m.name, options); err != nil {
		return nil, refusal{err, http.StatusUnprocessableEntity}
	}
	statistics := view.Statistics(m.Model)
	statistics.Title, statistics.Warnings = "", slices.Concat(m.warnings, statistics.Warnings)
	m.statistics, err = render(statistics, view.Matrix(m.Model))
	return m, err
}

// stem returns how the names of the model's downloads start, in characters that no header, shell or file system minds.
func (m *model) stem() string {
	runes := []rune(miplib.InstanceName(m.name))
	for k, r := range runes {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '.' {
			runes[k] = '_'
		}
	}
	return cmp.Or(strings.Trim(string(runes[:min(len(runes), maxNameRunes)]), "-._"), "model")
}

func (s *Server) showModel(w http.ResponseWriter, _ *http.Request, m *model) error {
	s.mutex.Lock()
	tasks, running := slices.AppendSeq([]string{}, maps.Keys(m.jobs)), m.runningJobs()
	s.mutex.Unlock()
	slices.Sort(tasks)
	return sendJSON(w, modelState{m.id, m.name, view.Size(m.Model), m.statistics, tasks, running})
}

// modelState is what the page learns of a model. Tasks are those that have a job.
type modelState struct {
	ID      string       `json:"id"`
	Name    string       `json:"name"`
	Size    string       `json:"size"`
	HTML    string       `json:"html"`
	Tasks   []string     `json:"tasks"`
	Running []runningJob `json:"running"`
}

func (s *Server) deleteModel(w http.ResponseWriter, _ *http.Request, m *model) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.forget(m)
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Server) add(m *model) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.models) >= maxModels {
		s.forget(slices.MinFunc(slices.Collect(maps.Values(s.models)), func(a, b *model) int { return a.visited.Compare(b.visited) }))
	}
	m.visited, s.models[m.id] = time.Now(), m
}

// visit returns nil for an unknown id.
func (s *Server) visit(id string) *model {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	m := s.models[id]
	if m != nil {
		m.visited = time.Now()
	}
	return m
}

// forget needs the mutex held, and so do stopJobs and allJobs.
func (s *Server) forget(m *model) {
	m.stopJobs()
	delete(s.models, m.id)
}

func (m *model) stopJobs() {
	for j := range m.allJobs {
		j.stop()
	}
}

func (m *model) allJobs(yield func(*job) bool) {
	for _, jobs := range m.jobs {
		for _, j := range jobs {
			if !yield(j) {
				return
			}
		}
	}
}

func (s *Server) sweepUntilClosed() {
	ticker := time.NewTicker(sweepEvery)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case now := <-ticker.C:
			s.sweep(now)
		}
	}
}

func (s *Server) sweep(now time.Time) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, m := range s.models {
		if idle := now.Sub(m.visited); idle > forgetAfter {
			s.forget(m)
		} else if idle > abandonAfter {
			m.stopJobs()
		}
	}
}
