package cdcl

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// restartUnit is the conflicts in a unit of Luby's sequence of restarts.
	restartUnit = 50
	// Nogoods are forgotten after firstForget conflicts, and then ever forgetGrowth later.
	firstForget, forgetGrowth = 2000, 300
	// The work of loading a nonzero, and of making a step and taking it back.
	loadWork, stepWork = 40, 16
	// pollWork is the work between looks at the context.
	pollWork = 1_000_000
)

// Ticks converts a solver's work, which is all scattered reads, to ticks.
const Ticks = 2.8

// Outcome is how a search ended.
type Outcome int

// The outcomes.
const (
	// Undecided means that a limit was reached.
	Undecided Outcome = iota
	// Found means that all integers are fixed, at Point.
	Found
	// Refuted means that no point meets the assumptions.
	Refuted
	// Exhausted means that no point is left at all.
	Exhausted
)

// Limits end a search.
type Limits struct {
	// Work is a value of Solver.Work.
	Work      int64
	Conflicts int64
}

// Solver keeps what it has learnt from one search to the next.
type Solver struct {
	// Work counts the entries visited.
	Work int64
	// Polled, unless nil, is called now and then amid a search.
	Polled func()

	trail    trail
	nogoods  nogoods
	cliques  cliques
	rows     rows
	analysis analysis
	order    order
	// narrow marks the integers that conflicts move to the front. To fix a wide one early teaches only about that value.
	narrow []bool
	// phase is the value that each integer gets if it can: the one that it last had.
	phase []float64
	// followed is the number of steps that have been propagated.
	followed int32
	failed   bool

	// columns counts those of the problem.
	columns int

	// objective is a row, which leaves out the offset. Its side is at least ceiling.
	objective       int32
	offset, ceiling float64

	// The assumptions of a search share level 1. So many of them are placed.
	assumptions []literal
	placed      int

	// exports wait for Export.
	exports [][]domain.Bound

	conflicts, restarts, forgetAt, forgotten int64
}

// Conflicts returns those of all searches.
func (s *Solver) Conflicts() int64 { return s.conflicts }

// Deductions returns the bounds on the problem's integers that hold at every point left, and are tighter than the given ones.
func (s *Solver) Deductions(lower, upper []float64) (bounds []domain.Bound) {
	s.backtrack(0)
	for j := range int32(s.columns) {
		if v := s.trail.lower[2*j]; s.trail.integer[j] && v > lower[j] {
			bounds = append(bounds, domain.Bound{Col: j, Value: v})
		}
		if v := -s.trail.lower[2*j+1]; s.trail.integer[j] && v < upper[j] {
			bounds = append(bounds, domain.Bound{Col: j, Upper: true, Value: v})
		}
	}
	s.Work += int64(s.columns)
	return bounds
}

// Restrict keeps later searches within bounds.
func (s *Solver) Restrict(lower, upper []float64) {
	s.backtrack(0)
	for j := range lower {
		s.restrict(view(2*j), lower[j])
		s.restrict(view(2*j+1), -upper[j])
	}
	s.Work += int64(len(lower))
}

func (s *Solver) restrict(v view, bound float64) {
	switch t := &s.trail; {
	case bound <= t.lower[v]:
	case bound > -t.lower[v^1]+tolerance:
		s.failed = true
	default:
		t.raise(v, min(bound, -t.lower[v^1]), reason{}, 0)
	}
}

// Cap keeps later searches to objectives up to a ceiling.
func (s *Solver) Cap(ceiling float64) {
	s.backtrack(0)
	if ceiling = safe.AddUp(ceiling, -s.offset); !(ceiling < s.ceiling) {
		return
	}
	row := &s.rows.list[s.objective]
	row.slack, s.ceiling = safe.AddUp(row.slack, safe.AddUp(ceiling, -s.ceiling)), ceiling
	s.failed = s.failed || row.slack < -tolerance
	s.rows.enqueue(s.objective)
}

