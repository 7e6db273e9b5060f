package web

import (
	"cmp"
	"net/http"
	"slices"
	"time"
)

// runningJob is what any page may learn of a job. It lacks the model's id, which would give access to the model.
type runningJob struct {
	ID      string  `json:"id"`
	Task    string  `json:"task"`
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// runningJobs needs the server's mutex held.
func (m *model) runningJobs() []runningJob {
	running := []runningJob{}
	for j := range m.allJobs {
		if j.running() {
			running = append(running, runningJob{j.id, j.task, m.name, time.Since(j.started).Seconds()})
		}
	}
	return running
}

// listJobs sends the running jobs of all models, the oldest first. It is no visit, so it keeps none of them alive.
func (s *Server) listJobs(w http.ResponseWriter, _ *http.Request) error {
	running := []runningJob{}
	s.mutex.Lock()
	for _, m := range s.models {
		running = append(running, m.runningJobs()...)
	}
	s.mutex.Unlock()
	slices.SortFunc(running, func(a, b runningJob) int { return cmp.Compare(b.Seconds, a.Seconds) })
	return sendJSON(w, running)
}

// endJob stops a listed job, and answers once its slot is free for another.
func (s *Server) endJob(w http.ResponseWriter, r *http.Request) error {
	j := s.jobByID(r.PathValue("job"))
	if j == nil {
		return refusef(http.StatusNotFound, "there is no such job")
	}
	j.stop()
	select {
	case <-j.done:
	case <-r.Context().Done():
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Server) jobByID(id string) *job {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, m := range s.models {
		for j := range m.allJobs {
			if j.id == id {
				return j
			}
		}
	}
	return nil
}
