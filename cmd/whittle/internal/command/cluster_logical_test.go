package command

import (
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/cmd/whittle/internal/cluster/natstest"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// logicalSplit is evenSplit with some items kept whole by logical constraints alone.
// A worker that lost those would split the items, and find the objective 0.
func logicalSplit(t *testing.T) (path string, optimum float64) {
	t.Helper()
	path, optimum = evenSplit(t, rand.New(rand.NewPCG(0, 0)))
	m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const inSet, underIndicators, semicontinuous = mip.Var(0), mip.Var(1), mip.Var(2)
	clear(m.Integer[:3])
	m.Semicontinuous = []mip.Semicontinuous{{Var: semicontinuous, Lower: 1, Upper: 1}}
	b := m.Builder()
	rest, taken := b.Continuous("rest", 0, 1, 0), b.Binary("taken", 0)
	b.Equal("whole", 1, mip.Sum(inSet, rest)...)
	b.SOS1("either", inSet, rest)
	b.Indicator("out", taken, 0, mip.AtMost(0, underIndicators.Times(1)))
	b.Indicator("in", taken, 1, mip.AtLeast(1, underIndicators.Times(1)))
	if m, err = b.Model(); err == nil {
		err = miplib.WriteModel(t.Context(), path, m, miplib.WriteOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return path, optimum
}

func TestClusterSolvesLogicalConstraints(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t)
	model, optimum := logicalSplit(t)
	worker := launch(t, "worker", "--cluster", server.URL, "--threads", "1")
	// With no big-M allowed, the constraints reach the worker as they are.
	launch(t, "solve", model, "--cluster", server.URL, "--threads", "1", "--json", "--set", "presolve/max-big-m=0").wantOptimum(optimum)
	worker.await("joined job")
}
