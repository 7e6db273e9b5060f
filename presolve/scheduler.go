package presolve

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/internal/heartbeat"
)

const (
	// A round of sweeps is worth repeating if it changed this share of the rows and
	// columns. Later rounds find little, and each costs a pass over the matrix.
	worthRepeating = 1e-2
	// A changed bound, side or coefficient shrinks nothing by itself, and counts as this share of a line.
	changeGain = 0.1
	// A sweep that found nothing waits until the problem has shrunk by a share, less
	// retrySlack, so that a small problem, whose sweeps cost nothing, does not wait.
	retryShareMedium, retryShareExhaustive = 0.05, 0.25
	retrySlack                             = 200
	// maxRounds ends the rare run in which every round gains just enough to go on.
	maxRounds      = 100
	maxRoundsQuick = 8
	// maxIdleBatches ends a run of fast rules that moves bounds and removes nothing:
	// two rows can push each other's bounds for ever.
	maxIdleBatches = 200
	// defaultEffort is a sweep's work for each row, column and nonzero, and
	// leastWork lets it finish on any small model.
	defaultEffort = 40
	leastWork     = 30_000
	// Its successes earn a rule, in the whole run, at most this much more for each row, column and nonzero, or leastReward.
	rewardPerEntry, leastReward = 40, 20_000_000
	// Each row, column and nonzero that it removes raises that cap by so much, so that a rule that pays can finish.
	rewardPerRemoved = 300
	// maxEffort keeps the counts of work from overflowing.
	maxEffort = 1e4
	// sizeInCache is about the most rows, columns and nonzeros that the cache holds.
	sizeInCache = 1_500_000
	// A quick run divides each sweep's work by this.
	quickDivisor = 5
	// The fast rules take turns on this many lines, while those are in the cache.
	linesInCache = 1024
)

// crossedBounds stands for a rule's name in what checkRanges does before any rule runs.
const crossedBounds = "crossed-bounds"

// scheduled is a rule with its history.
type scheduled struct {
	rule
	counts    RuleCounts
	rewarded  int   // the work that its sweeps have done beyond their own, less what their removals have earned
	lastStart int32 // on the problem's clock
	lastEdits int   // the problem's edits when the last sweep began
	// A sweep that failed k times in a row sits out its next k-1 turns.
	failures, pause int
	retryAt         int // and it waits until the problem is down to this size
}

// scheduler runs cheap rules until they stall before it tries costlier ones.
type scheduler struct {
	p     *problem
	rules []scheduled
	edits int // of any kind, so far
	// gain weighs those edits: a removed row or column counts 1.
	gain float64
	// hurried is true for a quick run on a model with integers, whose search is short.
	hurried bool
	tracer  *tracer // nil unless the audit watches
}

func newScheduler(p *problem, rules []rule) *scheduler {
	s := &scheduler{p: p, rules: make([]scheduled, len(rules)), hurried: p.quick && p.liveIntegers > 0}
	for k, r := range rules {
		s.rules[k] = scheduled{rule: r, counts: RuleCounts{Name: r.name}, lastEdits: none}
		if p.trail != nil {
			p.trail.rules = append(p.trail.rules, r.name)
		}
	}
	if p.trail != nil {
		p.trail.rules = append(p.trail.rules, crossedBounds)
	}
	return s
}

func (s *scheduler) counts() []RuleCounts {
	counts := make([]RuleCounts, len(s.rules))
	for k := range s.rules {
		counts[k] = s.rules[k].counts
	}
	return counts
}

func (s *scheduler) finished() bool { return s.p.status != Reduced || s.p.interrupted() }

func (s *scheduler) run() {
	s.p.rule = uint8(len(s.rules)) // the place of crossedBounds in the trail
	s.tracer.beginTurn(&rule{name: crossedBounds})
	s.p.checkRanges()
	s.tracer.endTurn()
	s.runFast()
	rounds := maxRounds
	if s.p.quick {
		rounds = maxRoundsQuick
	}
	for range rounds {
		if !s.runClass(medium) && !s.runClass(exhaustive) {
			break
		}
	}
	s.runClass(medium)
	s.runClass(final)
}

// runClass gives each sweep of a class a turn, and says whether another round is worthwhile.
func (s *scheduler) runClass(c class) bool {
	target := s.gain + worthRepeating/s.p.effort*float64(s.p.liveRows+s.p.liveCols)
	for k := range s.rules {
		r := &s.rules[k]
		waits := r.waitsInLP && s.p.liveIntegers == 0 && s.gain > target && !s.p.quick
		if r.sweep != nil && r.class == c && !waits && s.isDue(r) {
			s.sweep(k)
			if c != final {
				s.runFast()
			}
			r.rewarded -= rewardPerRemoved * max(s.p.sizeAtStart-s.p.size(), 0)
		}
	}
	return s.gain > target && !s.finished()
}

func (s *scheduler) isDue(r *scheduled) bool {
	if s.finished() || s.p.size() == 0 || r.lastEdits == s.edits || r.needsIntegers && s.p.liveIntegers == 0 {
		return false
	}
	if s.hurried && r.class != medium && !r.paysInPassing {
		return false
	}
	if r.failures > 0 && s.p.size() > r.retryAt {
		return false
	}
	r.pause--
	return r.pause < 0
}

