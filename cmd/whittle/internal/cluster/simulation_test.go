package cluster

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// sample is one measured search of a subtree.
type sample struct {
	seconds                   float64
	subtreeBytes, reportBytes int
	// offspring is how many subtrees its report let the coordinator send.
	offspring int
}

// profile is all that the simulation knows of a model and a network. Times are in seconds.
type profile struct {
	// root passes before the job opens, and load before a worker that has the job can search.
	root, load float64
	jobBytes   int
	// first subtrees are ready when the job opens.
	first int
	// ramp has searches made while the coordinator lacked subtrees, and steady the others.
	ramp, steady []sample
	// efficiency is a worker's node rate over that of a solve without a cluster.
	efficiency float64
	// The coordinator spends perSend on each subtree and perReport on each report.
	perSend, perReport float64
	// latency is a round trip to the server, whose link carries bandwidth bytes a second.
	latency, bandwidth float64
}

// outcome is a simulated run.
type outcome struct {
	seconds float64
	// rampUp is when every worker has had a subtree, or +Inf.
	rampUp float64
	// coordinator and link are the shares of the run after the root for which each was busy.
	coordinator, link float64
}

// resource serves one thing at a time.
type resource struct{ free, busy float64 }

// use returns when a task that is ready at a time is done.
func (r *resource) use(ready, seconds float64) float64 {
	r.free, r.busy = max(r.free, ready)+seconds, r.busy+seconds
	return r.free
}

// arrival is a report on its way.
type arrival struct {
	at        float64
	offspring int
}

// simulation plays the coordinator's loop: it keeps two subtrees out for each worker, and waits for a report.
type simulation struct {
	profile
	random            *rand.Rand
	coordinator, link resource
	// idleAt has the time at which each worker is free, and out the reports to come; both in order.
	idleAt []float64
	out    []arrival
	// work is the search that is not handed out yet, and ready the subtrees into which it can be cut now.
	work        float64
	ready, sent int
	rampUp      float64
}

// simulate spreads a tree that takes one thread so many seconds.
func simulate(p profile, tree float64, workers int) outcome {
	s := simulation{profile: p, random: rand.New(rand.NewPCG(1, 0)), work: tree / p.efficiency, ready: p.first, rampUp: math.Inf(1)}
	// The workers download the job side by side, so all have it at about the same time.
	s.coordinator.free = s.link.use(0, float64(p.jobBytes)/p.bandwidth)
	s.idleAt = slices.Repeat([]float64{s.link.use(0, float64(workers*p.jobBytes)/p.bandwidth) + p.load}, workers)
	for s.handOut(); len(s.out) > 0; s.handOut() {
		report := s.out[0]
		s.out, s.ready = s.out[1:], s.ready+report.offspring
		s.coordinator.use(report.at, p.perReport)
	}
	end := s.coordinator.free
	return outcome{p.root + end, p.root + s.rampUp, s.coordinator.busy / end, s.link.busy / end}
}

func (s *simulation) handOut() {
	wanted := 2 * len(s.idleAt)
	if len(s.out) == 0 {
		// Work is left, so the draws must not let the tree die out.
		s.ready = max(s.ready, 1)
	}
	for ; s.work > 0 && s.ready > 0 && len(s.out) < wanted; s.ready-- {
		if s.ready+len(s.out) < wanted {
			s.send(s.ramp[s.random.IntN(len(s.ramp))])
		} else {
			next := s.steady[s.random.IntN(len(s.steady))]
			next.offspring = 1
			s.send(next)
		}
	}
}

func (s *simulation) send(next sample) {
	seconds := min(next.seconds, s.work)
	s.work -= seconds
	sent := s.coordinator.use(0, s.perSend+s.latency)
	// Both messages pass the link twice: into the server, and out.
	carried := s.link.use(sent, 2*float64(next.subtreeBytes+next.reportBytes)/s.bandwidth)
	start := max(s.idleAt[0], carried) + s.latency
	done := start + seconds + s.latency
	if s.sent++; s.sent == len(s.idleAt) {
		s.rampUp = start
	}
	k, _ := slices.BinarySearch(s.idleAt[1:], done)
	s.idleAt = slices.Insert(s.idleAt[1:], k, done)
	k, _ = slices.BinarySearchFunc(s.out, done, func(a arrival, at float64) int { return cmp.Compare(a.at, at) })
	s.out = slices.Insert(s.out, k, arrival{done, next.offspring})
}

// TestSimulationMeetsItsLimits compares with cases that can be worked out by hand.
func TestSimulationMeetsItsLimits(t *testing.T) {
	second := []sample{{seconds: 1, subtreeBytes: 100, reportBytes: 400, offspring: 2}}
	for name, c := range map[string]struct {
		change     func(*profile)
		tree, want float64
	}{
		"no limit":     {func(*profile) {}, 6400, 100},
		"root":         {func(p *profile) { p.root, p.load = 30, 20 }, 6400, 150},
		"slow workers": {func(p *profile) { p.efficiency = 0.5 }, 6400, 200},
		"coordinator":  {func(p *profile) { p.perSend, p.perReport = 0.06, 0.04 }, 6400, 640},
		"link":         {func(p *profile) { p.bandwidth = 10_000 }, 6400, 640},
		"ramp-up":      {func(p *profile) { p.first = 1 }, 1 + 2 + 4 + 8 + 16 + 32, 6},
	} {
		p := profile{first: 128, ramp: second, steady: second, efficiency: 1, bandwidth: math.Inf(1)}
		c.change(&p)
		if got := simulate(p, c.tree, 64).seconds; math.Abs(got-c.want) > 0.01*c.want {
			t.Errorf("%s: %v s, want %v", name, got, c.want)
		}
	}
}
