package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/safe"
)

// longestCommon is the longest part that rows are compared by. Each binary in it gives one more key to sort.
const longestCommon = 12

// Let rows f(x) + a_k·l_k ≤ b_k share f, and let at most one of their literals l_k be true.
// With b the least b_k, they say just what f(x) + Σ max(a_k + b - b_k, 0)·l_k ≤ b says, and
// that row replaces them. A row f(x) ≤ b_0 joins them too. So t ≥ 5x and t ≥ 7y become
// t ≥ 5x + 7y, if x + y ≤ 1. The integer points stay the same, the relaxation shrinks, and nothing needs undoing.
func rowMergingRule() rule {
	return rule{
		name: "row-merging", summary: "merges rows that differ only in literals of one packing row",
		sweep: mergeRows, class: exhaustive, needsIntegers: true,
	}
}

// splitRow is a row read as f(x) and the terms of one zero-one column, of one group of packingIndex, or of neither.
type splitRow struct {
	key             uint64 // a hash of f
	row, col, group int32
}

// switchedRow says that f(x) is at most off, and at most on if the literal is true.
type switchedRow struct {
	half
	literal clique.Literal
	off, on safe.Sum
	// part is the same for the rows that may be merged.
	part int32
}

type rowMerger struct {
	*problem
	packings *packingIndex
	edited   []bool    // by row
	dense    []float64 // f, by column
	common   []entry   // f
	switched []switchedRow
	// plain is a row f(x) ≤ b, or has the row none.
	plain half
}

func mergeRows(p *problem) {
	m := rowMerger{problem: p, packings: p.indexPackings()}
	splits := withoutLoners(m.splitRows(), func(s splitRow) uint64 { return s.key })
	sortWatching(&p.budget, splits, func(a, b splitRow) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.row, b.row)) })
	m.edited, m.dense = make([]bool, p.numRows()), make([]float64, p.numCols())
	for run := range runs(splits, func(s splitRow) uint64 { return s.key }) {
		if p.stopped() {
			return
		}
		if len(run) > 1 {
			m.mergeAlike(run)
		}
	}
}

func (m *rowMerger) splitRows() (splits []splitRow) {
	for i := range m.numRows() {
		row := m.rows[i]
		h, ok := m.onlyHalf(i)
		if !ok || len(row) < 2 || m.endsAfter(4*len(row)) || m.packings.isPacking(i) {
			continue // clique-merging sees to the packing rows
		}
		if group, shared := m.widestGroup(h); group != 0 && int(shared) < len(row) && len(row)-int(shared) <= longestCommon {
			splits = append(grown(splits, 1), m.hashed(h, splitRow{row: i, col: none, group: group}))
		}
		if len(row) > longestCommon {
			continue
		}
		whole := m.hashed(h, splitRow{row: i, col: none})
		splits = append(grown(splits, 1+len(row)), whole)
		for _, e := range row {
			if m.isZeroOne(e.index) {
				splits = append(splits, splitRow{key: whole.key - h.hash(e), row: i, col: e.index})
			}
		}
	}
	return splits
}

// widestGroup returns the packing row that shares the most literals with a side, if that is two or more.
func (m *rowMerger) widestGroup(h half) (group, shared int32) {
	row := m.rows[h.row]
	if len(row) < 3 || m.packings.rows == 0 {
		return 0, 0
	}
	for _, e := range row {
		m.packings.count(h.literal(e), 1)
	}
	for _, e := range row {
		if g, n := m.packings.best(h.literal(e)); n > shared {
			group, shared = g, n
		}
	}
	for _, e := range row {
		m.packings.count(h.literal(e), -1)
	}
	return group, shared
}

// isSwitch says whether an entry lies outside f.
func (m *rowMerger) isSwitch(h half, s splitRow, e entry) bool {
	return e.index == s.col || s.group != 0 && m.packings.holds(s.group, h.literal(e))
}

func (m *rowMerger) hashed(h half, s splitRow) splitRow {
	for _, e := range m.rows[h.row] {
		if !m.isSwitch(h, s, e) {
			s.key += h.hash(e)
		}
	}
	return s
}

func (h half) hash(e entry) uint64 {
	return scramble(scramble(math.Float64bits(h.sign*e.value)) + uint64(e.index))
}

// mergeAlike merges what it can of the rows that have the same key.
func (m *rowMerger) mergeAlike(splits []splitRow) {
	m.collect(splits)
	for _, e := range m.common {
		m.dense[e.index] = 0
	}
	m.partition()
	for part := range runs(m.switched, func(s switchedRow) int32 { return s.part }) {
		if m.plain.row != none || slices.ContainsFunc(part, func(r switchedRow) bool { return r.row != part[0].row }) {
			m.merge(part)
		}
	}
}

