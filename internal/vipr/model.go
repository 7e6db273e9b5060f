package vipr

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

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
	sign    *big.Rat
	numbers map[float64]*big.Rat
	// inequalities lists the model's, and stated says by key whether the certificate has had each.
	inequalities []inequality
	stated       map[inequalityKey]bool
}

// inequality is one end of a row or column.
type inequality struct {
	key  inequalityKey
	name string
}

type entry struct {
	col  int
	coef *big.Rat
}

// rational returns a number that must not be changed.
func (m *model) rational(v float64) *big.Rat {
	if m.numbers[v] == nil {
		var f fraction
		f.parse(strconv.AppendFloat(nil, v, 'g', -1, 64))
		m.numbers[v] = new(big.Rat).SetFrac(&f.top, &f.bottom)
	}
	return m.numbers[v]
}

func newModel(m *mip.Model, in *scanner) *model {
	c := &model{Model: m, in: in, stated: map[inequalityKey]bool{}, numbers: map[float64]*big.Rat{}}
	rows := make([][]entry, m.NumRows())
	for j := range m.NumCols() {
		index, values := m.Column(j)
		for p, i := range index {
			if values[p] != 0 {
				rows[i] = append(rows[i], entry{j, c.rational(values[p])})
			}
		}
		c.list("bound of column "+m.ColName(j), []entry{{j, c.rational(1)}}, m.ColLower[j], m.ColUpper[j])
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
	n := normalize(entries)
	add := func(end string, direction sense, side float64) {
		if !math.IsInf(side, 0) {
			key := m.keyOf(n, direction, m.rational(side))
			m.inequalities, m.stated[key] = append(m.inequalities, inequality{key, end + name}), key == inequalityKey{}
		}
	}
	add("the lower ", atLeast, lower)
	add("the upper ", atMost, upper)
}

// normalForm is a form divided by its first coefficient.
type normalForm struct {
	entries []entry
	text    string
}

func normalize(entries []entry) normalForm {
	var text []byte
	for _, e := range entries {
		coef, first := e.coef, entries[0].coef
		if !first.IsInt() || !first.Num().IsInt64() || first.Num().Int64() != 1 {
			coef = new(big.Rat).Quo(coef, first)
		}
		text = appendRational(append(strconv.AppendInt(text, int64(e.col), 10), ':'), coef)
	}
	return normalForm{entries, string(text)}
}

func appendRational(text []byte, v *big.Rat) []byte {
	if v.IsInt() && v.Num().IsInt64() {
		return append(strconv.AppendInt(text, v.Num().Int64(), 10), ' ')
	}
	return append(append(text, v.RatString()...), ' ')
}

// inequalityKey is the same for two inequalities just if one is a positive multiple of the other. It is zero for one that always holds.
type inequalityKey struct {
	form, side string
	direction  sense
}

// keyOf rounds an integer's bound, as SCIP does.
func (m *model) keyOf(n normalForm, direction sense, side *big.Rat) inequalityKey {
	if len(n.entries) == 0 {
		if side.Sign()*int(direction) <= 0 {
			return inequalityKey{}
		}
		return inequalityKey{side: "absurd"}
	}
	first := n.entries[0]
	side, direction = new(big.Rat).Quo(side, first.coef), direction*sense(first.coef.Sign())
	if len(n.entries) == 1 && m.Integer[first.col] {
		side = rounded(side, direction)
	}
	return inequalityKey{n.text, string(appendRational(nil, side)), direction}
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
		if costs[j].Cmp(m.rational(cost)) != 0 {
			m.another("it gives column %s the cost %s, not %v", m.ColName(j), shown(&costs[j]), cost)
		}
	}
}

func (m *model) matchConstraint(c *constraint) {
	n := normalize(m.entriesOf(c.form))
	for _, direction := range [...]sense{atLeast, atMost} {
		if c.sense == -direction {
			continue
		}
		key := m.keyOf(n, direction, c.side)
		if _, known := m.stated[key]; !known && key != (inequalityKey{}) {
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
	return objective.Add(objective, m.rational(m.Offset))
}

func (m *model) point(x []*big.Rat) []*big.Rat {
	point := make([]*big.Rat, len(x))
	for k, j := range m.columnOf {
		point[j] = x[k]
	}
	return point
}
