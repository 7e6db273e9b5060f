package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"
)

// maxFormBytes is far above what the page's longest form sends.
const maxFormBytes = 1 << 16

// Options configure a Server.
type Options struct {
	// Host is a name by which the server may be reached, beside localhost and its own address.
	Host string
	// MaxBytes caps a model, both as it is sent and unpacked.
	MaxBytes int64
	// Jobs is how many jobs may run at once, and how many uploads. Each job gets Threads.
	Jobs, Threads int
	Version       string
}

// Server serves the page until its Close.
type Server struct {
	options Options
	routes  *http.ServeMux
	page    page
	// A running job holds a place in jobSlots, and an upload one in uploadSlots.
	jobSlots, uploadSlots chan struct{}

	ctx     context.Context
	cancel  context.CancelFunc
	workers sync.WaitGroup

	// mutex guards the models, and all of them and their jobs that changes.
	mutex  sync.Mutex
	models map[string]*model
}

// New returns a server whose jobs stop when ctx ends.
func New(ctx context.Context, options Options) (*Server, error) {
	page, err := newPage(options)
	if err != nil {
		return nil, err
	}
	s := &Server{
		options: options, routes: http.NewServeMux(), page: page, models: map[string]*model{},
		jobSlots: make(chan struct{}, options.Jobs), uploadSlots: make(chan struct{}, options.Jobs),
	}
	s.ctx, s.cancel = context.WithCancel(ctx)
	s.routes.Handle("GET /{$}", &s.page)
	s.routes.Handle("POST /models", handler(s.upload))
	s.routes.Handle("GET /models/{id}", s.withModel(s.showModel))
	s.routes.Handle("DELETE /models/{id}", s.withModel(s.deleteModel))
	s.routes.Handle("POST /models/{id}/{task}", s.withModel(s.startJob))
	s.routes.Handle("GET /models/{id}/{task}", s.withJob(showJob))
	s.routes.Handle("DELETE /models/{id}/{task}", s.withJob(stopJob))
	s.routes.Handle("GET /models/{id}/{task}/{file}", s.withJob(download))
	s.routes.Handle("GET /jobs", handler(s.listJobs))
	s.routes.Handle("DELETE /jobs/{job}", handler(s.endJob))
	s.workers.Go(s.sweepUntilClosed)
	return s, nil
}

// Close stops all jobs and waits for them. Call it once no request is being served.
func (s *Server) Close() {
	s.cancel()
	s.workers.Wait()
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", s.page.policy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	if err := checkSender(r, s.options.Host); err != nil {
		http.Error(w, err.Error(), http.StatusForbidden)
		return
	}
	s.routes.ServeHTTP(w, r)
}

// refusal is an error with its HTTP status. The page shows its text.
type refusal struct {
	error
	status int
}

func refusef(status int, format string, args ...any) error {
	return refusal{fmt.Errorf(format, args...), status}
}

// handler sends its error as plain text.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	err := h(w, r)
	if refused, ok := errors.AsType[refusal](err); ok {
		http.Error(w, err.Error(), refused.status)
	} else if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}

func (s *Server) withModel(serve func(http.ResponseWriter, *http.Request, *model) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		m := s.visit(r.PathValue("id"))
		if m == nil {
			return errForgotten()
		}
		return serve(w, r, m)
	}
}

func errForgotten() error {
	return refusef(http.StatusGone, "the server no longer holds this model; load it again")
}

func (s *Server) withJob(serve func(http.ResponseWriter, *http.Request, *job) error) handler {
	return s.withModel(func(w http.ResponseWriter, r *http.Request, m *model) error {
		s.mutex.Lock()
		j, err := m.findJob(r.PathValue("task"), r.URL.Query().Get("job"))
		s.mutex.Unlock()
		if err != nil {
			return err
		}
		return serve(w, r, j)
	})
}

func sendJSON[T any](w http.ResponseWriter, value T) error {
	w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(w).Encode(value)
}
