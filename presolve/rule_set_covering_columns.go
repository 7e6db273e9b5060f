package presolve

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	// maxBeatenRows is the most rows that a column may have and still be tried. It sets the size of a table.
	maxBeatenRows = 12
	// maxSubstituteSteps ends the search for one column's substitutes.
	maxSubstituteSteps = 4000
	// beatenReward is the work that fixing a column earns, as a multiple of what it took.
	beatenReward = 6
)

// setRole says what a row of zero-one columns with equal positive coefficients asks of them.
type setRole struct{ covering, packing bool }

// rowSet is a set of the rows of the column under test, one bit each.
type rowSet uint16

// columnSubstitutes looks for a set of columns that covers the covering rows of a
// column, keeps within its packing rows, minds no other row and costs no more.
// Setting them in its place keeps a solution feasible and no worse.
type columnSubstitutes struct {
	*problem
	tried []bool

	roles    []setRole
	byCost   [][]int32 // for each row with a role, the columns listed under it that are cheap enough to be one of two
	packs    []uint64  // for each of those columns, the signature of its packing rows
	cheapest float64

	member  []rowSet // for each row, its bit if the column under test has it
	shared  []rowSet // for each column
	touched []int32
	price   []float64 // for each row set, the least cost of a column with just those rows
	offers  []rowSet
	packing rowSet
	steps   int
}

func (s *columnSubstitutes) fixBeatenColumns(p *problem) {
	s.problem = p
	if p.stopped() || !s.prepare() {
		return
	}
	for _, j := range interleaved(p.numCols()) {
		if p.colGone[j] || s.tried[j] && !p.colChanged(j) || p.cost[j] < 2*s.cheapest || !p.isZeroOne(j) || p.isLogical(j) {
			continue
		}
		if p.stopped() {
			return
		}
		s.tried[j] = true
		if start := p.work; s.isBeaten(j) {
			p.refund(beatenReward * (p.work - start))
			p.because(none, j)
			p.tightenUpper(j, 0)
		}
	}
}

// prepare lists the possible substitutes, and says whether there are any.
func (s *columnSubstitutes) prepare() bool {
	s.roles, s.member = make([]setRole, s.numRows()), make([]rowSet, s.numRows())
	var columns []int32
	listed, dearest := make([]bool, s.numCols()), 0.0
	s.cheapest = math.Inf(1)
	for i := range s.numRows() {
		if s.endsAfter(len(s.rows[i])) {
			return false
		}
		if s.roles[i] = s.roleOf(i); !s.roles[i].covering {
			continue
		}
		for _, e := range s.rows[i] {
			if j := e.index; !listed[j] && s.cost[j] >= 0 {
				listed[j], columns = true, append(columns, j)
				s.cheapest, dearest = min(s.cheapest, s.cost[j]), max(dearest, s.cost[j])
			}
		}
	}
	columns = slices.DeleteFunc(columns, func(j int32) bool {
		return s.cost[j]+s.cheapest > dearest || s.isLogical(j) || s.endsAfter(len(s.cols[j])) || !s.locksOnlySetRows(j)
	})
	if len(columns) < 2 {
		return false
	}
	sortWatching(&s.budget, columns, func(a, b int32) int { return cmp.Or(cmp.Compare(s.cost[a], s.cost[b]), cmp.Compare(a, b)) })
	s.byCost, s.packs = make([][]int32, s.numRows()), make([]uint64, s.numCols())
	for _, j := range columns {
		if s.endsAfter(4 * len(s.cols[j])) {
			return false
		}
		s.list(j)
	}
	if s.tried == nil {
		s.tried, s.shared = make([]bool, s.numCols()), make([]rowSet, s.numCols())
		s.price = slices.Repeat([]float64{math.Inf(1)}, 1<<maxBeatenRows)
	}
	return true
}

// list files a column under its covering rows. One with packing rows can only serve a
// column that has them all, so the shortest of those is enough.
func (s *columnSubstitutes) list(j int32) {
	shortest := int32(none)
	for _, e := range s.cols[j] {
		if i := e.index; s.roles[i].packing {
			s.packs[j] |= signatureBit(i)
			if shortest == none || len(s.rows[i]) < len(s.rows[shortest]) {
				shortest = i
			}
		}
	}
	for _, e := range s.cols[j] {
		if i := e.index; i == shortest || shortest == none && s.roles[i].covering {
			s.byCost[i] = append(s.byCost[i], j)
		}
	}
}

