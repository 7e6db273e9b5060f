package exact

import (
	"context"
	"math"
	"math/big"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

func (c *checker) checkLogical(ctx context.Context, report *Report) error {
	m, x := c.model, c.x
	for k, indicator := range m.Indicators {
		if k%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if row := indicator.Then; math.Round(x[indicator.If]) == float64(indicator.Value) {
			amount, margin := c.measureRow(line{
				columns: seq.Map(row.Terms, func(t mip.Term) int32 { return int32(t.Var) }),
				values:  seq.Map(row.Terms, func(t mip.Term) float64 { return t.Coef }),
				lower:   row.Lower, upper: row.Upper,
			})
			report.Indicators.note(amount, margin, m.IndicatorName, k)
		}
	}
	margin := big.NewFloat(c.tolerance)
	for k, set := range m.SOS {
		report.Sets.note(big.NewFloat(setExcess(set, x)), margin, m.SOSName, k)
	}
	for _, semi := range m.Semicontinuous {
		c.sum.set(x[semi.Var])
		amount := c.sum.outside(semi.Lower, semi.Upper)
		if fromZero := big.NewFloat(math.Abs(x[semi.Var])); fromZero.Cmp(amount) < 0 {
			amount = fromZero
		}
		report.Semicontinuous.note(amount, margin, m.ColName, int(semi.Var))
	}
	return nil
}

// setExcess returns the least magnitude up to which members must count as 0 for the set to hold.
func setExcess(set mip.SOS, x []float64) (excess float64) {
	farBefore := 0.0 // the largest member that may not be nonzero together with member k
	for k := set.Order; k < len(set.Members); k++ {
		farBefore = max(farBefore, math.Abs(x[set.Members[k-set.Order]]))
		excess = max(excess, min(farBefore, math.Abs(x[set.Members[k]])))
	}
	return excess
}
