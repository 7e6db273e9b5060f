package vipr

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/whittle/whittle/mip"
)

// model checks that a certificate states the caller's model: the same columns, objective and inequalities.
// Their order, and a positive factor on an inequality, do not matter.
type model struct {
	*mip.Model
	in *scanner
	// columnOf has the model's column for each of the certificate's.
	columnOf []int
	// sign turns the certificate's objective into the model's.
	sign *big.Rat
	// inequalities lists the model's, and stated says by key whether the certificate has had each.
	inequalities []inequality
	stated       map[string]bool
}

// inequality is one end of a row or column.
type inequality struct{ key, name string }

type entry struct {
	col  int
	coef *big.Rat
}

func rational(v float64) *big.Rat {
	var f fraction
	f.parse(strconv.AppendFloat(nil, v, 'g', -1, 64))
	return new(big.Rat).SetFrac(&f.top, &f.bottom)
}

func newModel(m *mip.Model, in *scanner) *model {
	c := &model{Model: m, in: in, stated: map[string]bool{}}
	rows := make([][]entry, m.NumRows())
	for j := range m.NumCols() {
		index, values := m.Column(j)
		for p, i := range index {
			if values[p] != 0 {
				rows[i] = append(rows[i], entry{j, rational(values[p])})
			}
		}
		c.list("bound of column "+m.ColName(j), []entry{{j, big.NewRat(1, 1)}}, m.ColLower[j], m.ColUpper[j])
	}
	for i, entries := range rows {
		c.list("side of row "+m.RowName(i), entries, m.RowLower[i], m.RowUpper[i])
	}
	if m.NumLogical() > 0 {
		in.reject("the model has logical constraints, which no certificate can state")
	}
	return c
}

func (m *model) list(name string, entries []entry, lower, upper float64) {
	add := func(end string, direction sense, side float64) {
		if !math.IsInf(side, 0) {
			key := m.keyOf(entries, direction, rational(side))
			m.inequalities, m.stated[key] = append(m.inequalities, inequality{key, end + name}), key == ""
		}
	}
	add("the lower ", atLeast, lower)
	add("the upper ", atMost, upper)
}

// keyOf writes an inequality as a lower bound on a form whose first coefficient is ±1. An integer's bound is rounded, as SCIP's are.
// The key is empty if the inequality always holds.
func (m *model) keyOf(entries []entry, direction sense, side *big.Rat) string {
	factor := big.NewRat(int64(direction), 1)
	if len(entries) == 0 {
		if side.Sign()*int(direction) <= 0 {
			return ""
		}
		return "absurd"
	}
	factor.Quo(factor, new(big.Rat).Abs(entries[0].coef))
	var key strings.Builder
	for _, e := range entries {
		fmt.Fprint(&key, e.col, ":", new(big.Rat).Mul(factor, e.coef).RatString(), " ")
	}
	side = new(big.Rat).Mul(factor, side)
	if len(entries) == 1 && m.Integer[entries[0].col] {
		below := new(big.Int).Div(new(big.Int).Neg(side.Num()), side.Denom())
		side.SetInt(below.Neg(below))
	}
	return key.String() + side.RatString()
}

func (m *model) another(format string, args ...any) {
	m.in.reject("the certificate is of another model: "+format, args...)
}

func (m *model) name(col int) string { return m.ColName(m.columnOf[col]) }

// matchColumns goes by name if the names are the model's, with or without SCIP's prefix, and otherwise by place.
// Any way to match is sound, since all else is then compared.
func (m *model) matchColumns(names []string) {
	m.columnOf = make([]int, len(names))
	for _, prefix := range [...]string{"", "t_"} {
		unmatched := map[string]int{}
		for j := range names {
			unmatched[prefix+m.ColName(j)] = j
		}
		matched := 0
		for k, name := range names {
			if j, found := unmatched[name]; found {
				m.columnOf[k], matched = j, matched+1
				delete(unmatched, name)
			}
		}
		if matched == len(names) {
			return
		}
	}
	for j := range m.columnOf {
		m.columnOf[j] = j
	}
}

func (m *model) matchIntegers(integer []bool) {
	for k, j := range m.columnOf {
		if integer[k] != m.Integer[j] {
			m.another("column %s is an integer in only one of them", m.ColName(j))
		}
	}
}

func (m *model) entriesOf(f *form) []entry {
	entries := make([]entry, len(f.terms))
	for p, t := range f.terms {
		entries[p] = entry{m.columnOf[t.col], f.coef(t)}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.col, b.col) })
	return entries
}

func (m *model) matchObjective(objective *form, better sense) {
	m.sign = big.NewRat(-int64(better)*int64(m.Sense.Sign()), 1)
	costs := make([]big.Rat, m.NumCols())
	for _, e := range m.entriesOf(objective) {
		costs[e.col].Mul(m.sign, e.coef)
	}
	for j, cost := range m.Cost {
		if costs[j].Cmp(rational(cost)) != 0 {
			m.another("it gives column %s the cost %s, not %v", m.ColName(j), shown(&costs[j]), cost)
		}
	}
}

func (m *model) matchConstraint(c *constraint) {
	entries := m.entriesOf(c.form)
	for _, direction := range [...]sense{atLeast, atMost} {
		if c.sense == -direction {
			continue
		}
		key := m.keyOf(entries, direction, c.side)
		if _, known := m.stated[key]; !known && key != "" {
			m.another("this constraint is no row or bound of the model")
		}
		m.stated[key] = true
	}
}

// matchRest looks for an inequality that the certificate has left out.
func (m *model) matchRest() {
	for _, own := range m.inequalities {
		if !m.stated[own.key] {
			m.another("it lacks %s", own.name)
		}
	}
	m.inequalities, m.stated = nil, nil
}

func (m *model) objectiveOf(value *big.Rat) *big.Rat {
	objective := new(big.Rat).Mul(m.sign, value)
	return objective.Add(objective, rational(m.Offset))
}

func (m *model) point(x []*big.Rat) []*big.Rat {
	point := make([]*big.Rat, len(x))
	for k, j := range m.columnOf {
		point[j] = x[k]
	}
	return point
}
