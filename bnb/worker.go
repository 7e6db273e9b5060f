package bnb

import (
	"context"
	"errors"
	"fmt"

	"github.com/whittle/whittle/bnb/internal/parallel"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/guard"
)

// subtreeWork is what a worker spends on a subtree, a fraction of a second, before it hands back the rest.
const subtreeWork = 200_000_000

// Worker searches the subtrees of one job of a [Cluster], one at a time. It
// keeps its cuts, conflicts and pseudocosts from each to the next.
type Worker struct {
	job    uint64
	solver *solver
	// pool is nil on one thread.
	pool search.Delegate
	// told is the objective of the best solution that the coordinator is known to have.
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
		Emphasis: Emphasis(job.Emphasis), Parameters: job.Parameters, Priorities: job.Priorities,
		NoPresolve: true, // a restart would change the columns that subtrees speak of
	}
	policy, err := options.resolve(job.Original)
	if err := errors.Join(saved.ValidateModel(job.Original), err); err != nil {
		return nil, err
	}
	s := newCallersSolver(context.Background(), job.Original, options, policy)
	if s.Store.Given = job.Given; job.Given != nil && (job.Given.Validate() != nil || job.Given.NumCols() > job.Original.NumCols()) {
		return nil, saved.ErrInconsistent
	}
	if job.Search.HasCeiling {
		s.Store.SetCeiling(job.Search.Ceiling)
	}
	if err := s.restore(&job.Search); err != nil {
		return nil, err
	}
	return &Worker{job: job.ID, solver: s, told: s.Store.Best.Objective}, nil
}

// Search works on a subtree for a budget of work, or until ctx ends, and
// returns the report for Cluster.Receive. incumbent is the last that
// Cluster.Share was given, or nil.
func (w *Worker) Search(ctx context.Context, subtree, incumbent []byte) (report []byte, err error) {
	if caught := guard.Catch(func() { report, err = w.searchSubtree(ctx, subtree, incumbent) }); caught != nil {
		return nil, fmt.Errorf("bnb: %w", caught)
	}
	return report, err
}

func (w *Worker) searchSubtree(ctx context.Context, subtree, incumbent []byte) (report []byte, err error) {
	var task saved.Subtree
	if err := w.readSubtree(subtree, &task); err != nil {
		return nil, fmt.Errorf("bnb: the subtree cannot be read: %w", err)
	}
	s := w.solver
	s.Budget.Context, s.Budget.PauseAt = ctx, 0
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Tree)))
	before := s.Budget.Total()
	out := saved.Report{Job: w.job, ID: task.ID, Nodes: task.Nodes}
	ready := s.search != nil || w.solveRoot()
	if ready {
		if err := w.takeIncumbent(incumbent); err != nil {
			return nil, fmt.Errorf("bnb: the incumbent cannot be read: %w", err)
		}
		s.Budget.PauseAt = s.Budget.Work() + subtreeWork
		open, done := s.search.ExploreFrom(tree.Load(task.Nodes), w.pool)
		out.Nodes, out.Done = tree.Save(open), done
	}
	if err := s.Budget.Err(); err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	out.Tally = s.savedTally(s.Budget.Total().Minus(before))
	// The report that first carried it may have been lost.
	if best := s.Store.Best; best.Objective < w.told {
		out.Incumbent = saved.Incumbent{Job: w.job, Values: best.Values, Objective: best.Objective}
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
	return saved.ValidateNodes(task.Nodes, w.solver.stage.Model.NumCols())
}

// solveRoot builds the search and takes over the job's root. It reports false if the context ends first.
func (w *Worker) solveRoot() bool {
	s := w.solver
	if !s.openSearch() {
		return false
	}
	outcome := s.search.TakeRoot(s.stage.Tree.Root)
	if outcome == search.Stopped || outcome == search.Unbounded {
		s.closeSearch()
		if s.Budget.Context.Err() == nil {
			s.Budget.Fail(errors.New("the root's relaxation has no optimum"))
		}
		return false
	}
	s.search.EnterTree()
	w.pool = s.delegate(nil)
	return true
}

func (w *Worker) takeIncumbent(data []byte) error {
	if data == nil {
		return nil
	}
	var incumbent saved.Incumbent
	if err := saved.Decode(data, &incumbent); err != nil || incumbent.Job != w.job {
		return err
	}
	w.told = min(w.told, incumbent.Objective)
	return parallel.TakeIncumbent(w.solver.search, &incumbent)
}
