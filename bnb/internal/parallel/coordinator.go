package parallel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/mip"
)

const (
	// The tree is spread once it has spreadOpen open nodes and spreadNodes solved, from which the pseudocosts have learnt.
	spreadOpen, spreadNodes = 8, 50
	// unitsPerWorker keeps one work unit waiting for each that is being searched.
	unitsPerWorker = 2
	// A work unit has at most maxBatch open nodes, and at least minBatch if there are enough.
	minBatch, maxBatch = 4, 2000
	// A finished unit doubles the next, and an unfinished one takes off only one node in batchDecay.
	batchDecay = 8
)

// Cluster carries a search's messages to other processes. Package bnb documents its methods.
type Cluster interface {
	Open(ctx context.Context, job []byte) error
	Workers() int
	Send(ctx context.Context, subtree []byte) error
	Share(ctx context.Context, incumbent []byte) error
	Receive(ctx context.Context) (report []byte, err error)
}

// Coordinator hands out the open nodes of a search to a cluster, and takes back what becomes of them.
type Coordinator struct {
	search  *search.Search
	cluster Cluster
	newJob  func() (*saved.Job, error)
	scouts  *Scouts

	job, lastID uint64
	pending     []workUnit
	// shared is the objective of the last incumbent published.
	shared float64
	// batch is the open nodes in a work unit. It grows while workers finish theirs.
	batch int
}

// workUnit is a subtree whose report is still to come.
type workUnit struct {
	id    uint64
	nodes []*tree.Node
	bound float64
}

// NewCoordinator returns the coordinator of a search. newJob describes that search to the workers. scouts may be nil.
func NewCoordinator(s *search.Search, cluster Cluster, newJob func() (*saved.Job, error), scouts *Scouts) *Coordinator {
	return &Coordinator{search: s, cluster: cluster, newJob: newJob, scouts: scouts, job: rand.Uint64(), shared: math.Inf(1), batch: minBatch}
}

// Due reports whether the tree has grown enough to be spread.
func (c *Coordinator) Due() bool {
	return c.search.Tree.Size() >= spreadOpen && c.search.Budget.TotalNodes() >= spreadNodes
}

// Explore returns when the tree is done or a limit is reached, with all that is open back in the search's queue.
func (c *Coordinator) Explore() {
	s := c.search
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Cluster)))
	c.scouts.Stop()
	s.Tree.Away.Nodes = c.pendingNodes
	s.Budget.Guard(func() {
		if err := c.run(); s.Budget.Context.Err() == nil {
			s.Budget.Fail(err)
		}
	})
	s.Tree.Add(c.pendingNodes()...)
	c.pending, s.Tree.Away = nil, tree.Away{}
}

func (c *Coordinator) run() error {
	s := c.search
	if err := c.openJob(); err != nil {
		return err
	}
	s.Tree.EndPlunge()
	for {
		s.Prune()
		if s.Limit() != mip.Unknown || s.Tree.Size()+len(c.pending) == 0 {
			return nil
		}
		if err := c.handOut(); err != nil {
			return err
		}
		c.updateBound()
		if err := c.receive(); err != nil {
			return err
		}
	}
}

func (c *Coordinator) openJob() error {
	job, err := c.newJob()
	if err != nil {
		return err
	}
	job.ID = c.job
	return c.publish(c.cluster.Open, job)
}

func (c *Coordinator) publish(send func(context.Context, []byte) error, m saved.Message) error {
	data, err := saved.Encode(m)
	if err != nil {
		return err
	}
	return send(c.search.Budget.Context, data)
}

// handOut publishes a new incumbent, and sends work units until every worker has its share.
func (c *Coordinator) handOut() error {
	if best := c.search.Store.Best; best.Objective < c.shared {
		c.shared = best.Objective
		if err := c.publish(c.cluster.Share, &saved.Incumbent{Job: c.job, Values: best.Values, Objective: best.Objective}); err != nil {
			return err
		}
	}
	wanted := unitsPerWorker * max(c.cluster.Workers(), 1)
	for len(c.pending) < wanted && c.search.Tree.Size() > 0 {
		next := c.nextUnit(wanted - len(c.pending))
		c.pending = append(c.pending, next)
		if err := c.publish(c.cluster.Send, &saved.Subtree{Job: c.job, ID: next.id, Nodes: tree.Save(next.nodes)}); err != nil {
			return err
		}
	}
	return nil
}

