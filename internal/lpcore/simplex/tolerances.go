package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/mip"
)

const (
	// tiny is the magnitude below which an entry of a pivot row is round-off.
	tiny = 1e-14
	// Scaling may tighten a tolerance down to these shares of it; below them, round-off would pass for
	// infeasibility. The primal share is smaller, as a row scaled down by a million must still pass mip.Check.
	tightestDualShare, tightestPrimalShare = 1e-3, 1e-5
)

// tolerances says how large a violation of each variable is tolerable, both scaled and unscaled.
type tolerances struct {
	lp *program.Program

	mip.Tolerances
	dualInForce float64 // Dual, or less while a first solve tightens it
	// longEdgesMatter is set while a reduced cost within the tolerance may still count; see longEdgeSearch.
	longEdgesMatter bool
}

func (t *tolerances) set(to mip.Tolerances) { t.Tolerances, t.dualInForce = to, to.Dual }

// primalFor returns the tolerance on the bounds of variable j.
func (t *tolerances) primalFor(j int32) float64 {
	return t.Primal * arith.Greater(arith.Lesser(1/t.lp.Scale[j], 1), tightestPrimalShare)
}

// dualFor returns the tolerance on the reduced cost of variable j.
func (t *tolerances) dualFor(j int32) float64 {
	const roundOff = 1e-15
	return t.dualInForce*arith.Greater(arith.Lesser(t.lp.Scale[j], 1), tightestDualShare) + roundOff*t.lp.LargestCost
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func atLeast(v, floor float64) float64 {
	if v > floor {
		return v
	}
	return floor
}
