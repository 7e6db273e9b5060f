package prover

import (
	"cmp"
	"context"
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// maxDepth ends a dive along an integer column that has no bound.
const maxDepth = 5000

// Unfinished is a reason for which the search has given up.
type Unfinished string

func (u Unfinished) Error() string { return string(u) }

const (
	errLimit     Unfinished = "the limit on nodes or work came first"
	errUnbounded Unfinished = "in exact arithmetic the relaxation is unbounded"
	errTooDeep   Unfinished = "a branch along integers without bounds does not end"
	errUnsound   Unfinished = "a step does not hold in exact arithmetic"
)

// Options configure [Prove].
type Options struct {
	// Solution is nil, or the optimum as floating point has found it. Only its integers are used.
	Solution []float64
	Gap      Gap
	Seed     uint64
	// NodeLimit and WorkLimit, in units, are none if 0.
	NodeLimit int64
	WorkLimit float64
	// Progress, if set, is called at each node with their count, and the share of the tree that is done.
	Progress func(nodes int64, done float64)
}

// Claim is what a certificate proves of a model's objective, as a minimisation and without its constant.
type Claim struct {
	// Values is nil if the model is infeasible. Otherwise it is a solution, with nil for 0.
	Values []*big.Rat
	// Objective is the solution's, and none is below Bound.
	Objective, Bound *big.Rat
}

// Proof is a finished search, whose derivations are in its spool.
type Proof struct {
	*Claim
	certificate *certificate
	spool       io.ReadSeeker
}

// Encode writes the certificate.
func (p *Proof) Encode(ctx context.Context, w io.Writer) error {
	return p.certificate.encode(ctx, w, p.spool, p.Claim)
}

// search is a depth-first tree, which is the smallest if the optimum is known.
type search struct {
	options     Options
	certificate *certificate
	domain      *domain
	propagator  *propagator
	lp          *relaxation
	goal        *goal
	leaves      leaves
	brancher    brancher

	nodes int64
	done  float64
	err   error
}

// Prove solves a valid model without logical constraints exactly, and writes the derivations to an empty spool.
// With an error it still returns the best exact solution, if it has one.
func Prove(ctx context.Context, m *mip.Model, spool io.ReadWriteSeeker, options Options) (*Proof, error) {
	s := newSearch(ctx, m, spool, options)
	root, err := s.run(ctx)
	proof := &Proof{Claim: &Claim{Values: s.goal.values, Objective: s.goal.objective}, certificate: s.certificate, spool: spool}
	if err == nil {
		proof.Claim = s.goal.conclude(s.certificate, root)
	}
	return proof, err
}

func newSearch(ctx context.Context, m *mip.Model, spool io.Writer, options Options) *search {
	p := newProblem(m)
	s := &search{options: options, certificate: newCertificate(p, spool), goal: newGoal(p, options.Gap)}
	s.domain = newDomain(p, s.certificate, func() bool { return ctx.Err() != nil })
	return s
}

// run returns what holds at the root without any assumption.
func (s *search) run(ctx context.Context) (*fact, error) {
	root := s.domain.refuteCrossed()
	if root == nil {
		root = s.solveRoot(ctx)
	}
	switch {
	case root == nil || ctx.Err() != nil:
		return nil, cmp.Or(s.err, ctx.Err(), error(errUnsound))
	case s.domain.unsound || root.absurd && s.goal.values != nil:
		return nil, errUnsound
	}
	return root, nil
}

// solveRoot, like the methods below it, returns an absurdity or the goal's statement, or nil if the search must end.
func (s *search) solveRoot(ctx context.Context) *fact {
	if s.lp, s.err = newRelaxation(ctx, s.domain, s.options.Seed); s.err != nil {
		return nil
	}
	p := s.domain.problem
	s.propagator, s.leaves = newPropagator(s.domain), leaves{domain: s.domain, lp: s.lp, goal: s.goal}
	s.brancher = brancher{lp: s.lp, gains: make([][2]average, p.NumCols())}
	if p.NumIntegers() == 0 {
		return s.solveNode(ctx, nil, lower)
	}
	s.makeExact(ctx, s.options.Solution)
	rounded := roundRows(s.domain)
	for _, r := range rounded {
		s.propagator.add(r)
	}
	if s.goal.values != nil {
		cutoff := *p.objective
		cutoff.setSide(upper, s.goal.objective, s.certificate.cutOff(s.goal.objective))
		s.propagator.add(&cutoff)
	}
	if closed := s.propagate(); closed != nil {
		return closed
	}
	s.lp.shiftCosts()
	if s.err = cmp.Or(s.err, s.lp.addRows(rounded)); s.err == nil {
		s.err = addCuts(ctx, s.lp, s.goal.cutoff())
	}
	if s.err == nil && s.lp.solve(ctx, math.Inf(1)) == mip.Optimal {
		s.leaves.rootDuals = slices.Clone(s.lp.Duals())
	}
	return s.solveNode(ctx, nil, lower)
}

// makeExact offers the best exact point that has the integers of x, if there is one.
func (s *search) makeExact(ctx context.Context, x []float64) {
	d := s.domain
	defer d.backtrack(len(d.trail))
	for j, v := range x {
		col, v := int32(j), math.Round(v)
		if !d.problem.Integer[j] {
			continue
		}
		if !(v >= d.limit(col, lower) && v <= d.limit(col, upper)) || math.IsInf(v, 0) {
			return
		}
		d.push(&bound{col: col, end: lower, exact: decimal(v)})
		d.push(&bound{col: col, end: upper, exact: decimal(v)})
	}
	if x == nil {
		return
	}
	answer, _, err := s.lp.solveExactly(ctx)
	if s.err = err; err == nil && answer.Status == mip.Optimal {
		s.goal.offer(answer.Values)
	}
}

// propagate returns nil unless that closes the node.
func (s *search) propagate() *fact {
	if violated := s.propagator.run(); violated.row != nil {
		return s.leaves.refute([]weighted{violated})
	}
	return nil
}

func (s *search) mustStop(ctx context.Context) bool {
	o := &s.options
	switch {
	case o.NodeLimit > 0 && s.nodes >= o.NodeLimit, o.WorkLimit > 0 && work.Units(s.lp.Work()) >= o.WorkLimit:
		s.err = cmp.Or(s.err, error(errLimit))
	case s.domain.depth > maxDepth:
		s.err = cmp.Or(s.err, error(errTooDeep))
	}
	s.err = cmp.Or(s.err, ctx.Err(), s.certificate.err)
	return s.err != nil
}

// solveNode takes the child of a split that has set this end, or with a nil split the root.
func (s *search) solveNode(ctx context.Context, parent *split, e end) *fact {
	if s.mustStop(ctx) {
		return nil
	}
	if s.nodes++; s.options.Progress != nil {
		s.options.Progress(s.nodes, s.done)
	}
	closed, next := s.closeOrSplit(ctx, parent, e)
	if next != nil {
		return s.branch(ctx, next)
	}
	s.done += math.Ldexp(1, -s.domain.depth)
	return closed
}

func (s *search) closeOrSplit(ctx context.Context, parent *split, e end) (*fact, *split) {
	if closed := s.propagate(); closed != nil {
		return closed, nil
	}
	status := s.lp.solve(ctx, s.goal.cutoff())
	if parent != nil && (status == mip.Optimal || status == mip.ObjectiveLimit) {
		s.brancher.observe(parent, e, s.lp.Objective())
	}
	closed := s.leaves.byLP(status)
	if closed == nil && status == mip.ObjectiveLimit {
		status = s.lp.solve(ctx, math.Inf(1))
		closed = s.leaves.byLP(status)
	}
	if closed != nil {
		return closed, nil
	}
	if status == mip.Optimal && !s.leaves.lackedBound {
		if next := s.brancher.choose(ctx, s.goal.cutoff()); next != nil {
			return nil, next
		}
	}
	return s.decideExactly(ctx)
}

// decideExactly takes a node that floating point can neither close nor split.
func (s *search) decideExactly(ctx context.Context) (*fact, *split) {
	answer, rows, err := s.lp.solveExactly(ctx)
	switch {
	case err != nil:
		s.err = err
		return nil, nil
	case answer.Status == mip.Infeasible:
		return s.leaves.refute(rows), nil
	case answer.Status == mip.Unbounded:
		s.err = errUnbounded
		return nil, nil
	}
	var next *split
	for j, value := range answer.Values {
		if next == nil && value != nil && s.domain.problem.Integer[j] && !value.IsInt() {
			next = s.brancher.unlessShaving(&split{col: int32(j), at: floor(value)})
		}
	}
	if next == nil {
		s.goal.offer(answer.Values)
	}
	if closed := s.leaves.prune(rows); closed != nil {
		return closed, nil
	}
	return nil, next
}

func (s *search) branch(ctx context.Context, at *split) *fact {
	basis, depth, done := s.lp.Basis(), s.domain.depth+1, s.done
	defer func() { s.done = done + math.Ldexp(1, 1-depth) }()
	var branches [2]branch
	for _, e := range [...]end{at.first, at.first.opposite()} {
		assumption, undo := s.domain.assume(at.col, e, at.value(e))
		s.propagator.wake(at.col)
		before := s.nodes
		conclusion := s.solveNode(ctx, at, e)
		undo()
		if conclusion == nil || !conclusion.assumes(depth) {
			return conclusion
		}
		branches[e] = branch{assumption, conclusion}
		if e == at.first && s.nodes > before+1 {
			s.err = s.lp.SetBasis(basis)
		}
	}
	if branches[lower].conclusion.absurd && branches[upper].conclusion.absurd {
		return s.certificate.join(absurdity(), depth, branches)
	}
	return s.certificate.join(s.goal.statement(), depth, branches)
}