// nextUnit takes one of so many shares of the nodes that are next in line, by bound and by estimate.
func (c *Coordinator) nextUnit(shares int) workUnit {
	c.lastID++
	next, t := workUnit{id: c.lastID, bound: math.Inf(1)}, c.search.Tree
	for k := range min(c.batch, (t.Size()+shares-1)/shares) {
		order := tree.ByEstimate
		if k%c.search.Params.Tree.BestBoundEvery == 0 {
			order = tree.ByBound
		}
		n := t.Take(t.First(order))
		next.nodes, next.bound = append(next.nodes, n), min(next.bound, n.Bound)
	}
	return next
}

// updateBound brings the bound up to date, for reports and checkpoints.
func (c *Coordinator) updateBound() {
	s := c.search
	bound, away := s.Tree.Bound(), 0
	for _, unit := range c.pending {
		bound, away = min(bound, unit.bound), away+len(unit.nodes)
	}
	s.Tree.Away.Count = away
	s.Incumbent.RaiseBound(bound)
	s.Monitor.Poll()
}

// receive takes in the next report, if one comes soon.
func (c *Coordinator) receive() error {
	data, err := c.cluster.Receive(c.search.Budget.Context)
	if err != nil || data == nil {
		return err
	}
	if err := c.takeReport(data); err != nil {
		return fmt.Errorf("a worker's report is of no use: %w", err)
	}
	return nil
}

func (c *Coordinator) takeReport(data []byte) error {
	s := c.search
	var report saved.Report
	if err := saved.Decode(data, &report); err != nil || report.Job != c.job {
		return err
	}
	// The worker has closed nodes on its incumbent, so the rest of the report stands or falls with that.
	if err := TakeIncumbent(s, &report.Incumbent); err != nil {
		return err
	}
	k := slices.IndexFunc(c.pending, func(unit workUnit) bool { return unit.id == report.ID })
	if k < 0 {
		return nil // it has come before
	}
	if err := saved.ValidateNodes(report.Nodes, s.Problem.NumCols()); err != nil {
		return err
	}
	open := tree.Load(report.Nodes)
	s.Tree.Add(open...)
	if len(open) == 0 {
		c.batch = min(max(c.batch, 2*len(c.pending[k].nodes)), maxBatch)
	} else {
		c.batch = max(c.batch-c.batch/batchDecay, minBatch)
	}
	c.pending = slices.Delete(c.pending, k, k+1)
	tally := report.Tally
	s.Budget.Elsewhere = s.Budget.Elsewhere.Plus(budget.Effort{Nodes: tally.Nodes, LPIterations: tally.LPIterations, IPMIterations: tally.IPMIterations})
	s.Tree.Done += report.Done
	s.Store.Conceded, s.Store.Lost = min(s.Store.Conceded, tally.Conceded), min(s.Store.Lost, tally.Lost)
	return nil
}

func (c *Coordinator) pendingNodes() []*tree.Node {
	var nodes []*tree.Node
	for _, unit := range c.pending {
		nodes = append(nodes, unit.nodes...)
	}
	return nodes
}

// TakeIncumbent checks a solution from another process, and has the search follow it if it is better.
func TakeIncumbent(s *search.Search, in *saved.Incumbent) error {
	if len(in.Values) == 0 || in.Objective >= s.Store.Best.Objective {
		return nil
	}
	objective := s.Store.Accept(in.Values, stats.Cluster)
	if !(objective <= in.Objective+solutions.ObjectiveNoise*max(1, math.Abs(in.Objective))) {
		return errors.New("its solution does not hold on the original model")
	}
	s.Incumbent.Follow(s.Stage.Presolved(s.Store.Best.Values))
	return nil
}
