package audit

import (
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// One seed in logicalEvery gives a model with logical constraints. These keep most rules off
// their columns, so a larger share would leave those rules less tested.
const logicalEvery = 8

func drawsLogical(seed uint64) bool { return seed%logicalEvery == logicalEvery/2 }

// addRandomLogical adds a few logical constraints to a model that was made to tempt the rules.
func addRandomLogical(m *mip.Model, seed uint64) {
	d := logicalDraw{rand.New(rand.NewPCG(seed, 3)), m}
	if m.NumCols() == 0 {
		return
	}
	adders := [...]func(){d.addSet, d.addIndicator, d.addSemicontinuous}
	for range 1 + d.IntN(3) {
		adders[d.IntN(len(adders))]()
	}
}

type logicalDraw struct {
	*rand.Rand
	model *mip.Model
}

// columns returns at most n distinct ones.
func (d logicalDraw) columns(n int) []mip.Var {
	all := d.Perm(d.model.NumCols())
	return seq.Map(all[:min(n, len(all))], func(j int) mip.Var { return mip.Var(j) })
}

func (d logicalDraw) addSet() {
	order := 1 + d.IntN(2)
	d.model.SOS = append(d.model.SOS, mip.SOS{Order: order, Members: d.columns(order + 1 + d.IntN(2))})
}

// addIndicator does nothing if the model has no binary.
func (d logicalDraw) addIndicator() {
	m, coefficients := d.model, [...]float64{1, -1, 2, -2}
	terms := seq.Map(d.columns(1+d.IntN(3)), func(v mip.Var) mip.Term { return v.Times(coefficients[d.IntN(len(coefficients))]) })
	side := float64(d.IntN(7) - 3)
	row := [...]mip.Row{mip.AtMost(side, terms...), mip.AtLeast(side, terms...), mip.Equal(side, terms...)}[d.IntN(3)]
	for _, v := range d.columns(m.NumCols()) {
		if m.Integer[v] && m.ColLower[v] >= 0 && m.ColUpper[v] <= 1 {
			m.Indicators = append(m.Indicators, mip.Indicator{If: v, Value: d.IntN(2), Then: row})
			return
		}
	}
}

func (d logicalDraw) addSemicontinuous() {
	c := mip.Semicontinuous{Var: d.columns(1)[0], Lower: float64(1+d.IntN(6)) / 2, Upper: math.Inf(1)}
	if d.IntN(2) == 0 {
		c.Upper = c.Lower + float64(d.IntN(4))
	}
	for _, other := range d.model.Semicontinuous {
		if other.Var == c.Var {
			return
		}
	}
	d.model.Semicontinuous = append(d.model.Semicontinuous, c)
}
