package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/machines"
	"github.com/whittle/whittle/internal/safe"
)

// oneMachine separates the cuts of Nemhauser and Savelsbergh (1992). Take a job, and any others of its
// machine. It starts no sooner than the earliest release among them all, plus the durations of those that come before it.
type oneMachine struct {
	schedules []machines.Schedule
	detected  bool
	// jobs lists those of one machine by falling release.
	jobs     []int
	releases []float64
}

func (*oneMachine) Name() string { return "one-machine" }

func (s *oneMachine) Separate(ctx context.Context, r *Round) {
	if !s.detected {
		found, work := machines.Find(r.problem, r.lower, r.upper)
		for _, m := range found {
			s.schedules = append(s.schedules, m.Schedules()...)
		}
		s.detected, r.Work = true, r.Work+work
	}
	for _, k := range r.random.Perm(len(s.schedules)) {
		if r.spent(ctx) {
			return
		}
		m := &s.schedules[k]
		s.sortByRelease(r, m)
		for place := range s.jobs {
			s.separateJob(r, m, place)
		}
		r.Work += int64(4 * len(s.jobs) * len(s.jobs))
	}
}

func (s *oneMachine) sortByRelease(r *Round, m *machines.Schedule) {
	s.jobs, s.releases = s.jobs[:0], s.releases[:0]
	for job, j := range m.Starts {
		release := safe.AddDown(safe.AddDown(m.Sign*r.least(j, m.Sign), -r.noise[j]), m.Offsets[job])
		s.jobs, s.releases = append(s.jobs, job), append(s.releases, release)
	}
	slices.SortStableFunc(s.jobs, func(a, b int) int { return cmp.Compare(s.releases[b], s.releases[a]) })
}

// separateJob tries each set of the latest jobs that holds the one at this place, and proposes the best.
func (s *oneMachine) separateJob(r *Round, m *machines.Schedule, place int) {
	job := s.jobs[place]
	latest, count, waiting := m.Sign*r.x[m.Starts[job]]+m.Offsets[job]+atBound, 0, 0.0
	for k, other := range s.jobs {
		if other != job {
			waiting += m.Durations[other] * m.Before(other, job).At(r.x)
		}
		if start := s.releases[other] + waiting; k >= place && start > latest && !math.IsInf(start, 0) {
			latest, count = start, k+1
		}
	}
	if count == 0 {
		return
	}
	cut := r.cut
	cut.Clear()
	cut.Add(m.Starts[job], -m.Sign, 1)
	cut.Side.Add(m.Offsets[job])
	cut.Side.Add(-s.releases[s.jobs[count-1]])
	for _, other := range s.jobs[:count] {
		switch before, duration := m.Before(other, job), m.Durations[other]; {
		case other == job:
		case before.One():
			cut.Add(before.Col(), duration, 1)
		default:
			cut.Add(before.Col(), -duration, 1)
			cut.Side.Add(-duration)
		}
	}
	r.propose(0)
}
