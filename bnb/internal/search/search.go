package search

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

// Footprint returns about the bytes that one thread's search of m takes before its first cut.
func Footprint(m *mip.Model) int64 {
	const nonzeroBytes, rowBytes, columnBytes = 100, 600, 300
	return int64(nonzeroBytes*m.NumNonzeros() + rowBytes*m.NumRows() + columnBytes*m.NumCols())
}

// Search is the branch-and-cut of one stage on one thread.
type Search struct {
	parts
	// RestartDue is set when the tree is to be given up.
	RestartDue bool
	// hopeless is set if that is for want of progress.
	hopeless bool

	root     *rootLoop
	nodes    *nodeLoop
	restarts restartPolicy
	fixer    *symmetry.Fixer

	// The root ended with inTree set, after rootWork and at rootBound. rootStart is its basis, if other threads will want it.
	inTree    bool
	rootWork  int64
	rootBound float64
	// rootEstimate is the objective of its LP, which the steps of the objective have not raised.
	rootEstimate float64
	rootStart    *relax.Start
}

// Delegate searches the tree in a search's place, on more threads or processes.
type Delegate interface {
	// Due reports whether the tree has grown enough to repay that.
	Due() bool
	// Explore returns when the tree is done or must be left, with all open nodes back in the search's queue.
	Explore()
}

// New returns the search of a stage. It fails if the context ends first. Call Close when it is over.
func New(env *Env, s *stage.Stage) (*Search, error) {
	search := unbuilt(env, s, problem.New(s.Model, s.Implied, env.Store.Tolerances), s.Pseudocosts, s.Guide)
	return search, search.build(env.Budget.Context, true)
}

// Fork returns a search of the same problem for another thread, which must call Join before all else.
func (s *Search) Fork(env *Env) *Search {
	return unbuilt(env, s.Stage, s.Problem, s.Pseudocosts.Clone(), s.Incumbent.Point)
}

// Join builds a forked search, and brings it to the end of a root that another has solved.
func (s *Search) Join(root *stage.Root) {
	if err := s.build(context.WithoutCancel(s.Budget.Context), false); err != nil {
		s.Budget.Fail(err)
		return
	}
	s.TakeRoot(root)
	s.EnterTree()
}

func unbuilt(env *Env, s *stage.Stage, p *problem.Problem, pseudocosts *pseudocost.Table, point []float64) *Search {
	return &Search{parts: parts{
		Env: env, Stage: s, Problem: p, Pseudocosts: pseudocosts, Tree: tree.New(env.Params, env.MemoryLimit),
		Incumbent: solutions.NewTracker(env.Store, p, point, s.Postsolve),
	}}
}

func (s *Search) build(ctx context.Context, first bool) error {
	if err := s.parts.build(ctx, first); err != nil {
		return err
	}
	s.restarts = restartPolicy{s.Env, s.Problem, s.domain}
	s.root, s.nodes = newRootLoop(&s.parts, s.restarts), newNodeLoop(&s.parts)
	s.connectMailbox()
	return nil
}

// Close leaves the search's spending with its budget.
func (s *Search) Close() { s.Budget.Own, s.Budget.Running = s.Budget.Spent(), nil }

// SolveRoot does the root, and opens the first node if a tree is to follow. fixer may be nil.
func (s *Search) SolveRoot(fixer *symmetry.Fixer) Outcome {
	s.useFixer(fixer)
	outcome := s.root.solve()
	if outcome.NeedsTree() {
		s.Tree.Push(&tree.Node{Bound: s.Store.Bound, Estimate: s.Store.Bound})
	}
	return outcome
}

// TakeRoot stands in for SolveRoot, with a root that another search has solved. It opens no node.
func (s *Search) TakeRoot(root *stage.Root) Outcome {
	s.useFixer(symmetry.FixerOf(s.Problem.NumCols(), root.Symmetry))
	outcome := s.root.take(root)
	if outcome == Finished {
		s.learner.SetInfeasible()
	}
	return outcome
}

func (s *Search) useFixer(fixer *symmetry.Fixer) {
	if s.fixer = fixer; fixer != nil {
		orbital := &constraint.OrbitalFixing{Fixer: fixer, Model: s.Problem.Model, Domain: s.domain, Timer: s.Stats.Timer(params.Symmetry)}
		s.constraints.handlers, s.nodes.halves = append(s.constraints.handlers, orbital), nil
	}
}

// Root returns what another search needs for TakeRoot.
func (s *Search) Root() *stage.Root {
	return &stage.Root{Bounds: s.rootBounds(), Cuts: s.root.cuts, CutsAreFutile: s.root.cutsAreFutile, Symmetry: s.fixer.Links(), Start: s.rootStart}
}

