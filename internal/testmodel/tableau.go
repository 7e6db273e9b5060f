package testmodel

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// bound is one end of a variable's range.
type bound struct {
	finite bool
	at     rational
}

func boundAt(v float64, read func(float64) rational) bound {
	if math.Abs(v) >= mip.Infinity {
		return bound{}
	}
	return bound{true, read(v)}
}

// tableau is a dense simplex tableau in exact arithmetic. Its variables are the
// columns, then the row activities, then the objective to minimise, which is
// always basic in the last row. Nonbasic variables lie anywhere within their
// bounds. Every choice takes the lowest variable (Bland's rule), so nothing cycles.
type tableau struct {
	// rows[i] gives basic[i] as a combination of the nonbasic variables.
	rows            [][]rational
	basic, nonbasic []int
	value           []rational
	lower, upper    []bound
}

func newTableau(m *mip.Model, read func(float64) rational) *tableau {
	cols, rows := m.NumCols(), m.NumRows()
	t := &tableau{
		rows: make([][]rational, rows+1), value: zeros(cols + rows + 1),
		basic: make([]int, 0, rows+1), nonbasic: make([]int, 0, cols),
		lower: make([]bound, 0, cols+rows+1), upper: make([]bound, 0, cols+rows+1),
	}
	entries := zeros((rows + 1) * cols)
	for i := range t.rows {
		t.rows[i] = entries[i*cols : (i+1)*cols]
		t.basic = append(t.basic, cols+i)
	}
	for j := range cols {
		t.nonbasic = append(t.nonbasic, j)
		t.lower, t.upper = append(t.lower, boundAt(m.ColLower[j], read)), append(t.upper, boundAt(m.ColUpper[j], read))
		index, value := m.Column(j)
		for p, i := range index {
			t.rows[i][j] = read(value[p])
		}
		t.rows[rows][j] = read(m.Sense.Sign() * m.Cost[j])
	}
	for i := range rows {
		t.lower, t.upper = append(t.lower, boundAt(m.RowLower[i], read)), append(t.upper, boundAt(m.RowUpper[i], read))
	}
	t.lower, t.upper = append(t.lower, bound{}), append(t.upper, bound{})
	return t
}

func zeros(n int) []rational {
	s := make([]rational, n)
	for k := range s {
		s[k].den = 1
	}
	return s
}

func (t *tableau) objective() rational { return t.value[len(t.value)-1] }

// limit returns the bound that variable v meets when it moves in the direction ±1.
func (t *tableau) limit(v, direction int) bound {
	if direction > 0 {
		return t.upper[v]
	}
	return t.lower[v]
}

// repair returns the direction in which v must move to reach its bounds, or 0.
func (t *tableau) repair(v int) int {
	switch {
	case t.lower[v].finite && t.value[v].compare(t.lower[v].at) < 0:
		return 1
	case t.upper[v].finite && t.value[v].compare(t.upper[v].at) > 0:
		return -1
	}
	return 0
}

// shortfall returns the move that takes v to its violated bound.
func (t *tableau) shortfall(v int) rational { return t.limit(v, -t.repair(v)).at.sub(t.value[v]) }

// entering returns the place of the lowest nonbasic variable that can move row i
// in the given direction, or -1.
func (t *tableau) entering(i, direction int) int {
	best := -1
	for k, v := range t.nonbasic {
		way := direction * t.rows[i][k].sign()
		if way == 0 || best >= 0 && t.nonbasic[best] < v {
			continue
		}
		if b := t.limit(v, way); !b.finite || b.at.compare(t.value[v]) != 0 {
			best = k
		}
	}
	return best
}

// move adds step to the nonbasic variable in place k.
func (t *tableau) move(k int, step rational) {
	t.value[t.nonbasic[k]] = t.value[t.nonbasic[k]].add(step)
	for i, v := range t.basic {
		if a := t.rows[i][k]; a.sign() != 0 {
			t.value[v] = t.value[v].add(a.mul(step))
		}
	}
}

// pivot exchanges basic[i] and nonbasic[k].
func (t *tableau) pivot(i, k int) {
	row := t.rows[i]
	scale := row[k].inverse().neg()
	row[k] = integral(-1)
	for p := range row {
		row[p] = row[p].mul(scale)
	}
	for h, other := range t.rows {
		factor := other[k]
		if h == i || factor.sign() == 0 {
			continue
		}
		other[k] = integral(0)
		for p, a := range row {
			if a.sign() != 0 {
				other[p] = other[p].add(factor.mul(a))
			}
		}
	}
	t.basic[i], t.nonbasic[k] = t.nonbasic[k], t.basic[i]
}

// makeFeasible brings every variable within its bounds, or reports that no point does.
func (t *tableau) makeFeasible() bool {
	for v, lower := range t.lower {
		if lower.finite && t.upper[v].finite && lower.at.compare(t.upper[v].at) > 0 {
			return false
		}
	}
	for k, v := range t.nonbasic {
		if t.repair(v) != 0 {
			t.move(k, t.shortfall(v))
		}
	}
	for {
		row := -1
		for i, v := range t.basic {
			if t.repair(v) != 0 && (row < 0 || v < t.basic[row]) {
				row = i
			}
		}
		if row < 0 {
			return true
		}
		k := t.entering(row, t.repair(t.basic[row]))
		if k < 0 {
			return false
		}
		t.move(k, t.shortfall(t.basic[row]).div(t.rows[row][k]))
		t.pivot(row, k)
	}
}

// minimize goes from a feasible point to an optimal one, or returns false on finding a ray.
func (t *tableau) minimize() bool {
	last := len(t.rows) - 1
	for {
		k := t.entering(last, -1)
		if k < 0 {
			return true
		}
		row, step := t.ratioTest(k, -t.rows[last][k].sign())
		if !step.finite {
			return false
		}
		t.move(k, step.at)
		if row >= 0 {
			t.pivot(row, k)
		}
	}
}

// ratioTest returns how far nonbasic[k] can move in the direction, and the row
// that stops it, or -1 if its own bound does.
func (t *tableau) ratioTest(k, direction int) (row int, step bound) {
	row, step = -1, t.limit(t.nonbasic[k], direction)
	if step.finite {
		step.at = step.at.sub(t.value[t.nonbasic[k]])
	}
	for i, v := range t.basic {
		a := t.rows[i][k]
		b := t.limit(v, direction*a.sign())
		if a.sign() == 0 || !b.finite {
			continue
		}
		ratio, order := b.at.sub(t.value[v]).div(a), -1
		if step.finite {
			order = direction * ratio.compare(step.at)
		}
		if order < 0 || order == 0 && row >= 0 && v < t.basic[row] {
			row, step = i, bound{true, ratio}
		}
	}
	return row, step
}
