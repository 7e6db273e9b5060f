package claims

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/testmodel"
)

// The best point meets the undivided rows, but the solver sees them rounded. Its optimum may differ by that much.

// isDividedRowNoise reports whether the rounding of the divided rows can move the best objective so far.
func (c *Case) isDividedRowNoise(by float64) bool {
	return by <= c.estimatedNoise() || by <= c.measuredNoise()
}

// estimatedNoise lets each row's round-off be made up for by its continuous column with the least coefficient.
func (c *Case) estimatedNoise() float64 {
	moved, costs := 0.0, 0.0
	for _, i := range c.divided {
		coefs, least := c.given.rows[i].coefs, infinity
		for j, a := range coefs {
			if a != 0 && !c.given.cols[j].integer {
				least = min(least, math.Abs(a))
			}
		}
		_, terms := dot(coefs, c.best)
		moved += roundOff * terms / least
	}
	for _, col := range c.given.cols {
		if !col.integer {
			costs += math.Abs(col.cost)
		}
	}
	return moved * costs
}

// measuredNoise counts what other rows magnify too. With the best point's
// integers, it moves each row by its round-off and asks the oracle for the optimum.
func (c *Case) measuredNoise() float64 {
	if c.divided == nil {
		return 0
	}
	fixed := c.exact.withIntegersAt(c.best)
	optimum := func() Point {
		_, x := (testmodel.Oracle{}).BestPoint(context.Background(), fixed.model())
		return x
	}
	unmoved := optimum()
	if unmoved == nil {
		return 0
	}
	value, _ := fixed.objective(unmoved)
	noise := 0.0
	for _, i := range c.divided {
		r, most := fixed.rows[i], 0.0
		_, terms := dot(r.coefs, c.best)
		for _, shift := range []float64{-roundOff * terms, roundOff * terms} {
			fixed.rows[i] = row{r.lower + shift, r.upper + shift, r.coefs}
			if x := optimum(); x != nil {
				moved, _ := fixed.objective(x)
				most = max(most, math.Abs(fixed.worseBy(moved, value)))
			}
		}
		fixed.rows[i], noise = r, noise+most
	}
	return noise
}