// Prefer has the next search decide on some integers first, in order.
func (s *Solver) Prefer(columns []int32) {
	for _, j := range slices.Backward(columns) {
		s.order.moveToFront(j)
		s.order.free(j)
	}
	s.Work += 4 * int64(len(columns))
}

// Aim has the next search start from the integers nearest to x.
func (s *Solver) Aim(x []float64) {
	s.backtrack(0)
	copy(s.phase, x)
	s.Work += int64(len(x) / 4)
}

// Point returns the point that was found. Each continuous column is as near to its aim as its bounds allow.
func (s *Solver) Point() []float64 {
	x := make([]float64, s.columns)
	for j := range x {
		x[j] = min(max(s.phase[j], s.trail.lower[2*j]), -s.trail.lower[2*j+1])
	}
	s.Work += int64(len(x))
	return x
}

// Search looks for a point that meets an assumption on an integer, or any point if that is nil.
func (s *Solver) Search(ctx context.Context, assumption *domain.Bound, limits Limits) Outcome {
	if assumption == nil {
		return s.search(ctx, nil, limits)
	}
	l := literal{2 * assumption.Col, int32(assumption.Value)}
	if assumption.Upper {
		l = literal{l.view + 1, -l.bound}
	}
	return s.search(ctx, []literal{l}, limits)
}

// search looks for a point that meets all assumptions. If it refutes them, the analysis holds those that are to blame.
func (s *Solver) search(ctx context.Context, assumptions []literal, limits Limits) Outcome {
	s.backtrack(0)
	s.assumptions, s.placed, s.analysis.assuming = assumptions, 0, len(assumptions) > 0
	lastConflict, restartAt, pollAt := s.conflicts+limits.Conflicts, s.conflicts+restartUnit*luby(s.restarts+1), s.Work
	for outcome := Undecided; !s.failed; {
		c, found := s.propagate()
		if s.Work >= pollAt && !found {
			if s.Polled != nil {
				s.Polled()
			}
			if pollAt = min(s.Work+pollWork, limits.Work); s.Work >= limits.Work || ctx.Err() != nil {
				return Undecided
			}
		}
		switch {
		case found:
			outcome = s.learn(c)
		case s.conflicts >= lastConflict:
			return Undecided
		case s.conflicts >= restartAt || s.conflicts >= s.forgetAt:
			s.restart()
			restartAt = s.conflicts + restartUnit*luby(s.restarts+1)
		case s.placed < len(assumptions):
			outcome = s.assumeNext()
		default:
			outcome = s.decide()
		}
		if outcome != Undecided {
			return outcome
		}
	}
	return Exhausted
}

// settle propagates at the root, and reports whether any point is left.
func (s *Solver) settle() bool {
	s.backtrack(0)
	if !s.failed {
		_, s.failed = s.propagate()
	}
	return !s.failed
}

// luby returns term k, from 1, of the sequence 1 1 2 1 1 2 4 ...
func luby(k int64) int64 {
	for k&(k+1) != 0 {
		k -= 1<<(bits.Len64(uint64(k))-1) - 1
	}
	return (k + 1) / 2
}

func (s *Solver) restart() {
	s.restarts++
	if s.conflicts < s.forgetAt {
		s.backtrack(int32(min(len(s.assumptions), 1)))
		return
	}
	s.backtrack(0)
	s.Work += int64(s.nogoods.forget())
	s.forgotten++
	s.forgetAt = s.conflicts + firstForget + forgetGrowth*s.forgotten
}

// assumeNext places one more assumption.
func (s *Solver) assumeNext() Outcome {
	t, l := &s.trail, s.assumptions[s.placed]
	if t.depth() == 0 {
		t.open()
	}
	s.placed++
	s.Work += 4
	if t.fails(l) {
		s.analysis.blame(l)
		return s.refute()
	}
	if !t.holds(l) {
		t.impose(l, reason{})
	}
	return Undecided
}

