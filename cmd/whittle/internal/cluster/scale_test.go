package cluster

import (
	"context"
	"flag"
	"fmt"
	"math"
	"sync"
	"testing"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/cluster/natstest"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

var (
	scaleModel = flag.String("scale-model", "", "the model from which TestScale measures")
	scaleTime  = flag.Duration("scale-time", 20*time.Second, "the length of each of TestScale's three runs")
)

const (
	// The simulated network is a gigabit one in one building.
	assumedLatency, assumedBandwidth = 200e-6, 125e6
	mostWorkers                      = 1000
)

// meter stands between the search and its coordinator, and between one worker and its searcher.
type meter struct {
	*Coordinator
	claimedWorkers  int
	started, opened time.Time
	profile
	nodesAtOpen, nodes int64

	// offspring has the subtrees sent before the first report, and then after each.
	offspring []int
	// sending is spent in Send, and thinking in the search between calls.
	sending, thinking time.Duration
	returned          time.Time

	searcher Searcher
	// The worker writes these. They are read once it has ended.
	searches []sample
	loading  time.Duration
}

func (m *meter) Workers() int { return m.claimedWorkers }

func (m *meter) Open(ctx context.Context, job []byte) error {
	m.opened, m.jobBytes, m.nodesAtOpen, m.offspring = time.Now(), len(job), m.nodes, []int{0}
	return m.Coordinator.Open(ctx, job)
}

// call ends a spell of thinking, and returns the function that starts the next.
func (m *meter) call() func() {
	if !m.returned.IsZero() {
		m.thinking += time.Since(m.returned)
	}
	return func() { m.returned = time.Now() }
}

func (m *meter) Send(ctx context.Context, subtree []byte) error {
	defer m.call()()
	defer func(started time.Time) { m.sending += time.Since(started) }(time.Now())
	m.offspring[len(m.offspring)-1]++
	return m.Coordinator.Send(ctx, subtree)
}

func (m *meter) Receive(ctx context.Context) ([]byte, error) {
	defer m.call()()
	report, err := m.Coordinator.Receive(ctx)
	if report != nil {
		m.offspring = append(m.offspring, 0)
	}
	return report, err
}

func (m *meter) loadJob(job []byte) (_ Searcher, err error) {
	started := time.Now()
	m.searcher, err = bnb.NewWorker(job, 1)
	m.loading = time.Since(started)
	return m, err
}

func (m *meter) Search(ctx context.Context, subtree, incumbent []byte) ([]byte, error) {
	started := time.Now()
	report, err := m.searcher.Search(ctx, subtree, incumbent)
	m.searches = append(m.searches, sample{seconds: time.Since(started).Seconds(), subtreeBytes: len(subtree), reportBytes: len(report)})
	return report, err
}

// measure searches with one real worker, while the coordinator is told that there are so many.
func measure(t *testing.T, model *mip.Model, claimedWorkers int) *meter {
	t.Helper()
	config, m := Config{URL: natstest.Start(t).URL}, &meter{claimedWorkers: claimedWorkers, started: time.Now()}
	ctx, cancel := context.WithTimeout(t.Context(), *scaleTime)
	defer cancel()
	var err error
	if m.Coordinator, err = Connect(ctx, config, func(job []byte) (Searcher, error) { return bnb.NewWorker(job, 1) }); err != nil {
		t.Fatal(err)
	}
	var worker sync.WaitGroup
	worker.Go(func() { _ = Serve(ctx, config, m.loadJob) })
	result, err := bnb.Solve(ctx, model, bnb.Options{Cluster: m, Threads: 1, Progress: func(p bnb.Progress) { m.nodes = p.Nodes }})
	cancel()
	worker.Wait()
	_ = m.Close(ctx)
	if err != nil || len(m.offspring) < 3 {
		t.Fatalf("the tree was not spread for long enough to measure: %v", err)
	}
	// One worker reports in the order in which it searches.
	m.nodes, m.searches = result.Nodes, m.searches[:min(len(m.searches), len(m.offspring)-1)]
	for k := range m.searches {
		m.searches[k].offspring = m.offspring[k+1]
	}
	return m
}

func mean(samples []sample, of func(sample) float64) (sum float64) {
	for _, s := range samples {
		sum += of(s)
	}
	return sum / float64(len(samples))
}

func secondsOf(s sample) float64 { return s.seconds }

// measureProfile prints what it measures.
func measureProfile(t *testing.T, model *mip.Model) profile {
	t.Helper()
	steady, ramp := measure(t, model, 1), measure(t, model, mostWorkers)
	p := steady.profile
	p.root, p.load = steady.opened.Sub(steady.started).Seconds(), steady.loading.Seconds()
	p.first, p.steady, p.latency, p.bandwidth = ramp.offspring[0], steady.searches, assumedLatency, assumedBandwidth
	for out := p.first; len(p.ramp) < len(ramp.searches) && out < 2*mostWorkers; out += p.ramp[len(p.ramp)-1].offspring - 1 {
		p.ramp = ramp.searches[:len(p.ramp)+1]
	}
	reports := float64(len(p.steady))
	p.perSend, p.perReport = steady.sending.Seconds()/float64(steady.sent), steady.thinking.Seconds()/reports

	ctx, cancel := context.WithTimeout(t.Context(), *scaleTime)
	defer cancel()
	started := time.Now()
	alone, err := bnb.Solve(ctx, model, bnb.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	aloneRate := float64(alone.Nodes-steady.nodesAtOpen) / (time.Since(started).Seconds() - p.root)
	workerRate := float64(steady.nodes-steady.nodesAtOpen) / (reports * mean(p.steady, secondsOf))
	p.efficiency = min(workerRate/aloneRate, 1)

	fmt.Printf("| Measured on %s | |\n|---|---|\n", miplib.InstanceName(*scaleModel))
	fmt.Printf("| Nodes a second, alone and in a worker | %.0f, %.0f |\n", aloneRate, workerRate)
	fmt.Printf("| Root, and a worker's start | %.2f s, %.3f s |\n", p.root, p.load)
	fmt.Printf("| Mean search, of %.0f | %.3f s |\n", reports, mean(p.steady, secondsOf))
	fmt.Printf("| Job, mean subtree, mean report | %.0f kB, %.1f kB, %.1f kB |\n", float64(p.jobBytes)/1e3,
		mean(p.steady, func(s sample) float64 { return float64(s.subtreeBytes) / 1e3 }),
		mean(p.steady, func(s sample) float64 { return float64(s.reportBytes) / 1e3 }))
	fmt.Printf("| Coordinator's time for a subtree, and a report | %.2f ms, %.2f ms |\n", 1e3*p.perSend, 1e3*p.perReport)
	fmt.Printf("| Subtrees at first, and from a report in the ramp-up | %d, %.0f |\n\n", p.first,
		mean(p.ramp, func(s sample) float64 { return float64(s.offspring) }))
	return p
}

// TestScale prints the simulated speed-ups that docs/benchmarks.md quotes.
//
// It makes three runs. One, without a cluster, gives the node rate. One, with a real server and
// worker, gives the worker's node rate, each search's time and message sizes, and the coordinator's
// time for each message. In the last the coordinator is told of 1,000 workers, which shows how fast
// subtrees multiply at the start.
//
// The simulation then plays the coordinator's loop event by event, drawing from those searches. The
// coordinator and the server's link each do one thing at a time. The coordinator is the limit once
// the workers number a search's time divided by its own time for that search. Each report passes
// the link twice, and each worker downloads the job. On a small tree the ramp-up is the limit.
func TestScale(t *testing.T) {
	if *scaleModel == "" {
		t.Skip("name a model with -scale-model")
	}
	model, err := miplib.ReadModel(t.Context(), *scaleModel, miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	p := measureProfile(t, model)
	const minute, hour, day = 60, 3600, 86400
	fmt.Println("| Workers (simulated) | Speed-up on a tree of a minute | of an hour | of a day | Ramp-up | Coordinator busy | Link busy |")
	fmt.Println("|---|---|---|---|---|---|---|")
	for _, workers := range []int{8, 16, 32, 64, 125, 250, 500, mostWorkers} {
		fmt.Printf("| %d |", workers)
		var run outcome
		for _, tree := range []float64{minute, hour, day} {
			run = simulate(p, tree, workers)
			speedUp := (p.root + tree) / run.seconds
			if math.IsNaN(speedUp) || speedUp > float64(workers) {
				t.Errorf("%d workers are %v times as fast", workers, speedUp)
			}
			fmt.Printf(" %.1f |", speedUp)
		}
		fmt.Printf(" %.1f s | %.0f%% | %.0f%% |\n", run.rampUp, 100*run.coordinator, 100*run.link)
	}
}