func (s *columnSubstitutes) roleOf(i int32) setRole {
	row := s.rows[i]
	if len(row) < 2 {
		return setRole{}
	}
	a := row[0].value
	sides := s.rowSides(i).over(a)
	role := setRole{covering: sides.lower == 1, packing: sides.upper == 1}
	if role == (setRole{}) || !role.covering && isFinite(sides.lower) || !role.packing && isFinite(sides.upper) ||
		slices.ContainsFunc(row, func(e entry) bool { return e.value != a || !s.isZeroOne(e.index) }) {
		return setRole{}
	}
	return role
}

func (s *columnSubstitutes) locksOnlySetRows(j int32) bool {
	var packing int32
	for _, e := range s.cols[j] {
		if s.roles[e.index].packing {
			packing++
		}
	}
	return packing == s.upLocks[j]
}

func (s *columnSubstitutes) isBeaten(k int32) bool {
	var rows [maxBeatenRows]int32
	var covering rowSet
	count := 0
	s.packing = 0
	s.spend(len(s.cols[k]))
	for _, e := range s.cols[k] {
		role := s.roles[e.index]
		if role == (setRole{}) {
			continue
		}
		if count == maxBeatenRows {
			return false
		}
		if role.covering {
			covering |= 1 << count
		}
		if role.packing {
			s.packing |= 1 << count
		}
		rows[count] = e.index
		count++
	}
	if n := bits.OnesCount16(uint16(covering)); n < 2 || n != int(s.downLocks[k]) {
		return false
	}
	s.collectOffers(k, rows[:count])
	s.steps = 0
	beaten := s.canCover(covering, 0, s.cost[k])
	s.spend(s.steps)
	for _, set := range s.offers {
		s.price[set] = math.Inf(1)
	}
	return beaten
}

// collectOffers prices the sets of column k's rows that single other columns serve.
func (s *columnSubstitutes) collectOffers(k int32, rows []int32) {
	touched, shared, limit := s.touched[:0], s.shared, s.cost[k]-s.cheapest
	var signature uint64
	for bit, i := range rows {
		s.member[i], signature = 1<<bit, signature|signatureBit(i)
	}
	for bit, i := range rows {
		columns := s.byCost[i]
		count, _ := slices.BinarySearchFunc(columns, limit, func(j int32, limit float64) int {
			return cmp.Or(cmp.Compare(s.cost[j], limit), -1)
		})
		s.spend(count)
		for _, j := range columns[:count] {
			if s.packs[j]&^signature != 0 {
				continue
			}
			if shared[j] == 0 {
				touched = append(touched, j)
			}
			shared[j] |= 1 << bit
		}
	}
	s.touched, s.offers = touched, s.offers[:0]
	for _, j := range touched {
		set := shared[j]
		if shared[j] = 0; s.packs[j] != 0 {
			set = s.sharedRows(j)
		}
		if s.cost[j] >= s.price[set] || j == k || s.upper[j] == 0 || bits.OnesCount16(uint16(set&s.packing)) != int(s.upLocks[j]) {
			continue
		}
		if !isFinite(s.price[set]) {
			s.offers = append(s.offers, set)
		}
		s.price[set] = s.cost[j]
	}
	for _, i := range rows {
		s.member[i] = 0
	}
}

// sharedRows returns the rows that column j has in common with the column under test.
func (s *columnSubstitutes) sharedRows(j int32) (set rowSet) {
	s.spend(len(s.cols[j]))
	for _, e := range s.cols[j] {
		set |= s.member[e.index]
	}
	return set
}

// canCover says whether offers that avoid the packing rows already used cover the open rows within funds.
func (s *columnSubstitutes) canCover(open, used rowSet, funds float64) bool {
	if open == 0 {
		return true
	}
	if funds < s.cheapest || s.steps > maxSubstituteSteps {
		return false
	}
	s.steps += len(s.offers)
	next := open & -open
	for _, set := range s.offers {
		if set&next != 0 && set&used == 0 && s.price[set] <= funds && s.canCover(open&^set, used|set&s.packing, funds-s.price[set]) {
			return true
		}
	}
	return false
}