// refute ends a search whose analysis has found a core. A core of one assumption forbids it for good.
func (s *Solver) refute() Outcome {
	s.backtrack(0)
	if core := s.analysis.core; len(core) == 1 {
		l := core[0].negated()
		s.restrict(l.view, float64(l.bound))
	}
	return Refuted
}

// decide opens a level that moves the next column towards its phase.
func (s *Solver) decide() Outcome {
	t := &s.trail
	j, passed := s.order.next(t)
	if s.Work += int64(passed); j == none {
		return Found
	}
	value := int32(min(max(math.Round(s.phase[j]), t.lower[2*j]), -t.lower[2*j+1]))
	l := literal{2 * j, value}
	if t.holds(l) {
		l = literal{2*j + 1, -value}
	}
	t.open()
	t.impose(l, reason{})
	return Undecided
}

// propagate follows all steps. Rows come last, since their deductions cost the most to make and to explain.
func (s *Solver) propagate() (c conflict, found bool) {
	t := &s.trail
	for {
		for int(s.followed) < len(t.steps) {
			s.followed++
			if c, found = s.follow(s.followed - 1); found {
				return c, true
			}
		}
		if len(s.rows.queue) == 0 {
			return c, false
		}
		s.Work += int64(s.rows.tightenNext(t))
	}
}

func (s *Solver) follow(at int32) (c conflict, found bool) {
	var inCliques, inNogoods, inRows int
	c.row = none
	inCliques, c.literals = s.cliques.propagate(&s.trail, at)
	if c.literals == nil {
		inNogoods, c.literals = s.nogoods.propagate(&s.trail, at)
	}
	if c.literals == nil {
		inRows, c.row = s.rows.follow(&s.trail, at)
	}
	s.Work += int64(stepWork + inCliques + inNogoods + inRows)
	return c, c.literals != nil || c.row != none
}

// learn stores the nogood of a conflict, jumps back, and forbids its first literal.
func (s *Solver) learn(c conflict) Outcome {
	a := &s.analysis
	s.conflicts++
	level, glue := a.run(c)
	s.Work, a.work, s.trail.walked = s.Work+int64(a.work+s.trail.walked), 0, 0
	switch {
	case len(a.core) > 0:
		return s.refute()
	case len(a.learnt) == 0:
		s.failed = true
		return Exhausted
	}
	s.promote()
	s.backtrack(level)
	var why reason
	if len(a.learnt) > 1 {
		s.noteExport(a.learnt)
		if why = (reason{byNogood, s.nogoods.add(a.learnt, glue)}); why.ref == none {
			why = reason{byStep, s.trail.since(a.learnt[1])}
		}
	}
	s.trail.impose(a.learnt[0].negated(), why)
	return Undecided
}

// promote moves the integers of the last conflict to the front, in the order that they had.
func (s *Solver) promote() {
	a, o := &s.analysis, &s.order
	columns := a.earlier[:0]
	for _, at := range a.marked {
		if j := s.trail.steps[at].view >> 1; a.marks[at] == inConflict && s.narrow[j] {
			columns = append(columns, j)
		}
	}
	slices.SortFunc(columns, func(j, k int32) int { return int(o.links[j].movedAt - o.links[k].movedAt) })
	for _, j := range columns {
		if o.moveToFront(j); s.trail.width(2*j) > 0 {
			o.free(j)
		}
	}
	a.earlier = columns
	s.Work += 30 * int64(len(columns))
}

// backtrack takes back all levels past the given one.
func (s *Solver) backtrack(level int32) {
	t := &s.trail
	if level >= t.depth() {
		return
	}
	from := t.levels[level+1].start
	for at := len(t.steps) - 1; at >= int(from); at-- {
		last := &t.steps[at]
		if j := last.view >> 1; t.width(last.view) == 0 {
			s.phase[j] = t.lower[2*j]
			s.order.free(j)
		}
		t.lower[last.view], t.latest[last.view] = last.old, last.previous
	}
	t.steps, t.levels, s.followed = t.steps[:from], t.levels[:level+1], from
	s.rows.backtrack(from)
	if level == 0 {
		s.placed = 0
	}
}