func (s *scheduler) sweep(k int) {
	p, r := s.p, &s.rules[k]
	heartbeat.From(p.context).SetStep(heartbeat.Step{Name: "rule " + r.name})
	p.clock++
	p.since, r.lastStart, r.lastEdits = r.lastStart, p.clock, s.edits
	work := int(p.effort * float64(leastWork+cmp.Or(r.effort, defaultEffort)*budgetedSize(p.size())))
	if p.quick {
		work /= quickDivisor
	}
	granted := p.work + work
	p.limit, p.ceiling = granted, granted+int(p.effort)*max(leastReward, rewardPerEntry*budgetedSize(p.budget.size))-r.rewarded
	p.sizeAtStart = p.size()
	s.account(k, func() { r.sweep(p) })
	r.rewarded += max(min(p.work, p.limit)-granted, 0)
	if p.isLarge() {
		p.derivation, p.finder = derivation{}, parallelFinder{}
	}
	if s.edits > r.lastEdits {
		r.failures = 0
	} else {
		r.pause = r.failures
		r.failures++
		r.retryAt = retrySize(r.class, p.size(), p.effort)
	}
}

// budgetedSize is the size that budgets are in proportion to. Past the cache each step of a sweep is
// several times slower, so there it grows only with the root of the size.
func budgetedSize(size int) int { return min(size, int(math.Sqrt(float64(size)*sizeInCache))) }

func retrySize(c class, size int, effort float64) int {
	share := retryShareExhaustive
	if c == medium {
		share = retryShareMedium
	}
	return size - int(share/effort*float64(size)) + retrySlack
}

// runFast shows changed rows and columns to the fast rules until none is left.
func (s *scheduler) runFast() {
	p := s.p
	p.limit = math.MaxInt / 2
	for idle := 0; idle < maxIdleBatches && !s.finished(); idle++ {
		size := p.size()
		s.visitLogical()
		long := len(p.changedRows.short)+len(p.changedCols.short) == 0
		if long && len(p.changedRows.long)+len(p.changedCols.long) == 0 {
			return
		}
		s.visit(p.changedRows.take(long), true)
		s.visit(p.changedCols.take(long), false)
		if p.size() < size {
			idle = 0
		}
	}
}

// visitLogical shows the logical constraints whose columns have changed to the rules that read them.
func (s *scheduler) visitLogical() {
	p := s.p
	if p.logical == nil {
		return
	}
	batch := slices.Clone(p.logical.changed.take(false))
	if len(p.changedRows.short)+len(p.changedCols.short) == 0 {
		batch = append(batch, p.logical.changed.take(true)...)
	}
	for k := range s.rules {
		if visit := s.rules[k].constraint; visit != nil && len(batch) > 0 {
			s.account(k, func() {
				for _, c := range batch {
					if p.logical.constraints[c] != nil && !p.stopped() {
						visit(p, c)
					}
				}
			})
		}
	}
}

// visit shows a batch of rows or of columns to each fast rule.
func (s *scheduler) visit(batch []int32, rows bool) {
	for part := range slices.Chunk(batch, linesInCache) {
		if !s.finished() {
			s.visitPart(part, rows)
		}
	}
}

func (s *scheduler) visitPart(batch []int32, rows bool) {
	for k := range s.rules {
		r := &s.rules[k]
		switch {
		case r.needsIntegers && s.p.liveIntegers == 0:
		case rows && r.row != nil:
			s.account(k, func() { s.p.visitRows(batch, r.row) })
		case !rows && r.column != nil:
			s.account(k, func() { s.p.visitCols(batch, r.column) })
		}
	}
}

func (p *problem) visitRows(batch []int32, visit func(*problem, int32)) {
	for _, i := range batch {
		if !p.rowGone[i] && !p.stopped() {
			p.because(i, none)
			visit(p, i)
		}
	}
}

func (p *problem) visitCols(batch []int32, visit func(*problem, int32)) {
	for _, j := range batch {
		if !p.colGone[j] && !p.stopped() {
			p.because(none, j)
			visit(p, j)
		}
	}
}

// account runs apply and credits what it changes to rule k.
func (s *scheduler) account(k int, apply func()) {
	p, counts := s.p, &s.rules[k].counts
	p.blame = blame{rule: uint8(k), causeRow: none, causeCol: none}
	rows, cols, nonzeros := p.liveRows, p.liveCols, p.nonzeros
	bounds, sides, coefficients := p.bounds, p.sides, p.coefficients
	switch {
	case s.tracer != nil:
		s.tracer.beginTurn(&s.rules[k].rule)
		apply()
		s.tracer.endTurn()
	case p.quick:
		apply()
	default:
		start := time.Now()
		apply()
		counts.Time += time.Since(start)
	}
	rows, cols, nonzeros = rows-p.liveRows, cols-p.liveCols, nonzeros-p.nonzeros
	bounds, sides, coefficients = p.bounds-bounds, p.sides-sides, p.coefficients-coefficients
	counts.Calls++
	counts.Rows += rows
	counts.Columns += cols
	counts.Nonzeros += nonzeros
	counts.Bounds += bounds
	counts.Sides += sides
	counts.Coefficients += coefficients
	s.edits += max(rows, -rows) + cols + bounds + sides + coefficients
	s.gain += float64(rows+cols) + changeGain*float64(bounds+sides+coefficients)
}
