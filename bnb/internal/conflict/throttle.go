package conflict

import "github.com/whittle/whittle/internal/domain"

const (
	// The nogoods are reviewed after every reviewSolves LPs.
	reviewSolves = 500
	// A nogood's failure spares one LP, and its deduction deductionWorth of one.
	deductionWorth = 0.1
	// If they cost toleratedSolves LPs more than they spare, they get half the room and the work, up to maxHalvings times.
	toleratedSolves = 10
	maxHalvings     = 6
	// Their share also falls, to leastYield of it, once fewer than one in enoughFailures analyses teaches anything. They start with trustedLessons.
	enoughFailures, trustedLessons, leastYield = 4, 5, 0.1
)

// throttle sets what the nogoods cost against the LPs that they spare.
type throttle struct {
	// halvings is how often the room for nogoods and the share of work for analysis have been halved.
	halvings int
	// spent is the work of all analyses.
	spent int64
	// So many analyses gave so many nogoods.
	analyses, lessons int64
	// solves counts the LPs since the LP's work stood at lpWorkBefore.
	solves, lpWorkBefore int64
}

func (t *throttle) restartCount(lpWork int64) { t.solves, t.lpWorkBefore = 0, lpWork }

// allows reports whether the analyses are within their share of all work.
func (t *throttle) allows(share float64, work int64) bool {
	yield := min(max(enoughFailures*(float64(t.lessons)+trustedLessons)/float64(t.analyses+1), leastYield), 1)
	return float64(t.spent) <= yield*share*float64(work>>t.halvings)
}

// countSolve counts one more LP, and reports whether a review was due. That resets the tally.
func (t *throttle) countSolve(tally *domain.NogoodTally, lp interface{ Work() int64 }) (reviewed bool) {
	t.solves++
	if t.solves%reviewSolves != 0 {
		return false
	}
	solveWork := float64(lp.Work()-t.lpWorkBefore) / float64(t.solves)
	cost, spared := float64(tally.Work), float64(tally.Failures)+deductionWorth*float64(tally.Deductions)
	if cost > (spared+toleratedSolves)*solveWork {
		t.halvings = min(t.halvings+1, maxHalvings)
	} else if cost < spared*solveWork {
		t.halvings = max(t.halvings-1, 0)
	}
	*tally = domain.NogoodTally{}
	return true
}