// EnterTree marks the end of the root.
func (s *Search) EnterTree() {
	if s.LP.Threads > 1 && !s.root.lpFailed && !s.Infeasible() {
		s.rootStart = s.lp.Start()
	}
	if s.LP.Method == lpcore.InteriorPoint {
		s.lp.UseInterior()
	}
	s.inTree, s.rootWork, s.rootBound = true, s.Budget.Work(), s.Store.Bound
	s.rootEstimate = s.lp.Estimate()
	s.nodes.separates = !s.root.cutsAreFutile && !s.lp.Interior() && s.Params.Cuts.PerNodeRound > 0
	s.learner.EnterTree()
}

// Explore solves nodes until none is left, a limit is reached or a restart is due. delegate may be nil.
func (s *Search) Explore(delegate Delegate) Outcome {
	for {
		s.hearScouts()
		s.Prune()
		if s.Infeasible() || s.Tree.Size() == 0 {
			break
		}
		s.Incumbent.RaiseBound(s.Tree.Bound())
		switch {
		case s.unbounded:
			return Unbounded
		case s.Limit() != mip.Unknown:
			return Stopped
		case s.RestartDue:
			return Restart
		}
		s.Monitor.Poll()
		s.spareMemory()
		if delegate != nil && delegate.Due() && !s.mayBeUnbounded() {
			delegate.Explore()
		} else {
			s.SolveNext()
		}
	}
	return Finished
}

// mayBeUnbounded is true while an open node may have an unbounded LP. Only this search can conclude from one.
func (s *Search) mayBeUnbounded() bool {
	return s.Problem.NumLogical() > 0 && math.IsInf(s.Tree.Bound(), -1)
}

func (s *Search) spareMemory() {
	if s.Memory.Tight() && s.Tree.SaveMemory() {
		s.Monitor.Note("memory is short: depth-first, on one thread, without warm starts")
	}
}

// ExploreFrom is Explore for some nodes of a tree whose rest is elsewhere.
// It returns those that stay open, and the share of the whole tree that it has closed.
func (s *Search) ExploreFrom(nodes []*tree.Node, delegate Delegate) (open []*tree.Node, done float64) {
	s.Tree.Add(nodes...)
	s.Store.Bound, s.Tree.Done = math.Inf(-1), 0
	s.Explore(delegate)
	open = s.Tree.Drain()
	if s.Infeasible() {
		open = nil
	}
	return open, s.Tree.Done
}

// Prune closes the open nodes at hand that the cutoff has passed.
func (s *Search) Prune() { s.Tree.Prune(s.Incumbent.Cutoff, s.prune) }

// SolveNext selects an open node and solves it. If that panics the node stays open, so that a checkpoint holds the whole tree.
func (s *Search) SolveNext() {
	n, selection := s.Tree.Select(s.Store.Bound, s.Incumbent.Cutoff)
	// Several threads decide on a restart together, at a barrier.
	if s.leads() || s.mailbox == nil && (selection == tree.BestBound || s.cutsWereFaster()) {
		s.ConsiderRestart()
	}
	s.nodes.current = n
	if !s.Budget.Guard(func() { s.nodes.solve(n) }) {
		s.Tree.Push(n)
	}
	s.nodes.current = nil
}

// Current returns the node in hand, or nil.
func (s *Search) Current() *tree.Node {
	if s.nodes == nil {
		return nil
	}
	return s.nodes.current
}

// Limit returns the limit that ends the search, or mip.Unknown.
func (s *Search) Limit() mip.Status {
	status := s.Budget.Limit()
	if status == mip.Unknown && s.Tree.OutOfMemory() {
		return mip.MemoryLimit
	}
	return status
}

// Infeasible reports whether it is proved that no open node, here or elsewhere, holds a better solution.
func (s *Search) Infeasible() bool { return s.learner != nil && s.learner.Infeasible() }

// SetInfeasible takes that proof from another thread.
func (s *Search) SetInfeasible() { s.learner.SetInfeasible() }

// TreeWork returns the work done since the root.
func (s *Search) TreeWork() int64 { return s.Budget.Work() - s.rootWork }

// LPEffort returns the work and the number of the LP solves since the root.
func (s *Search) LPEffort() (work, solves int64) { return s.learner.LPEffort() }

// KeepTree notes the state of the tree, if there is one, in the stage, where it outlives the search.
func (s *Search) KeepTree() {
	if s.inTree {
		s.Stage.Tree = &stage.Tree{Root: s.Root(), Done: s.Tree.Done, Nodes: s.Tree.Open()}
	}
}
