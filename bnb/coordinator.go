package bnb

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/mip"
)

const (
	// The tree is spread once it has spreadOpen open nodes and spreadNodes solved, from which the pseudocosts have learnt.
	spreadOpen, spreadNodes = 8, 50
	// subtreesPerWorker keeps one waiting for each that is being searched.
	subtreesPerWorker = 2
	// A subtree has at most maxSubtreeNodes open nodes, and at least minSubtreeNodes if there are enough.
	minSubtreeNodes, maxSubtreeNodes = 4, 2000
	// A finished subtree doubles the next, and an unfinished one takes off only one node in appetiteDecay.
	appetiteDecay = 8
)

// coordinator hands out the open nodes of a search, and takes back what becomes of them.
type coordinator struct {
	*search
	job, lastID uint64
	lent        []loan
	// shared is the objective of the last incumbent published.
	shared float64
	// appetite is the open nodes in a subtree. It grows while workers finish theirs.
	appetite int
}

// loan is a subtree whose report is still to come.
type loan struct {
	id    uint64
	nodes []*node
	bound float64
}

func (s *search) clusterIsDue() bool {
	return s.options.Cluster != nil && s.open.size() >= spreadOpen && s.allNodes() >= spreadNodes
}

// searchWithCluster returns when the tree is done or a limit is reached, with all that is open in the frontier.
func (s *search) searchWithCluster() {
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(phaseCluster)))
	c := &coordinator{search: s, job: rand.Uint64(), shared: math.Inf(1), appetite: minSubtreeNodes} //nolint:gosec // Only a name.
	s.away = c.lentNodes
	if err := c.run(); err != nil && s.ctx.Err() == nil {
		s.fail(err)
	}
	s.adoptAll(c.lentNodes())
	s.away, s.openElsewhere = nil, 0
}

func (c *coordinator) run() error {
	if err := c.openJob(); err != nil {
		return err
	}
	for len(c.open.stack) > 0 {
		c.open.shelve()
	}
	for c.trimFrontier(); c.treeLimitReached() == mip.Unknown && c.open.size()+len(c.lent) > 0; c.trimFrontier() {
		if err := c.handOut(); err != nil {
			return err
		}
		c.survey()
		if err := c.receive(); err != nil {
			return err
		}
	}
	return nil
}

func (c *coordinator) openJob() (err error) {
	job := saved.Job{
		ID: c.job, Original: nameless(c.original), Search: c.savedSearch(),
		Seed: c.options.Seed, NodeLP: int(c.options.NodeLP), Skip: c.options.Skip,
	}
	if job.Search.Stage, err = c.stage.saved(&keptTree{root: c.rootState()}); err != nil {
		return err
	}
	return c.publish(c.options.Cluster.Open, &job)
}

func (c *coordinator) publish(send func(context.Context, []byte) error, m saved.Message) error {
	data, err := saved.Encode(m)
	if err != nil {
		return err
	}
	return send(c.ctx, data)
}

// handOut publishes a new incumbent, and sends subtrees until every worker has its share.
func (c *coordinator) handOut() error {
	cluster := c.options.Cluster
	if c.best.Objective < c.shared {
		c.shared = c.best.Objective
		if err := c.publish(cluster.Share, &saved.Incumbent{Job: c.job, Values: c.best.Values, Objective: c.shared}); err != nil {
			return err
		}
	}
	wanted := subtreesPerWorker * max(cluster.Workers(), 1)
	for len(c.lent) < wanted && c.open.size() > 0 {
		next := c.nextLoan(wanted - len(c.lent))
		c.lent = append(c.lent, next)
		if err := c.publish(cluster.Send, &saved.Subtree{Job: c.job, ID: next.id, Nodes: savedNodes(next.nodes)}); err != nil {
			return err
		}
	}
	return nil
}

// nextLoan takes one of so many shares of the nodes that are next in line, by bound and by estimate.
func (c *coordinator) nextLoan(shares int) loan {
	c.lastID++
	next, f := loan{id: c.lastID, bound: math.Inf(1)}, &c.open
	for k := range min(c.appetite, (f.size()+shares-1)/shares) {
		n := f.byEstimate.first()
		if k%bestBoundEvery == 0 {
			n = f.byBound.first()
		}
		next.nodes, next.bound = append(next.nodes, f.take(n)), min(next.bound, n.bound)
	}
	return next
}

// survey brings the bound up to date, for reports and checkpoints.
func (c *coordinator) survey() {
	bound := c.open.bound()
	c.openElsewhere = 0
	for _, l := range c.lent {
		bound, c.openElsewhere = min(bound, l.bound), c.openElsewhere+len(l.nodes)
	}
	c.bound = max(c.bound, c.roundedBound(bound))
	c.reportNowAndThen()
}

// receive takes in the next report, if one comes soon.
func (c *coordinator) receive() error {
	data, err := c.options.Cluster.Receive(c.ctx)
	if err != nil || data == nil {
		return err
	}
	if err := c.takeReport(data); err != nil {
		return fmt.Errorf("a worker's report is of no use: %w", err)
	}
	return nil
}

func (c *coordinator) takeReport(data []byte) error {
	var report saved.Report
	if err := saved.Decode(data, &report); err != nil || report.Job != c.job {
		return err
	}
	// The worker has closed nodes on its incumbent, so the rest of the report stands or falls with that.
	if err := c.takeIncumbent(&report.Incumbent); err != nil {
		return err
	}
	k := slices.IndexFunc(c.lent, func(l loan) bool { return l.id == report.ID })
	if k < 0 {
		return nil // it has come before
	}
	if err := saved.ValidateNodes(report.Nodes, c.problem.NumCols()); err != nil {
		return err
	}
	open := loadedNodes(report.Nodes)
	c.adoptAll(open)
	if len(open) == 0 {
		c.appetite = min(max(c.appetite, 2*len(c.lent[k].nodes)), maxSubtreeNodes)
	} else {
		c.appetite = max(c.appetite-c.appetite/appetiteDecay, minSubtreeNodes)
	}
	c.lent = slices.Delete(c.lent, k, k+1)
	c.elsewhere.add(tallyOf(report.Tally))
	c.done, c.conceded, c.lost = c.done+report.Done, min(c.conceded, report.Tally.Conceded), min(c.lost, report.Tally.Lost)
	return nil
}

func (c *coordinator) lentNodes() []*node {
	var nodes []*node
	for _, l := range c.lent {
		nodes = append(nodes, l.nodes...)
	}
	return nodes
}
