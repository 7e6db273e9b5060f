package presolve

import (
	"math"
	"math/bits"

	"github.com/whittle/whittle/internal/reuse"
)

const (
	// A row of at most longestEnumerated zero-one columns is enumerated: a point fits a byte.
	longestEnumerated = 8
	// enumerationReward is the work that a removed column earns.
	enumerationReward = 5000
)

// The zero-one points of a short row are listed, and those are struck out that
// another row forbids whatever its other columns do. A column that has one value
// in all that are left is fixed, and two that always agree, or always differ, are
// made one. Every integer point survives. The undo is substitute's.
func enumerationRule() rule {
	var n rowEnumerator
	return rule{
		name: "enumeration", summary: "lists the solutions of short rows of binaries for fixings and equivalences",
		sweep: n.sweep, class: exhaustive, effort: 1, needsIntegers: true,
	}
}

type rowEnumerator struct {
	*problem
	columns []int32 // of the row; bit k of a point is the value of columns[k]
	points  []uint8
	// shares has the coefficients of those columns in each row that they meet, and
	// shareAt, by row, one more than its place there.
	shares  []rowShare
	shareAt []int32
}

type rowShare struct {
	row   int32
	mask  uint8
	coefs [longestEnumerated]float64
}

func (n *rowEnumerator) sweep(p *problem) {
	n.problem, n.shareAt = p, reuse.Zeroed(n.shareAt, len(p.rows))
	for i := range int32(len(n.shareAt)) {
		if length := len(p.rows[i]); length < 3 || length > longestEnumerated || !p.rowChanged(i) {
			continue
		}
		if p.stopped() {
			return
		}
		if n.takeColumns(i) {
			p.because(i, none)
			n.enumerate(i)
		}
	}
}

func (n *rowEnumerator) takeColumns(i int32) bool {
	n.columns = n.columns[:0]
	for _, e := range n.rows[i] {
		if !n.isZeroOne(e.index) || len(n.cols[e.index]) > longLine {
			return false
		}
		n.columns = append(n.columns, e.index)
	}
	return true
}

func (n *rowEnumerator) enumerate(i int32) {
	n.points = n.points[:0]
	for point := range 1 << len(n.columns) {
		n.points = append(n.points, uint8(point))
	}
	own := n.collectShares(i)
	n.strikeOut(&n.shares[own])
	for k := range n.shares {
		if s := &n.shares[k]; s.row != i && bits.OnesCount8(s.mask) > 1 {
			n.strikeOut(s)
		}
	}
	if len(n.points) == 0 {
		n.infeasible(i)
		return
	}
	n.conclude()
}

// collectShares fills shares, and returns the place of row i there.
func (n *rowEnumerator) collectShares(i int32) int32 {
	n.shares = n.shares[:0]
	for k, j := range n.columns {
		n.spend(4 * len(n.cols[j]))
		for _, e := range n.cols[j] {
			if n.shareAt[e.index] == 0 {
				n.shares = append(n.shares, rowShare{row: e.index})
				n.shareAt[e.index] = int32(len(n.shares))
			}
			s := &n.shares[n.shareAt[e.index]-1]
			s.mask, s.coefs[k] = s.mask|1<<k, e.value
		}
	}
	own := n.shareAt[i] - 1
	for k := range n.shares {
		n.shareAt[n.shares[k].row] = 0
	}
	return own
}

// strikeOut drops the points that leave a row no way to hold.
func (n *rowEnumerator) strikeOut(s *rowShare) {
	var own interval
	for _, a := range s.coefs {
		own = interval{own.lower + min(a, 0), own.upper + max(a, 0)}
	}
	span, sides := n.activityRange(s.row), n.rowSides(s.row)
	margin := n.tol.Feasibility + cancellation*max(n.sideSize[s.row], math.Abs(sides.largestEnd()), own.upper-own.lower)
	allowed := interval{sides.lower - (span.upper - own.upper) - margin, sides.upper - (span.lower - own.lower) + margin}
	if allowed.lower <= own.lower && own.upper <= allowed.upper {
		return
	}
	n.spend(2 * len(n.points))
	kept := n.points[:0]
	for _, point := range n.points {
		sum := 0.0
		for rest := point & s.mask; rest != 0; rest &= rest - 1 {
			sum += s.coefs[bits.TrailingZeros8(rest)%longestEnumerated]
		}
		if allowed.lower <= sum && sum <= allowed.upper {
			kept = append(kept, point)
		}
	}
	n.points = kept
}

// conclude fixes and substitutes by the points that are left.
func (n *rowEnumerator) conclude() {
	if 2*len(n.points) > 1<<len(n.columns) {
		return // each finding rules out half the points
	}
	// Two columns are tied if they differ from the first point in the same points.
	var varies [longestEnumerated][1 << longestEnumerated / 2 / 64]uint64
	first := n.points[0]
	for at, point := range n.points {
		for rest := point ^ first; rest != 0; rest &= rest - 1 {
			varies[bits.TrailingZeros8(rest)][at/64] |= 1 << (at % 64)
		}
	}
	n.spend(2 * len(n.points))
	valueOf := func(k int) float64 { return float64(first >> k & 1) }
	for k, j := range n.columns {
		if varies[k] == [len(varies[k])]uint64{} {
			n.refund(enumerationReward)
			n.fixColumn(j, valueOf(k))
			continue
		}
		for l, by := range n.columns[:k] {
			if varies[l] == varies[k] && !n.colGone[by] {
				differ := math.Abs(valueOf(k) - valueOf(l))
				n.refund(enumerationReward)
				n.applyEquivalence(j, 1-2*differ, by, differ)
				break
			}
		}
	}
}
