package presolve_test

import (
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// rareDominanceShape is a covering model with few rows, in which many pairs of columns must be compared to find one.
func rareDominanceShape(b *mip.Builder, n int, random *rand.Rand) {
	rows := make([][]mip.Term, 60)
	for range n {
		x := b.Binary("", cost(random))
		for _, i := range random.Perm(len(rows))[:5+random.IntN(3)] {
			rows[i] = append(rows[i], x.Times(1))
		}
	}
	for _, terms := range rows {
		b.AtLeast("", 1, terms...)
	}
}

func TestEffortFindsWhatABudgetHid(t *testing.T) {
	m := shape{build: rareDominanceShape}.model(t, 20_000)
	only := []string{"dominated-columns", "fixed-column"}
	usual, keen := run(t, m, presolve.Options{Only: only}), run(t, m, presolve.Options{Only: only, Effort: 30})
	if keen.Model.NumCols() >= usual.Model.NumCols() {
		t.Errorf("%d columns are left with effort 30, and %d without", keen.Model.NumCols(), usual.Model.NumCols())
	}
	quick, both := run(t, m, presolve.Options{Only: only, Quick: true}), run(t, m, presolve.Options{Only: only, Quick: true, Effort: 30})
	if quick.Work != both.Work {
		t.Errorf("effort changed the work of a quick run from %d to %d", quick.Work, both.Work)
	}
}
