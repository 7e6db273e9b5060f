// Package stats counts and times the parts of a solve. It only reports: no decision reads it.
package stats

import (
	"time"

	"github.com/whittle/whittle/internal/heartbeat"
)

// The phases of a solve. Techniques are timed under their own names.
const (
	Presolve   = "presolve"
	Start      = "start"
	Root       = "root"
	Tree       = "tree"
	Waiting    = "waiting"
	Cluster    = "cluster"
	Checkpoint = "checkpoint"
	Completion = "completion"
	Callbacks  = "callbacks"
)

// Timer is what one phase or technique has cost and given.
type Timer struct {
	Name         string
	Calls, Found int64
	Time         time.Duration
}

// Statistics charges the passing time to one timer at a time. The zero value is ready.
type Statistics struct {
	// Tracker, unless nil, is told the name of each timer that is charged.
	Tracker *heartbeat.Tracker

	timers  []*Timer
	running *Timer
	since   time.Time
}

// Timer returns the timer with this name.
func (s *Statistics) Timer(name string) *Timer {
	for _, t := range s.timers {
		if t.Name == name {
			return t
		}
	}
	t := &Timer{Name: name}
	s.timers = append(s.timers, t)
	return t
}

// Running returns the timer that is being charged, or nil.
func (s *Statistics) Running() *Timer { return s.running }

// Start counts a call and charges t from now on. Pass the result to Resume, as in
//
//	defer s.Resume(s.Start(t))
func (s *Statistics) Start(t *Timer) (outer *Timer) {
	t.Calls++
	outer = s.running
	s.Resume(t)
	return outer
}

// Resume goes back to charging an outer timer, which may be nil.
func (s *Statistics) Resume(outer *Timer) {
	now := time.Now()
	if s.running != nil {
		s.running.Time += now.Sub(s.since)
	}
	s.running, s.since = outer, now
	if outer != nil {
		s.Tracker.SetPhase(outer.Name)
	}
}

// Absorb moves the figures of other, which must have no running timer, into s.
func (s *Statistics) Absorb(other *Statistics) {
	for _, from := range other.timers {
		to := s.Timer(from.Name)
		to.Calls, to.Found, to.Time = to.Calls+from.Calls, to.Found+from.Found, to.Time+from.Time
		*from = Timer{Name: from.Name}
	}
}

// Share begins a time in which so many threads are charged. The function that it
// returns divides what was charged since by their number, so that the times add up to the clock's.
func (s *Statistics) Share(threads int) (end func()) {
	s.Resume(s.running)
	before := make(map[*Timer]time.Duration)
	for _, t := range s.timers {
		before[t] = t.Time
	}
	return func() {
		s.Resume(s.running)
		for _, t := range s.timers {
			t.Time = before[t] + (t.Time-before[t])/time.Duration(threads)
		}
	}
}

// Used lists the timers that have had a call.
func (s *Statistics) Used() []Timer {
	var used []Timer
	for _, t := range s.timers {
		if t.Calls > 0 {
			used = append(used, *t)
		}
	}
	return used
}