// collect lists the rows whose f is that of the first.
func (m *rowMerger) collect(splits []splitRow) {
	m.common, m.switched, m.plain = m.common[:0], m.switched[:0], half{row: none}
	for _, s := range splits {
		h, _ := m.onlyHalf(s.row)
		switch {
		case m.edited[s.row] || !m.hasCommonPart(h, s):
		case s.col == none && s.group == 0:
			m.plain = h
		default:
			m.addSwitched(h, s)
		}
	}
}

// addSwitched lists a row once for each of its literals outside f.
func (m *rowMerger) addSwitched(h half, s splitRow) {
	off := safe.Of(m.side(h))
	for _, e := range m.rows[h.row] {
		if m.isSwitch(h, s, e) {
			off.Add(-min(h.sign*e.value, 0))
		}
	}
	for _, e := range m.rows[h.row] {
		if m.isSwitch(h, s, e) {
			on := off
			on.Add(-math.Abs(e.value))
			m.switched = append(m.switched, switchedRow{h, h.literal(e), off, on, s.group})
		}
	}
}

// hasCommonPart says whether a row is f but for its switches. The first row that is asked about sets f.
func (m *rowMerger) hasCommonPart(h half, s splitRow) bool {
	first, count := len(m.common) == 0, 0
	m.spend(len(m.rows[h.row]))
	for _, e := range m.rows[h.row] {
		if m.isSwitch(h, s, e) {
			continue
		}
		if e.value *= h.sign; first {
			m.common, m.dense[e.index] = append(m.common, e), e.value
		}
		if count++; m.dense[e.index] != e.value {
			return false
		}
	}
	return count == len(m.common)
}

// partition sorts the rows by packing row, or where there is none by column.
func (m *rowMerger) partition() {
	for _, r := range m.switched {
		m.packings.count(r.literal, 1)
	}
	for k, r := range m.switched {
		group, _ := m.packings.best(r.literal)
		m.switched[k].part = cmp.Or(r.part, group, -1-r.literal.Col())
	}
	for _, r := range m.switched {
		m.packings.count(r.literal, -1)
	}
	// Of the rows of one literal, the tightest comes first.
	m.spend(8 * len(m.switched))
	slices.SortFunc(m.switched, func(a, b switchedRow) int {
		return cmp.Or(cmp.Compare(a.part, b.part), cmp.Compare(a.literal, b.literal), cmp.Compare(a.on.Value(), b.on.Value()), cmp.Compare(a.row, b.row))
	})
}

// merge makes the first row of a part say what all say, and removes the others.
func (m *rowMerger) merge(part []switchedRow) {
	terms, side, ok := m.mergedRow(part)
	if !ok {
		return
	}
	kept := part[0].half
	absorb := func(i int32) {
		if i == kept.row {
			return
		}
		m.inheritRoundOff(kept.row, i)
		m.because(kept.row, none)
		m.removeRow(i)
		m.edited[i] = true
	}
	m.because(none, none)
	for _, e := range terms {
		if value := kept.sign * e.value; value != m.coefficient(kept.row, e.index) {
			m.setCoefficient(kept.row, e.index, value)
		}
	}
	m.setOnlySide(kept, side)
	m.edited[kept.row] = true
	for _, r := range part {
		absorb(r.row)
	}
	if m.plain.row != none {
		absorb(m.plain.row)
		m.plain.row = none
	}
}

// mergedRow returns the literals' terms and the side, rounded so as to keep every point,
// and whether that rounding goes unnoticed.
func (m *rowMerger) mergedRow(part []switchedRow) (terms []entry, side float64, ok bool) {
	off, drift, givenRounded := math.Inf(1), 0.0, true
	if m.plain.row != none {
		off, givenRounded = m.side(m.plain), m.givenRounded[m.plain.row]
	}
	for _, r := range part {
		off, givenRounded = min(off, r.off.Upper()), givenRounded && m.givenRounded[r.row]
		drift = max(drift, r.off.Upper()-r.off.Lower())
	}
	sum := safe.Of(off)
	for k, r := range part {
		if k > 0 && r.literal == part[k-1].literal {
			continue
		}
		gap := r.on.Neg()
		gap.Add(off)
		weight := max(gap.Lower(), 0)
		drift = max(drift, gap.Upper()-gap.Lower())
		if !r.literal.One() {
			sum.Add(-weight)
			weight = -weight
		}
		if last := len(terms) - 1; last >= 0 && terms[last].index == r.literal.Col() {
			// Both values of one column switch a row.
			var lost float64
			terms[last].value, lost = twoSum(terms[last].value, weight)
			sum.Add(math.Abs(lost))
			drift += math.Abs(lost)
		} else {
			terms = append(terms, entry{index: r.literal.Col(), value: weight})
		}
	}
	isUsable := func(e entry) bool {
		return e.value == 0 || math.Abs(e.value) >= smallestEntry && math.Abs(e.value) <= hugeBound
	}
	return terms, sum.Upper(), all(terms, isUsable) && 2*drift+(sum.Upper()-sum.Lower()) <= m.rowAllowance(givenRounded)
}
