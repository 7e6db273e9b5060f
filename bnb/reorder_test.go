package bnb_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// asLarge has the solver reorder any model, and presolve any first LP.
func asLarge() map[string]string {
	return map[string]string{"presolve/reorder-gain": "0", "root/presolve-rows": "0"}
}

// coverOfPath has a row for each two binaries that follow each other in the order given.
func coverOfPath(t *testing.T, order []int) *mip.Model {
	t.Helper()
	var b mip.Builder
	for range order {
		b.Binary("", 1)
	}
	for k := 1; k < len(order); k++ {
		b.AtLeast("", 1, mip.Sum(mip.Var(order[k-1]), mip.Var(order[k]))...)
	}
	return mustBuild(t, &b)
}

func TestOnlyAScatteredModelIsReordered(t *testing.T) {
	scattered := rand.New(rand.NewPCG(1, 2)).Perm(10_000)
	for want, order := range map[bool][]int{true: scattered, false: slices.Sorted(slices.Values(scattered))} {
		if log := eventsOf(t, coverOfPath(t, order), bnb.Options{}); strings.Contains(log, "reordered") != want {
			t.Errorf("scattered is %v, and the log is\n%s", want, log)
		}
	}
}

func TestModelsTreatedAsLargeKeepTheirAnswers(t *testing.T) {
	for seed := range *models / 5 {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4)})
		verify(t, m, testmodel.Solve(m), bnb.Options{Tolerances: exact(), Parameters: asLarge()})
	}
}

func TestBlamedRowsAreTheOriginalsAfterAReordering(t *testing.T) {
	var b mip.Builder
	x := b.Binaries("x", slices.Repeat([]float64{1}, 5))
	b.AtMost("", 1, mip.Sum(x[0], x[1])...)
	b.AtLeast("", 3, mip.Sum(x[3], x[4])...)
	b.AtMost("", 1, mip.Sum(x[1], x[2])...)
	if rows := mustSolve(t, mustBuild(t, &b), bnb.Options{Parameters: asLarge()}).InfeasibleRows; !slices.Equal(rows, []int{1}) {
		t.Errorf("the rows %v are blamed", rows)
	}
}
