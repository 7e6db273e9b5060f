package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// A dual may take the wrong sign by dualSlip, so that a larger pivot can be chosen.
	dualSlip = 1e-10
	// A rate below leastRate is round-off, and no pivot.
	leastRate = 1e-9
)

// completion fills up a basis that the undo of combined rows left short. Rows make
// it square, and the dual of each is then pushed to zero, as in a crossover: if
// another dual reaches zero first, that variable takes the row's place. The point
// does not move, and the duals stay optimal.
//
// Variable j is column j, and variable n+i is row i.
type completion struct {
	model          *mip.Model
	byCols         lu.Columns
	byRows         sparse.Matrix
	dual           []float64
	status         []mip.BasisStatus
	basis          []int32
	factor         lu.Factor
	inverse, entry lu.Vector // a row of the basis inverse; the entering column
	rates          lu.Vector // by variable: how its dual moves with the pushed one
	least          float64   // the smallest rate that counts
}

func (s *solution) completeBasis() {
	m := s.record.original
	a, n := sparse.Matrix(m.Matrix), m.NumCols()
	c := completion{
		model: m, byCols: lu.ColumnsOf(&a), byRows: a.Transpose(m.NumRows()),
		dual: slices.Concat(s.z, s.y), status: slices.Concat(s.colStatus, s.rowStatus),
	}
	c.inverse.Resize(m.NumRows())
	c.entry.Resize(m.NumRows())
	c.rates.Resize(len(c.dual))
	if c.makeSquare(slices.Concat(s.x, m.Activities(s.x))) {
		c.pushAll()
	}
	s.z, s.y, s.colStatus, s.rowStatus = c.dual[:n:n], c.dual[n:], c.status[:n:n], c.status[n:]
}

func (c *completion) bounds(k int32) interval {
	if i := int(k) - c.model.NumCols(); i >= 0 {
		return interval{c.model.RowLower[i], c.model.RowUpper[i]}
	}
	return interval{c.model.ColLower[k], c.model.ColUpper[k]}
}

// factorize returns the positions to give up and the rows to take in for a regular basis.
func (c *completion) factorize() (dependent, uncovered []int32) {
	c.basis = c.basis[:0]
	for k, status := range c.status {
		if status == mip.Basic {
			c.basis = append(c.basis, int32(k))
		}
	}
	return c.factor.Factorize(&c.byCols, c.model.NumRows(), c.basis)
}

func (c *completion) makeSquare(values []float64) bool {
	dependent, uncovered := c.factorize()
	for _, position := range dependent {
		k := c.basis[position]
		c.status[k] = placeAt(values[k], c.bounds(k))
	}
	for _, i := range uncovered {
		c.status[c.model.NumCols()+int(i)] = mip.Basic
	}
	dependent, uncovered = c.factorize()
	return len(dependent)+len(uncovered) == 0
}

func (c *completion) pushAll() {
	for position, k := range c.basis {
		if int(k) < c.model.NumCols() || math.Abs(c.dual[k]) <= dualSlip {
			continue
		}
		if c.factor.Worn(0) {
			if dependent, _ := c.factor.Factorize(&c.byCols, len(c.basis), c.basis); len(dependent) > 0 {
				return
			}
		}
		if !c.push(int32(position)) {
			return
		}
	}
}

// push moves the dual of the row at a position towards zero. It is false if the factors fail.
func (c *completion) push(position int32) bool {
	leaving := c.basis[position]
	c.computeRates(position, -c.dual[leaving])
	entering, length := c.firstToBlock()
	for _, k := range c.rates.Index {
		c.dual[k] += length * c.rates.Value[k]
	}
	if entering == none {
		c.dual[leaving] = 0
		return true
	}
	c.entry.Clear()
	if i := entering - int32(c.model.NumCols()); i >= 0 {
		c.entry.Add(i, 1)
	} else {
		rows, values := c.model.Column(int(entering))
		for k, i := range rows {
			c.entry.Add(i, values[k])
		}
	}
	if c.factor.SolveEntering(&c.entry); c.entry.Value[position] == 0 {
		return false
	}
	c.factor.Update(position, c.entry.Value[position])
	c.status[leaving] = at(c.rates.Value[leaving] > 0)
	c.basis[position], c.status[entering], c.dual[entering] = entering, mip.Basic, 0
	return true
}

// computeRates finds how all duals move when that at a position moves by change.
func (c *completion) computeRates(position int32, change float64) {
	c.factor.SolveLeaving(position, &c.inverse)
	c.rates.Clear()
	for _, i := range c.inverse.Index {
		rate := change * c.inverse.Value[i]
		c.rates.Add(int32(c.model.NumCols())+i, rate)
		cols, values := c.byRows.Line(int(i))
		for k, j := range cols {
			c.rates.Add(j, -rate*values[k])
		}
	}
	c.least = leastRate * math.Abs(change)
}

// firstToBlock is Harris's ratio test over a step of length at most 1.
func (c *completion) firstToBlock() (entering int32, length float64) {
	limit := 1.0
	for _, k := range c.rates.Index {
		if room, speed := c.approach(k); speed > c.least {
			limit = min(limit, (room+dualSlip)/speed)
		}
	}
	entering, length = none, 1
	fastest := c.least
	for _, k := range c.rates.Index {
		if room, speed := c.approach(k); limit < 1 && speed > fastest && room <= limit*speed {
			entering, length, fastest = k, room/speed, speed
		}
	}
	return entering, length
}

// approach returns how far the dual of variable k is from the wrong sign, and how fast it nears it.
func (c *completion) approach(k int32) (room, speed float64) {
	switch rate := c.rates.Value[k]; {
	case c.status[k] == mip.Basic || c.bounds(k).isPoint():
		return 0, 0
	case c.status[k] == mip.AtLower:
		return max(0, c.dual[k]), -rate
	case c.status[k] == mip.AtUpper:
		return max(0, -c.dual[k]), rate
	default:
		return 0, math.Abs(rate)
	}
}
