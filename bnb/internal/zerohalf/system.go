package zerohalf

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/reuse"
)

const (
	// The system is dense, so it takes only the tightest rows, and only while
	// their odd columns are few: at most about 2 MB of bits.
	maxRows    = 2048
	maxColumns = 4096
	wordBits   = 64
)

// system is a matrix modulo 2. Each line is a sum of rows: a bit for each odd
// column, the farthest from its bound first, then a bit for each row in the sum.
type system struct {
	words               []uint64
	columnWords, stride int
	lines               []line
	// columns lists the columns by bit.
	columns []int32
	// holders is the lines that have the column being eliminated.
	holders []int
}

type line struct {
	// slack is that of the rows in the sum, without the bounds of the odd columns.
	slack float64
	// emitted is the total slack of the best cut that this line has given.
	emitted          float64
	oddSide, pivoted bool
}

func (m *system) bits(k int) []uint64       { return m.words[k*m.stride : (k+1)*m.stride] }
func (m *system) oddColumns(k int) []uint64 { return m.bits(k)[:m.columnWords] }
func (m *system) origins(k int) []uint64    { return m.bits(k)[m.columnWords:] }

func setBit(words []uint64, bit int) { words[bit/wordBits] |= 1 << (bit % wordBits) }

func setBits(words []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range words {
			for ; word != 0; word &= word - 1 {
				if !yield(w*wordBits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// selectRows keeps the rows that fit in the system and numbers the columns they share.
func (s *Separator) selectRows() {
	for k, r := range s.rows {
		s.rows[k].slack = s.slackWithLoneColumns(r)
	}
	slices.SortFunc(s.rows, func(a, b row) int {
		return cmp.Or(cmp.Compare(max(a.slack, negligible), max(b.slack, negligible)),
			cmp.Compare(s.odd.Len(int(a.line)), s.odd.Len(int(b.line))), cmp.Compare(a.line, b.line))
	})
	shared, kept := s.system.columns[:0], 0
	for ; kept < min(len(s.rows), maxRows) && len(shared) < maxColumns; kept++ {
		for _, j := range s.oddColumns(s.rows[kept]) {
			if c := &s.columns[j]; c.uses > 1 && c.bit == 0 {
				c.bit, shared = 1, append(shared, j)
			}
		}
	}
	slices.SortFunc(shared, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.columns[b].distance, s.columns[a].distance), cmp.Compare(a, b))
	})
	for bit, j := range shared {
		s.columns[j].bit = int32(bit)
	}
	s.rows, s.system.columns = s.rows[:kept], shared
}

func (s *Separator) buildSystem() {
	s.selectRows()
	m := &s.system
	m.columnWords = (len(m.columns) + wordBits - 1) / wordBits
	m.stride = m.columnWords + (len(s.rows)+wordBits-1)/wordBits
	size := m.stride * len(s.rows)
	m.words, m.lines = reuse.Resized(m.words, size), m.lines[:0]
	clear(m.words)
	s.work += int64(size)
	for k, r := range s.rows {
		m.lines = append(m.lines, line{slack: r.slack, emitted: maxSlack, oddSide: r.oddSide})
		setBit(m.origins(k), k)
		for _, j := range s.oddColumns(r) {
			if s.columns[j].uses > 1 {
				setBit(m.oddColumns(k), int(s.columns[j].bit))
			}
		}
	}
}

// eliminate cancels the columns, the costliest to leave odd first, each with
// the line of least slack. Every sum met on the way is tried as a cut.
func (s *Separator) eliminate(workLimit int64) {
	m := &s.system
	for k := 0; k < len(m.lines) && s.work < workLimit; k++ {
		s.try(k)
	}
	for bit := 0; bit < len(m.columns) && s.work < workLimit; bit++ {
		s.work += int64(len(m.lines)) / 2
		pivot := m.choosePivot(bit)
		if pivot < 0 {
			continue
		}
		m.lines[pivot].pivoted = true
		for _, k := range m.holders {
			if k != pivot && s.work < workLimit {
				s.addLine(k, pivot)
				s.try(k)
			}
		}
	}
}

// choosePivot lists the holders of a column, and returns the unused one with least slack, or -1.
func (m *system) choosePivot(bit int) int {
	m.holders = m.holders[:0]
	pivot, at, mask := -1, bit/wordBits, uint64(1)<<(bit%wordBits)
	for k := range m.lines {
		if m.words[at+k*m.stride]&mask == 0 {
			continue
		}
		m.holders = append(m.holders, k)
		if l := &m.lines[k]; !l.pivoted && l.slack < maxSlack && (pivot < 0 || l.slack < m.lines[pivot].slack-negligible) {
			pivot = k
		}
	}
	return pivot
}

// addLine adds the pivot to line k. A row that is in both cancels, and so does its slack.
func (s *Separator) addLine(k, pivot int) {
	m := &s.system
	l, from := &m.lines[k], m.lines[pivot]
	l.oddSide = l.oddSide != from.oddSide
	to := m.bits(k)
	for w, word := range m.bits(pivot) {
		to[w] ^= word
	}
	s.work += int64(m.stride)
	if from.slack <= negligible {
		return
	}
	l.slack = 0
	for bit := range setBits(m.origins(k)) {
		l.slack += s.rows[bit].slack
		s.work++
	}
}

// try emits the cut of line k if it is the most violated that the line has given.
func (s *Separator) try(k int) {
	l := &s.system.lines[k]
	total, limit := l.slack, l.emitted-negligible
	if !l.oddSide || total >= limit {
		return
	}
	for bit := range setBits(s.system.oddColumns(k)) {
		s.work++
		if total += s.columns[s.system.columns[bit]].distance; total >= limit {
			return
		}
	}
	l.emitted = total
	s.emitSum(k)
}
