package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// probedColumns is how many of an equation's shortest columns lead to target
	// rows. A row that lacks fewer of its columns than that is sure to be found.
	probedColumns = 3
	// smallestRemainder is the least share of its old value that a changed entry must keep, if any.
	smallestRemainder = 1e-4
	// sparsifyReward is the work that a combination earns, for each entry of its equation.
	sparsifyReward = 20
	// In a long row, lookUpRatio times as long as the equation, looking entries up is cheaper than a scan.
	lookUpRatio = 10
)

// A multiple of an equation is added to another row if that cancels more entries
// than it brings in. No integer column enters a row, and integer coefficients of
// integer columns stay integral. The undo adds the same multiple of the row's dual to
// the equation's. Combined rows hide implied bounds, which are what reduces a
// linear program most, so there the other rules go first.
func sparsifyRule() rule {
	return rule{
		name: "sparsify", summary: "adds equations to other rows to cancel nonzeros",
		sweep: sparsify, class: exhaustive, effort: 20, waitsInLP: true, givesDuals: true, hidesSymmetry: true,
	}
}

type sparsifier struct {
	*problem
	dense   []float64 // the equation
	seenBy  []int32   // by row: the last visit that listed it
	visit   int32
	targets []int32
	shared  []sharedEntry
	factors []float64
}

// sharedEntry is a column's coefficient in the target row and in the equation.
type sharedEntry struct {
	col              int32
	target, equation float64
}

func sparsify(p *problem) { p.searchLines(p.numRows(), newSparsifier(p), nil) }

func newSparsifier(p *problem) *sparsifier {
	return &sparsifier{problem: p, dense: make([]float64, p.numCols()), seenBy: make([]int32, p.numRows())}
}

func (s *sparsifier) isDue(i int32) bool {
	return len(s.rows[i]) > 1 && s.isEquation(i) && s.rowChanged(i)
}

func (s *sparsifier) fork(view *problem) lineSearch { return newSparsifier(view) }

func (s *sparsifier) searchLine(i int32) {
	integers := 0
	for _, e := range s.rows[i] {
		s.dense[e.index] = e.value
		if s.integer[e.index] {
			integers++
		}
	}
	for _, k := range s.findTargets(i, integers == len(s.rows[i])) {
		if s.stopped() {
			break
		}
		if factor := s.bestFactor(i, k, integers); factor != 0 && s.mayEdit() && s.addEquation(s.combinationFor(i, k, factor)) {
			s.refund(sparsifyReward * len(s.rows[i]))
		}
	}
	for _, e := range s.rows[i] {
		s.dense[e.index] = 0
	}
}

// findTargets lists the rows that meet one of the shortest columns of equation i.
func (s *sparsifier) findTargets(i int32, allInteger bool) []int32 {
	row := s.rows[i]
	probes := min(probedColumns, (len(row)+1)/2)
	if allInteger {
		probes = 1
	}
	var probed [probedColumns]int32
	s.visit++
	s.targets, s.seenBy[i] = s.targets[:0], s.visit
	for n := range probes {
		j := int32(none)
		for _, e := range row {
			if (j == none || len(s.cols[e.index]) < len(s.cols[j])) && !slices.Contains(probed[:n], e.index) {
				j = e.index
			}
		}
		probed[n] = j
		if n > 0 && len(s.cols[j]) > longLine {
			break
		}
		s.spend(len(row) + len(s.cols[j]))
		for _, e := range s.cols[j] {
			if k := e.index; s.seenBy[k] != s.visit && 2*len(s.rows[k]) > len(row) {
				s.seenBy[k], s.targets = s.visit, append(s.targets, k)
			}
		}
	}
	return s.targets
}

// share lists the columns that row k has in common with equation i.
func (s *sparsifier) share(i, k int32) {
	s.shared = s.shared[:0]
	if len(s.rows[k]) > longLine && len(s.rows[k]) > lookUpRatio*len(s.rows[i]) {
		s.spend(5 * len(s.rows[i]))
		for _, e := range s.rows[i] {
			if a := s.coefficient(k, e.index); a != 0 {
				s.shared = append(s.shared, sharedEntry{e.index, a, e.value})
			}
		}
		return
	}
	s.spend(len(s.rows[k]))
	for _, e := range s.rows[k] {
		if a := s.dense[e.index]; a != 0 {
			s.shared = append(s.shared, sharedEntry{e.index, e.value, a})
		}
	}
}

// bestFactor returns the multiple of equation i that leaves row k sparsest, or zero if none helps.
func (s *sparsifier) bestFactor(i, k int32, integers int) float64 {
	s.share(i, k)
	fill := len(s.rows[i]) - len(s.shared)
	if len(s.shared) <= fill {
		return 0
	}
	s.factors = s.factors[:0]
	for _, e := range s.shared {
		s.factors = append(s.factors, -e.target/e.equation)
		if s.integer[e.col] {
			integers--
		}
	}
	if integers > 0 {
		return 0
	}
	slices.Sort(s.factors)
	s.spend(4 * len(s.factors))
	best, most := 0.0, fill
	for from, to := 0, 0; from < len(s.factors); from = to {
		for to < len(s.factors) && nearlyEqual(s.factors[from], s.factors[to]) {
			to++
		}
		if to-from > most && isSafeFactor(s.factors[from]) {
			best, most = s.factors[from], to-from
		}
	}
	if best == 0 || !s.isClean(best, s.rounded[i] || s.rounded[k]) || fill > 0 && math.Abs(best)*magnitudes(s.rows[i], none).lower < smallestEntry {
		return 0
	}
	return best
}

// combinationFor returns the combination of equation i and row k that has the given factor.
func (s *sparsifier) combinationFor(i, k int32, factor float64) combination {
	e := s.shared[slices.IndexFunc(s.shared, func(e sharedEntry) bool { return -e.target/e.equation == factor })]
	return combination{k, e.target, s.solvedFor(e.col, i, e.equation, s.rowLower[i])}
}

// isClean is false if the factor leaves a tiny entry, or a fraction where an integer column had none.
func (s *sparsifier) isClean(factor float64, rounded bool) bool {
	for _, e := range s.shared {
		sum := updated(e.target, factor*e.equation)
		if sum == 0 && !rounded && math.Abs(e.target+factor*e.equation) > 2*safe.Epsilon*math.Abs(e.target) {
			return false
		}
		if sum != 0 && math.Abs(sum) < max(smallestRemainder*math.Abs(e.target), smallestEntry) || s.integer[e.col] && isIntegral(e.target) && !isIntegral(sum) {
			return false
		}
	}
	return true
}
