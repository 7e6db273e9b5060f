package bnb_test

import (
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// steinerTree connects the corner of a grid to some other nodes, by one flow over arcs with a fixed charge.
func steinerTree(t *testing.T, seed uint64) *mip.Model {
	t.Helper()
	const side, demands = 4, 5
	random := rand.New(rand.NewPCG(seed, 0))
	var b mip.Builder
	balances := make([][]mip.Term, side*side)
	for from := range balances {
		for to := range balances {
			if apart := max(from-to, to-from); apart == side || apart == 1 && from/side == to/side {
				flow, open := b.Continuous("", 0, demands, 0), b.Binary("", float64(1+random.IntN(9)))
				b.AtMost("", 0, flow.Times(1), open.Times(-demands))
				balances[from], balances[to] = append(balances[from], flow.Times(-1)), append(balances[to], flow.Times(1))
			}
		}
	}
	needs := make([]float64, len(balances))
	needs[0] = -demands
	for _, node := range random.Perm(len(needs) - 1)[:demands] {
		needs[node+1] = 1
	}
	for node, terms := range balances {
		b.Equal("", needs[node], terms...)
	}
	return mustBuild(t, &b)
}

// oneMachine minimises the sum of the starts. With shifted set, each start counts from an origin of its own.
func oneMachine(t *testing.T, seed uint64, shifted bool) *mip.Model {
	t.Helper()
	const jobs, horizon = 6, 1000
	random := rand.New(rand.NewPCG(seed, 0))
	var b mip.Builder
	starts, lengths, origins := make([]mip.Var, jobs), make([]float64, jobs), make([]float64, jobs)
	for j := range starts {
		if lengths[j] = float64(1 + random.IntN(9)); shifted {
			origins[j] = float64(37 * j)
		}
		starts[j] = b.Continuous("", -origins[j], horizon/2-origins[j], 1)
		for i := range j {
			before, apart := b.Binary("", 0), origins[j]-origins[i]
			b.AtMost("", horizon-lengths[i]+apart, starts[i].Times(1), starts[j].Times(-1), before.Times(horizon))
			b.AtMost("", -lengths[j]-apart, starts[j].Times(1), starts[i].Times(-1), before.Times(-horizon))
		}
	}
	return mustBuild(t, &b)
}

// checkClosesTheGap asks that one separator leave at most a share of the root's gap, and keep the optimum.
func checkClosesTheGap(t *testing.T, m *mip.Model, name string, share float64) {
	t.Helper()
	optimum := mustSolve(t, m, bnb.Options{Skip: []string{name}}).Solution
	uncut := mustSolve(t, m, bnb.Options{Skip: bnb.Techniques(), NodeLimit: 1, NoPresolve: true}).Bound
	cut := solveAlone(t, m, name, bnb.Options{NodeLimit: 1, NoPresolve: true, KnownOptimum: optimum.Values}).Bound
	if optimum.Objective-cut > share*(optimum.Objective-uncut) || below(m, optimum.Objective, cut) {
		t.Errorf("the bound rises from %v to %v, and the optimum is %v", uncut, cut, optimum.Objective)
	}
}

func TestConnectivityCutsCloseASteinerTree(t *testing.T) {
	for seed := range uint64(10) {
		checkClosesTheGap(t, steinerTree(t, seed), "network", 0.1)
	}
}

func TestOneMachineCutsCloseASchedule(t *testing.T) {
	for seed := range uint64(10) {
		checkClosesTheGap(t, oneMachine(t, seed, seed%2 == 1), "one-machine", 0.01)
	}
}

func TestClausesProveTheOptimumBeforeTheTree(t *testing.T) {
	eager := bnb.Options{Tolerances: exact(), NoPresolve: true, Emphasis: bnb.EmphasizeFeasibility, Parameters: map[string]string{"clauses/least-share": "100"}}
	proved := 0
	for seed := range uint64(400) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Integer + testmodel.Kind(seed%2), Feasible: seed%4 > 0})
		result := solveAlone(t, m, "clause-proof", eager)
		var x []float64
		if result.Solution != nil {
			x = result.Solution.Values
		}
		if err := testmodel.Solve(m).Verify(m, result.Status, x); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
		}
		if usageOf(result, "clause-proof").Found > 0 && result.Nodes == 0 {
			proved++
		}
	}
	if proved < 20 {
		t.Errorf("the clauses ended only %d searches", proved)
	}
}

// routes partitions a few customers among many routes. With such long rows, one route at 0 hardly moves the bound.
func routes(t *testing.T, seed uint64, customers, count int) *mip.Model {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	var b mip.Builder
	for range customers {
		b.Equal("", 1, b.Binary("", 200).Times(1))
	}
	for range count {
		stops := random.Perm(customers)[:3+random.IntN(3)]
		route := b.Binary("", float64(20*len(stops)+random.IntN(40)))
		for _, customer := range stops {
			b.SetCoefficient(customer, route, 1)
		}
	}
	return mustBuild(t, &b)
}

func TestBranchingOnHalvesKeepsTheOptimumInFewerNodes(t *testing.T) {
	var with, without, halved int64
	for seed := range uint64(12) {
		m := routes(t, seed, 17, 400)
		plain := mustSolve(t, m, bnb.Options{Skip: bnb.Techniques(), NoPresolve: true})
		options := bnb.Options{NoPresolve: true, KnownOptimum: plain.Solution.Values, Threads: 1 + int(seed%3/2)}
		result := solveAlone(t, m, "clique-branching", options)
		if result.Status != mip.Optimal || result.Solution.Objective != plain.Solution.Objective {
			t.Errorf("seed %d: got %+v, want %v", seed, result, plain.Solution.Objective)
		}
		with, without, halved = with+result.Nodes, without+plain.Nodes, halved+usageOf(result, "clique-branching").Found
	}
	if halved == 0 || with >= without {
		t.Errorf("%d nodes with %d branchings on halves, and %d without", with, halved, without)
	}
}

func TestEachNeighbourhoodImprovesAnIncumbent(t *testing.T) {
	for _, name := range []string{"crossover", "mutation", "proximity"} {
		if !helpsOnSome(t, name, func(t *testing.T, m *mip.Model, name string, nodes int64) bool {
			t.Helper()
			// The emphasis starts the turns of a long solve at once.
			return usageOf(solveAlone(t, m, name, bnb.Options{NodeLimit: nodes, Emphasis: bnb.EmphasizeFeasibility}), name).Found > 0
		}) {
			t.Errorf("%s improved no incumbent", name)
		}
	}
}
