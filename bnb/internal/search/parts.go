package search

import (
	"context"
	"fmt"
	"slices"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/conflict"
	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/observer"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/probing"
)

// The work of building the parts other than the LP, for each nonzero, row and column; of making
// a change of bounds and taking it back; and of a node, beside what its steps count.
const setUpTicks, changeTicks, nodeTicks = 50, 40, 1000

// parts are what both the root loop and the node loop call on.
type parts struct {
	*Env
	Stage       *stage.Stage
	Problem     *problem.Problem
	Tree        *tree.Tree
	Incumbent   *solutions.Tracker
	Pseudocosts *pseudocost.Table

	// The rest are nil until build has run.
	domain      *domain.Domain
	lp          *relax.Relaxation
	observer    observer.Observer
	learner     *conflict.Learner
	separation  *cuts.Separation
	primal      *primal
	constraints *constraints

	// mailbox is nil unless other threads search the same problem.
	mailbox *Mailbox
	// unbounded is set once a node is known to have solutions of any objective.
	unbounded bool
}

// build makes what each thread has of its own. The first to use a problem also fills in its propagated rows, cliques and implications.
func (p *parts) build(ctx context.Context, first bool) (err error) {
	if first {
		p.Problem.Propagated = domain.Load(ctx, p.Problem.Model, p.Problem.Integral)
	}
	if p.Problem.Propagated == nil {
		return ctx.Err()
	}
	p.domain = p.Problem.Propagated.NewDomain(p.Problem.Tolerances.Feasibility)
	options := p.LP
	options.Threads -= p.Scouts
	p.lp, err = relax.New(ctx, p.Problem, p.domain, options)
	if err != nil {
		return err
	}
	p.lp.Allowed = p.Budget.Allowed
	p.Budget.Own.Work += setUpTicks * (p.Problem.Size() + int64(p.Problem.NumRows()))
	p.observer = p.newObserver()
	p.learner = conflict.New(conflict.Config{
		Params: p.Params, Budget: p.Budget, Stats: p.Stats, Problem: p.Problem, Domain: p.domain, LP: p.lp,
		Cutoffs: &p.Incumbent.Cutoffs, Pseudocosts: p.Pseudocosts, Observer: p.observer,
	})
	p.separation = cuts.NewSeparation(cuts.Config{
		Params: p.Params, Budget: p.Budget, Stats: p.Stats, Problem: p.Problem, Domain: p.domain, LP: p.lp,
		Random: p.Random, Observer: p.observer, Idle: p.Stage.IdleSeparators,
	})
	p.primal = newPrimal(p.Env, p.Problem, p.domain, p.lp, p.learner, p.Incumbent, p.Pseudocosts)
	p.primal.separation, p.primal.tree = p.separation, p.Tree
	if first && !p.Params.Skips(params.ClauseProof) {
		p.primal.prover = newClauseProver(p)
	}
	p.constraints = &constraints{budget: p.Budget, domain: p.domain, lp: p.lp, learner: p.learner}
	p.constraints.handlers = constraint.Logical(p.Problem.Model, p.domain, p.Problem.Tolerances)
	for _, c := range p.Constraints {
		p.constraints.handlers = append(p.constraints.handlers, c.Handler(p.Stage, p.domain))
	}
	p.takeImplications(first)
	p.learner.PropagateObjective()
	p.Incumbent.Moved, p.Budget.Running = p.learner.FollowCutoff, p.effort
	return nil
}

func (p *parts) newObserver() observer.Observer {
	if p.Stage.DebugSolution == nil {
		return observer.None{}
	}
	return &observer.DebugSolution{
		Point: p.Stage.DebugSolution, Model: p.Problem.Model, Domain: p.domain,
		Wanted: func(objective float64) bool { return objective+p.Store.Negligible(objective) <= p.Incumbent.Cutoff },
		Lost: func(step string) {
			p.Budget.Fail(fmt.Errorf("%s excluded the known optimum, at node %d after %d restarts", step, p.Budget.Own.Nodes, p.History.Restarts))
		},
	}
}

// takeImplications takes over what presolve's probing has learnt, and the sets that are cliques.
func (p *parts) takeImplications(first bool) {
	if first {
		p.Problem.ReadRows(p.domain)
	}
	addClique := func(literals []clique.Literal) {
		p.learner.AddClique(literals)
		if first {
			p.Problem.AddClique(literals)
		}
	}
	for _, members := range p.Stage.Cliques {
		addClique(seq.Map(members, func(l probing.Literal) clique.Literal { return clique.Literal(l) }))
	}
	for _, set := range p.Problem.SOS {
		if constraint.IsPacking(p.Problem.Model, set) {
			addClique(seq.Map(set.Members, func(v mip.Var) clique.Literal { return clique.Of(int32(v), true) }))
		}
	}
	if !first {
		return
	}
	for _, i := range p.Stage.Implications {
		p.Problem.AddImplication(p.domain, clique.Literal(i.If), domain.Bound{Col: i.Column, Upper: i.Upper, Value: i.Bound})
	}
}

// rootBounds lists the bounds at depth 0 that are tighter than the problem's.
func (p *parts) rootBounds() (bounds []domain.Bound) {
	d := p.domain
	for j := range int32(p.Problem.NumCols()) {
		if d.RootLower[j] > p.Problem.ColLower[j] {
			bounds = append(bounds, domain.Bound{Col: j, Value: d.RootLower[j]})
		}
		if d.RootUpper[j] < p.Problem.ColUpper[j] {
			bounds = append(bounds, domain.Bound{Col: j, Upper: true, Value: d.RootUpper[j]})
		}
	}
	return bounds
}

// effort returns what the parts have counted, without the sub-MIPs.
func (p *parts) effort() budget.Effort {
	return budget.Effort{
		Work:         p.lp.Work() + p.domain.Work + changeTicks*p.domain.Changes + p.separation.Work() + p.primal.context.OwnWork,
		LPIterations: p.lp.Iterations(), IPMIterations: p.lp.InteriorIterations(),
	}
}

// solveCertified solves the LP, and returns a status and a bound that can be believed.
func (p *parts) solveCertified() (status mip.Status, bound float64) {
	status = p.learner.SolveLP(0)
	status, bound = p.lp.Certify(p.Budget.Context, status, p.Incumbent.Cutoff)
	if halt.CutShort(status) {
		bound = max(bound, p.lp.UnfinishedBound())
	}
	return status, bound
}

// prune closes a node on its bound.
func (p *parts) prune(n *tree.Node) {
	p.observer.Pruned(n)
	p.Incumbent.Concede(n.Bound)
	p.Tree.MarkDone(n)
}

// warmStartToKeep returns the LP's state for the children of a node, or nil if the tree has no room for it.
func (p *parts) warmStartToKeep() *relax.Start {
	if !p.Tree.KeepsWarmStarts() {
		return nil
	}
	return p.lp.Start()
}

// open replaces a node by its children. The first of them is next in line.
func (p *parts) open(n *tree.Node, children []*tree.Node) verdict {
	p.observer.Branched(n, children)
	for _, child := range slices.Backward(children) {
		p.Tree.Push(child)
	}
	return branched
}
