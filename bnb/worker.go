package bnb

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/mip"
)

// subtreeWork is what a worker spends on a subtree, a fraction of a second, before it hands back the rest.
const subtreeWork = 200_000_000

// Worker searches the subtrees of one job of a [Cluster], one at a time. It
// keeps its cuts, conflicts and pseudocosts from each to the next.
type Worker struct {
	job    uint64
	solver *solver
	// told is the objective of the best solutions.Incumbent that the coordinator is known to have.
	told float64
}

// NewWorker returns a worker for what Cluster.Open was given, which searches on so many threads.
func NewWorker(job []byte, threads int) (*Worker, error) {
	w, err := newWorker(job, threads)
	if err != nil {
		return nil, fmt.Errorf("bnb: the job cannot be read: %w", err)
	}
	return w, nil
}

func newWorker(data []byte, threads int) (*Worker, error) {
	var job saved.Job
	if err := saved.Decode(data, &job); err != nil {
		return nil, err
	}
	if job.Original == nil || job.Search.Stage == nil || job.Search.Stage.Tree == nil {
		return nil, saved.ErrInconsistent
	}
	options := Options{
		Tolerances: job.Search.Tolerances, Seed: job.Seed, NodeLP: NodeLP(job.NodeLP), Skip: job.Skip, Threads: threads,
		NoPresolve: true, // a restart would change the columns that subtrees speak of
	}
	if err := errors.Join(job.Original.Validate(), options.validate(job.Original)); err != nil {
		return nil, err
	}
	s := newSolver(context.Background(), job.Original, options)
	if err := s.restore(&job.Search); err != nil {
		return nil, err
	}
	return &Worker{job: job.ID, solver: s, told: s.best.Objective}, nil
}

// Search works on a subtree for a budget of work, or until ctx ends, and
// returns the report for Cluster.Receive. incumbent is the last that
// Cluster.Share was given, or nil.
func (w *Worker) Search(ctx context.Context, subtree, incumbent []byte) (report []byte, err error) {
	if caught := guard.Catch(func() { report, err = w.search(ctx, subtree, incumbent) }); caught != nil {
		return nil, fmt.Errorf("bnb: %w", caught)
	}
	return report, err
}

func (w *Worker) search(ctx context.Context, subtree, incumbent []byte) (report []byte, err error) {
	var task saved.Subtree
	if err := w.readSubtree(subtree, &task); err != nil {
		return nil, fmt.Errorf("bnb: the subtree cannot be read: %w", err)
	}
	s := w.solver
	s.ctx, s.workLimit = ctx, 0
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(phaseTree)))
	before := s.allSpent()
	out := saved.Report{Job: w.job, ID: task.ID, Nodes: task.Nodes}
	if w.ready() {
		if err := w.hear(incumbent); err != nil {
			return nil, fmt.Errorf("bnb: the incumbent cannot be read: %w", err)
		}
		out.Nodes, out.Done = s.search.exploreSubtree(task.Nodes)
	}
	if s.err != nil {
		return nil, fmt.Errorf("bnb: %w", s.err)
	}
	out.Tally = s.savedTally(s.allSpent().since(before))
	// The report that first carried it may have been lost.
	if s.best.Objective < w.told {
		out.Incumbent = saved.Incumbent{Job: w.job, Values: s.best.Values, Objective: s.best.Objective}
	}
	return saved.Encode(&out)
}

func (w *Worker) readSubtree(data []byte, task *saved.Subtree) error {
	if err := saved.Decode(data, task); err != nil {
		return err
	}
	if task.Job != w.job {
		return errors.New("it is of another job")
	}
	return saved.ValidateNodes(task.Nodes, w.solver.stage.model.NumCols())
}

// ready builds the search and solves its root, if that is still to do. It fails if ctx ends first.
func (w *Worker) ready() bool {
	s := w.solver
	if s.search != nil {
		return true
	}
	search := s.newSearch()
	if search == nil {
		return false
	}
	switch status := search.takeRoot(s.stage.tree.root); status {
	case mip.Optimal:
		search.exhausted = true
	case mip.Unknown:
	default:
		if s.search = nil; s.ctx.Err() == nil {
			s.fail(fmt.Errorf("the root's relaxation ended as %v", status))
		}
		return false
	}
	search.enterTree()
	return true
}

func (w *Worker) hear(data []byte) error {
	if data == nil {
		return nil
	}
	var incumbent saved.Incumbent
	if err := saved.Decode(data, &incumbent); err != nil || incumbent.Job != w.job {
		return err
	}
	w.told = min(w.told, incumbent.Objective)
	return w.solver.search.takeIncumbent(&incumbent)
}

// exploreSubtree returns the nodes that are open after a budget of work, and the share of the tree that it closed.
func (s *search) exploreSubtree(nodes []saved.Node) (open []saved.Node, done float64) {
	s.adoptAll(loadedNodes(nodes))
	s.bound, s.done, s.workLimit = math.Inf(-1), 0, s.Work()+subtreeWork
	s.explore()
	if left := s.open.drain(); !s.exhausted {
		open = savedNodes(left)
	}
	return open, s.done
}
