package search

import (
	"fmt"

	"github.com/whittle/whittle/bnb/internal/observer"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
)

const (
	// A tree is given up only while less than youngShare of it is done.
	youngShare = 0.3
	// It is hopeless if less than hopelessShare of it is done after many nodes.
	hopelessShare = 0.02
	// It is not, once it has closed movingShare of the gap.
	movingShare = 0.25
	// Before it is compared with the cuts, a tree gets as much work as the root, and at least leastTrial.
	// That work may go to the heuristics, so it gets trialNodes too.
	leastTrial, trialNodes = work.Unit / 2, 50
)

// restartPolicy decides when presolve should run again.
type restartPolicy struct {
	env     *Env
	problem *problem.Problem
	domain  *domain.Domain
}

func (r restartPolicy) allowed() bool {
	e := r.env
	return !e.NoPresolve && !e.Params.Skips(params.Restarts) && e.History.Restarts < e.Params.Restarts.Limit
}

// fixedEnough reports whether a restart is allowed, and this share of the integers is fixed at depth 0, and enough to repay it.
func (r restartPolicy) fixedEnough(share float64) bool {
	if !r.allowed() {
		return false
	}
	fixed := r.fixed()
	// A restart spares about that share of the work to come, which is taken to be twice the work so far.
	cost := float64(r.env.History.RestartWork) / float64(2*r.env.Budget.Work()+1)
	return fixed > 0 && float64(fixed) >= max(share, cost)*float64(len(r.problem.Integers))
}

// fixed counts the integers that are fixed at depth 0.
func (r restartPolicy) fixed() (count int) {
	for _, j := range r.problem.Integers {
		if r.domain.RootLower[j] == r.domain.RootUpper[j] {
			count++
		}
	}
	return count
}

// hopeless reports whether a tree with this share done was branched so badly at its top that a new one should be much smaller.
func (r restartPolicy) hopeless(done float64) bool {
	e := r.env
	nodes := e.Params.Restarts.HopelessNodes
	return done <= hopelessShare && nodes > 0 && e.Budget.TotalNodes() >= nodes && !e.History.GaveUpTree && e.Store.Found() && r.allowed()
}

// ConsiderRestart sets RestartDue if little of the tree is done, and a new one should be much smaller.
func (s *Search) ConsiderRestart() {
	share := s.Params.Restarts.TreeShare
	if s.leads() {
		share = s.Params.Restarts.RootShare // the root's heuristics have yet to end
	}
	switch done := s.Tree.Done; {
	case done < youngShare && s.restarts.fixedEnough(share):
		s.RestartDue = true
	case s.cutsWereFaster():
		s.RestartDue, s.hopeless, s.History.patientCuts = true, true, true
	case s.restarts.hopeless(done) && !s.boundMoves():
		s.RestartDue, s.hopeless, s.History.GaveUpTree = true, true, true
	}
}

// boundMoves reports whether the tree has closed a good share of the root's gap. Little of it may be done, but it is worth keeping.
func (s *Search) boundMoves() bool {
	return s.Store.Bound-s.rootBound > movingShare*(s.Incumbent.Cutoff-s.rootBound)
}

// cutsWereFaster reports whether a tree has had its trial and got nowhere, while the root's cuts were ended
// at a pace that would close much of the gap. On most models the tree is the faster, so it goes first.
func (s *Search) cutsWereFaster() bool {
	tried := s.TreeWork() >= max(s.rootWork, leastTrial) && s.Budget.TotalNodes() >= trialNodes
	return !s.History.patientCuts && tried && s.Tree.Done <= hopelessShare && !s.boundMoves() && s.Store.Found() &&
		s.root.pace.closes(s.Params.Cuts.PaceShare*(s.Incumbent.Cutoff-s.rootEstimate), s.Budget.Work()) && s.restarts.allowed()
}

func (s *Search) restartReason() string {
	if s.hopeless {
		return fmt.Sprintf("only %.2g%% of the tree is done", 100*s.Tree.Done)
	}
	return fmt.Sprintf("%d of %d integers are fixed", s.restarts.fixed(), len(s.Problem.Integers))
}

// NextStage returns the stage to restart from: the model within the bounds at depth 0, with the cuts and pseudocosts.
func (s *Search) NextStage() *stage.Stage {
	s.History.Restarts++
	timer := s.Stats.Timer(params.Restarts)
	timer.Calls++
	timer.Found += int64(s.restarts.fixed())
	s.Monitor.Restarting(s.restartReason())
	p, d := s.Problem, s.domain
	next := &stage.Stage{
		Model: p.Restricted(d.RootLower, d.RootUpper), Records: s.Stage.Records, Implied: p.Implied(),
		Pseudocosts: s.Pseudocosts, Cuts: s.root.cuts, Basis: s.root.basis, Guide: s.Incumbent.Point, Columns: s.Stage.Columns,
		IdleSeparators: s.root.idleSeparators,
	}
	if debug, watching := s.observer.(*observer.DebugSolution); watching && debug.Live() {
		next.DebugSolution = debug.Point
	}
	for j := range p.NumCols() {
		// The bounds that propagation gives a continuous column would only hide from presolve that the rows imply them.
		if !p.Integral[j] && d.RootLower[j] < d.RootUpper[j] {
			next.Model.ColLower[j], next.Model.ColUpper[j] = p.ColLower[j], p.ColUpper[j]
		}
	}
	// Fixings that are not symmetric would hide the group from the next search.
	s.fixer.Mirror(next.Model.ColLower, next.Model.ColUpper)
	return next
}
