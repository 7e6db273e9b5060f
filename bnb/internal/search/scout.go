package search

import (
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
)

// Scout runs heuristics and clauses on a spare thread, while another search works on the root's LP and the first nodes.
type Scout struct {
	*Search
	approximator approximator
	// began is the work at which it set out.
	began int64
	// first is set for the one that has the clauses, and the heuristics that the leader leaves out.
	first bool
	// hasLP is set while its LP holds a solution of the root's.
	hasLP bool
}

// NewScout returns a scout for s. All its methods belong to another thread, and Build comes first.
func (s *Search) NewScout(env *Env, first bool, mailbox *Mailbox) *Scout {
	// Allowances follow the work so far.
	env.Budget.Own.Work, env.History.Trivial = s.Budget.Work(), s.History.Trivial
	scout := &Scout{Search: s.Fork(env), began: s.Budget.Work(), first: first}
	scout.approximator.parts = &scout.parts
	scout.Share(mailbox)
	return scout
}

// Build makes its search and looks for a first solution. It reports false if the context ends first.
func (s *Scout) Build() bool {
	if err := s.build(s.Budget.Context, false); err != nil {
		return false
	}
	s.History.heuristics.Role = heuristics.Scout
	s.History.heuristics.Skip(s.primal.context)
	if s.first && !s.Params.Skips(params.ClauseProof) {
		s.primal.prover = newClauseProver(&s.parts)
	}
	if s.learner.RefreshRoot() {
		s.primal.runBeforeLP()
	}
	return true
}

// Step takes in the updates, and does what they ask for, or else one turn. It reports whether the scout has joined the tree.
func (s *Scout) Step() (joined bool) {
	briefing := s.mailbox.Received.Briefing
	s.TakeUpdates()
	s.History.longLP = s.History.longLP || briefing.LongLP
	round := briefing.RoundAfter > 0 && s.first
	// Early turns would make it late for a short solve's tree.
	turn := !briefing.Recall && s.Budget.Work() >= work.Ticks(s.Params.Root.LongLP)/2
	if briefing.Root != nil && (round || turn) {
		s.follow(briefing.Root)
	} else if !briefing.Recall {
		s.mailbox.Received.Briefing.Root = briefing.Root // until it is needed
	}
	switch {
	case s.Infeasible():
	case round && s.hasLP:
		s.History.heuristics.SolvedLP(s.primal.context, briefing.RoundAfter)
		s.primal.run(heuristics.RootEnd)
		s.primal.improveIncumbent()
	case turn && s.hasLP:
		s.primal.turn()
	case turn:
		s.approximator.take(briefing.Iterate)
		s.turnWithoutLP()
	}
	if briefing.Recall {
		s.join(briefing.Root)
	}
	return briefing.Recall
}

// follow solves the LP from the leader's basis. It keeps only the cuts that are tight there.
func (s *Scout) follow(root *stage.Root) {
	s.learner.AddRootBounds(root.Bounds...)
	if root.Start == nil {
		return
	}
	s.approximator = approximator{parts: &s.parts}
	s.Budget.Fail(s.lp.Resume(root.Start))
	s.lp.DropIdleCuts(0)
	outcome := s.root.resolve()
	if s.hasLP = outcome == Open; s.hasLP {
		s.History.uncutBound = min(s.History.uncutBound, s.lp.Estimate())
		s.learner.PropagateRootLP()
		s.learner.AddRootBounds()
	}
	if outcome == Finished {
		s.learner.SetInfeasible()
	}
}

func (s *Scout) turnWithoutLP() {
	s.primal.turnBeside(func() *heuristics.Guide {
		s.approximator.runFirstOrder(s.Budget.Work() - s.began)
		return s.approximator.guide()
	})
}

// join makes the scout a search like any other of the tree.
func (s *Scout) join(root *stage.Root) {
	s.History.heuristics.Role = heuristics.Alone
	s.lp.DropLongCuts(0)
	s.TakeRoot(root)
	s.EnterTree()
}
