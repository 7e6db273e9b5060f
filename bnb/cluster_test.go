package bnb_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
)

// rough is a cluster in one goroutine that does all that a real one may: it
// reorders subtrees, loses and repeats reports, and cuts workers short or replaces them.
type rough struct {
	random         *rand.Rand
	job, incumbent []byte
	workers        [2]*bnb.Worker
	queue          [][]byte
	// Receive fails once it has been called failAfter times, unless that is 0.
	received, failAfter int
}

var errNetwork = errors.New("the network is down")

func (c *rough) Workers() int { return len(c.workers) }

func (c *rough) Open(_ context.Context, job []byte) error {
	c.job = job
	return nil
}

func (c *rough) Send(_ context.Context, subtree []byte) error {
	c.queue = append(c.queue, subtree)
	return nil
}

func (c *rough) Share(_ context.Context, incumbent []byte) error {
	c.incumbent = incumbent
	return nil
}

func (c *rough) Receive(ctx context.Context) (report []byte, err error) {
	if c.received++; c.received == c.failAfter {
		return nil, errNetwork
	}
	w, k := c.random.IntN(len(c.workers)), c.random.IntN(len(c.queue))
	if c.workers[w] == nil || c.random.IntN(10) == 0 {
		if c.workers[w], err = bnb.NewWorker(c.job, 1+w); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	fate := c.random.IntN(8)
	if fate == 0 {
		cancel()
	}
	report, err = c.workers[w].Search(ctx, c.queue[k], c.incumbent)
	switch fate {
	case 1: // lost, and so to be searched again
		return nil, err
	case 2: // not acknowledged, and so to come twice
	default:
		c.queue = slices.Delete(c.queue, k, k+1)
	}
	return report, err
}

func TestClusterKeepsTheOptimum(t *testing.T) {
	for seed := range *models / 300 {
		m := branchy(t, seed, 17)
		cluster := &rough{random: rand.New(rand.NewPCG(seed, 2))}
		verify(t, m, optimumOf(t, m), bnb.Options{Tolerances: exact(), Skip: withoutHeuristics(), Cluster: cluster})
		if cluster.received < 4 {
			t.Errorf("only %d reports were asked for", cluster.received)
		}
	}
}

func TestFailedClusterLeavesACheckpoint(t *testing.T) {
	m := branchy(t, 0, 17)
	options := bnb.Options{Tolerances: exact(), Skip: withoutHeuristics()}
	options.Cluster = &rough{random: rand.New(rand.NewPCG(0, 2)), failAfter: 3}
	options.Checkpoint = func(state []byte) { options.Resume = state }
	if _, err := bnb.Solve(context.Background(), m, options); !errors.Is(err, errNetwork) {
		t.Fatalf("got %v", err)
	}
	options.Cluster = nil
	verify(t, m, optimumOf(t, m), options)
}

func TestWorkerRefusesForeignMessages(t *testing.T) {
	var clusters [2]*rough
	for k := range clusters {
		clusters[k] = &rough{failAfter: 1}
		if _, err := bnb.Solve(context.Background(), branchy(t, 0, 17), bnb.Options{Cluster: clusters[k]}); !errors.Is(err, errNetwork) {
			t.Fatalf("got %v", err)
		}
	}
	own, foreign := clusters[0].queue[0], clusters[1].queue[0]
	if _, err := bnb.NewWorker(own, 1); err == nil {
		t.Error("a subtree was taken for a job")
	}
	worker, err := bnb.NewWorker(clusters[0].job, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, subtree := range [][]byte{nil, own[:len(own)/2], foreign} {
		if _, err := worker.Search(context.Background(), subtree, nil); err == nil {
			t.Errorf("a subtree of %d bytes was searched", len(subtree))
		}
	}
}
