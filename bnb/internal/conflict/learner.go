// Package conflict propagates and solves nodes, and learns from each dead end.
//
// A failed propagation or a closed LP is resolved into nogoods (Achterberg, "Conflict analysis in
// mixed integer programming", 2007). The row that proves an LP closed is also propagated for a
// while (Witzig, Berthold and Heinz, "Experiments with conflict analysis in mixed integer programming", 2017).
package conflict

import (
	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/observer"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// Config is what a [Learner] works with.
type Config struct {
	Params      *params.Set
	Budget      *budget.Budget
	Stats       *stats.Statistics
	Problem     *problem.Problem
	Domain      *domain.Domain
	LP          *relax.Relaxation
	Cutoffs     *solutions.Cutoffs
	Pseudocosts *pseudocost.Table
	Observer    observer.Observer
}

// Learner owns the nogoods and the rows that one search adds to its domain.
type Learner struct {
	// Learnt, unless nil, is told each new nogood.
	Learnt func(bounds []domain.Bound)

	c        Config
	timer    *stats.Timer
	rows     rows
	throttle throttle
	// rootBounds hold everywhere, and wait for the domain to be at depth 0. rootStale is set while anything does.
	rootBounds []domain.Bound
	rootStale  bool
	infeasible bool
	inTree     bool
}

// New returns a learner that knows nothing.
func New(c Config) *Learner {
	return &Learner{
		c: c, timer: c.Stats.Timer(params.Conflicts), rootStale: true,
		rows: rows{params: c.Params, domain: c.Domain, cutoffs: c.Cutoffs},
	}
}

// AddClique has the domain propagate a clique.
func (l *Learner) AddClique(literals []clique.Literal) {
	if len(literals) == 2 {
		l.c.Domain.AddNogood([]domain.Bound{problem.BoundOf(literals[0]), problem.BoundOf(literals[1])}, true)
		return
	}
	index, value, side := make([]int32, len(literals)), make([]float64, len(literals)), 1.0
	for k, literal := range literals {
		index[k], value[k] = literal.Col(), 1
		if !literal.One() {
			value[k], side = -1, side-1
		}
	}
	l.c.Domain.AddRow(index, value, side)
}

// PropagateObjective has the domain hold the objective to the cutoff. Call it once, after the cliques.
func (l *Learner) PropagateObjective() {
	l.rows.addCutoffRow(l.c.LP.ObjectiveRow())
	l.rows.model = l.rows.mark()
}

// PropagateRootLP has the domain propagate the LP's short cuts and its reduced costs, in place of those of
// earlier calls. The second is reduced-cost fixing at the root, done again with each better incumbent.
func (l *Learner) PropagateRootLP() {
	l.rows.truncate(l.rows.model)
	for _, cut := range l.c.LP.Cuts {
		if len(cut.Index) <= l.c.Params.Cuts.MaxPropagatedLength {
			l.c.Domain.AddRow(cut.Index, cut.Value, cut.Side)
		}
	}
	if l.c.Params.Skips(params.ReducedCosts) {
		return
	}
	if proof := l.c.LP.BoundProof(); proof != nil {
		l.rows.addCutoffRow(proof)
	}
}

// FollowCutoff must be called when the cutoff has moved.
func (l *Learner) FollowCutoff() {
	l.rootStale = true
	l.rows.followCutoff()
}

// EnterTree marks the end of the root.
func (l *Learner) EnterTree() {
	l.inTree = true
	l.throttle.restartCount(l.c.LP.Work())
}

// LPEffort returns the work and the number of the LP solves in the tree.
func (l *Learner) LPEffort() (work, solves int64) {
	return l.c.LP.Work() - l.throttle.lpWorkBefore, l.throttle.solves
}

// Infeasible reports whether it is proved that nothing at all is left to search.
func (l *Learner) Infeasible() bool { return l.infeasible }

// SetInfeasible takes such a proof from elsewhere.
func (l *Learner) SetInfeasible() { l.infeasible = true }

// RootIsStale reports whether something learnt waits for RefreshRoot.
func (l *Learner) RootIsStale() bool { return l.rootStale }

// AddRootBounds takes bounds, if any, that hold everywhere, and asks for RefreshRoot.
func (l *Learner) AddRootBounds(bounds ...domain.Bound) {
	l.rootBounds, l.rootStale = append(l.rootBounds, bounds...), true
}

// RefreshRoot imposes what has been learnt, and forgets what has become too much.
// The domain must be at depth 0. It reports whether any point is left.
func (l *Learner) RefreshRoot() bool {
	d := l.c.Domain
	for _, b := range l.rootBounds {
		d.Tighten(b)
	}
	l.rootBounds, l.rootStale = l.rootBounds[:0], false
	if l.rows.tooManyProofs() {
		l.rows.forgetOldProofs()
	}
	l.rows.followCutoff()
	if l.tooManyNogoods() {
		d.ForgetNogoods(l.nogoodRoom() / 2)
	}
	feasible := d.Propagate()
	l.infeasible = l.infeasible || !feasible
	l.c.Observer.Tightened(nil, "propagation at the root")
	return !l.infeasible
}

// Propagate reports whether any point is left after propagation, and learns from it if not.
func (l *Learner) Propagate() bool {
	feasible := l.c.Domain.Propagate()
	if !feasible {
		l.analyse(func(length int) { l.c.Domain.LearnFailure(length, l.keepNogood) })
	}
	return feasible
}

// SolveLP solves the relaxation up to the cutoff, for at most so many iterations
// unless that is 0. It learns from an LP that is infeasible or beyond the cutoff.
func (l *Learner) SolveLP(iterations int) mip.Status {
	lp := l.c.LP
	l.c.Budget.Pace()
	if l.throttle.countSolve(&l.c.Domain.Nogoods, lp) {
		l.rootStale = l.rootStale || l.tooManyNogoods()
	}
	status := lp.Solve(l.c.Budget.Context, iterations, l.c.Cutoffs.Cutoff)
	switch {
	case status == mip.Infeasible:
		l.analyse(func(length int) { l.learnProof(lp.InfeasibilityProof(), false, length) })
	case status == mip.ObjectiveLimit && lp.Estimate() > l.c.Cutoffs.Strict:
		l.analyse(func(length int) { l.learnProof(lp.BoundProof(), true, length) })
	}
	return status
}

// analyse runs an analysis, if the budget allows, with the length of the longest nogood that is wanted.
func (l *Learner) analyse(analysis func(length int)) {
	p, d := &l.c.Params.Conflicts, l.c.Domain
	if l.c.Params.Skips(params.Conflicts) || d.Depth() == 0 || !l.throttle.allows(p.WorkShare, l.c.Budget.Work()) {
		return
	}
	defer l.c.Stats.Resume(l.c.Stats.Start(l.timer))
	before := d.Work
	analysis(min(p.BaseLength+int(p.LengthShare*float64(len(l.c.Problem.Integers))), p.MaxLength))
	l.throttle.spent, l.throttle.analyses = l.throttle.spent+d.Work-before, l.throttle.analyses+1
}

// learnProof takes a proof that may be nil. ofBound is set if its side moves with the cutoff.
func (l *Learner) learnProof(proof *relax.Proof, ofBound bool, length int) {
	if proof == nil {
		return
	}
	side := proof.Side
	if ofBound {
		side = safe.AddUp(side, l.c.Cutoffs.Strict)
	}
	l.c.Domain.LearnProof(proof.Index, proof.Value, side, length, l.keepNogood)
	if l.inTree && !l.rows.tooManyProofs() {
		l.rows.keepProof(proof, ofBound)
		l.rootStale = l.rootStale || l.rows.tooManyProofs()
	}
}

func (l *Learner) keepNogood(bounds []domain.Bound) {
	l.c.Observer.Nogood(bounds)
	l.timer.Found++
	l.throttle.lessons++
	l.AddNogood(bounds)
	if l.Learnt != nil {
		l.Learnt(bounds)
	}
}

// AddNogood takes bounds that cannot all hold in any solution that is still searched for.
func (l *Learner) AddNogood(bounds []domain.Bound) {
	l.c.Pseudocosts.ObserveConflict(bounds)
	switch len(bounds) {
	case 0:
		l.infeasible = true
	case 1:
		l.AddRootBounds(l.c.Domain.Opposite(bounds[0]))
	default:
		l.c.Domain.AddNogood(bounds, false)
		l.rootStale = l.rootStale || l.tooManyNogoods()
	}
}

// AddClause takes two bounds or more, of which each solution meets one.
func (l *Learner) AddClause(bounds []domain.Bound) {
	l.c.Domain.AddClause(bounds, false)
	l.rootStale = l.rootStale || l.tooManyNogoods()
}

func (l *Learner) nogoodRoom() int { return l.c.Params.Conflicts.MaxNogoods >> l.throttle.halvings }

func (l *Learner) tooManyNogoods() bool {
	return l.c.Domain.NumNogoods() > l.nogoodRoom()
}
