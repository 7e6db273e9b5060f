package bnb_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func TestWorkLimitStopsEveryRunAtTheSamePoint(t *testing.T) {
	const limit = 0.1
	m := marketSplit(t)
	for _, threads := range []int{1, 2, 3} {
		options := bnb.Options{WorkLimit: limit, Threads: threads}
		first := mustSolve(t, m, options)
		if first.Status != mip.WorkLimit || first.Work < limit || first.Work > 1.1*limit || first.Nodes == 0 {
			t.Fatalf("%d threads: %v after %v units and %d nodes", threads, first.Status, first.Work, first.Nodes)
		}
		for range 2 {
			again := mustSolve(t, m, options)
			if again.Usage = first.Usage; !reflect.DeepEqual(again, first) {
				t.Errorf("%d threads: %+v, and then %+v", threads, first, again)
			}
		}
	}
}

// denseCover returns a covering model whose relaxation takes hundreds of iterations.
func denseCover(t *testing.T, integer bool) *mip.Model {
	t.Helper()
	const size = 250
	random := rand.New(rand.NewPCG(1, 2))
	var b mip.Builder
	for range size {
		b.Integer("", 0, 10, 1+random.Float64())
	}
	for range size {
		var terms []mip.Term
		for _, j := range random.Perm(size)[:size/8] {
			terms = append(terms, mip.Var(j).Times(1+9*random.Float64()))
		}
		b.AtLeast("", 100, terms...)
	}
	if m := mustBuild(t, &b); integer {
		return m
	}
	return mustBuild(t, &b).Relaxation()
}

func TestAnUnfinishedLPStillGivesABound(t *testing.T) {
	optimum := mustSolve(t, denseCover(t, false), bnb.Options{}).Solution.Objective
	for _, integer := range []bool{false, true} {
		m, partial := denseCover(t, integer), 0
		for limit := 1e-4; limit < 0.02; limit *= 1.3 {
			result := mustSolve(t, m, bnb.Options{WorkLimit: limit, NoPresolve: true, Skip: bnb.Techniques(), NodeLP: bnb.Simplex, NodeLimit: 1})
			if result.Bound > optimum+1e-6 {
				t.Fatalf("the bound %v is past the relaxation's optimum %v", result.Bound, optimum)
			}
			if result.Status == mip.WorkLimit && result.Bound > optimum/2 && result.Bound < optimum-1e-3 {
				partial++
			}
		}
		if partial == 0 {
			t.Errorf("integer %v: no limit left a bound short of the relaxation's", integer)
		}
	}
}

func TestWorkLimitReachesEachLPMethod(t *testing.T) {
	m := denseCover(t, false)
	for _, method := range []bnb.NodeLP{bnb.Auto, bnb.Simplex, bnb.InteriorPoint} {
		whole := mustSolve(t, m, bnb.Options{NodeLP: method, NoPresolve: true})
		half := mustSolve(t, m, bnb.Options{NodeLP: method, NoPresolve: true, WorkLimit: whole.Work / 3})
		if half.Status != mip.WorkLimit || half.Work > 0.6*whole.Work {
			t.Errorf("method %v: %v after %v of %v units", method, half.Status, half.Work, whole.Work)
		}
	}
}

func TestSolutionLimit(t *testing.T) {
	m := marketSplit(t)
	for limit := int64(1); limit <= 5; limit++ {
		var found []float64
		result := mustSolve(t, m, bnb.Options{SolutionLimit: limit, Progress: func(p bnb.Progress) {
			if p.Found != nil {
				found = append(found, p.Objective)
			}
		}})
		if result.Status != mip.SolutionLimit || int64(len(found)) != limit || result.Solution.Objective != found[limit-1] {
			t.Errorf("limit %d: %v with %v, after the incumbents %v", limit, result.Status, result.Solution, found)
		}
	}
}

func TestCutoffIsInTheModelsOwnSense(t *testing.T) {
	for seed := range *models / 3 {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Mixed})
		if seed%4 == 0 {
			m = m.Relaxation()
		}
		answer := testmodel.Solve(m)
		if answer.Status != mip.Optimal {
			continue
		}
		sign := m.Sense.Sign()
		options := bnb.Options{Tolerances: exact(), HasCutoff: true, NoPresolve: seed%2 == 0}
		for _, slack := range []float64{0, 0.5} {
			options.Cutoff = answer.Objective + sign*slack
			verify(t, m, answer, options)
		}
		options.Cutoff = answer.Objective - sign*0.01
		result := mustSolve(t, m, options)
		if bound := sign * result.Bound; result.Status != mip.ObjectiveLimit || result.Solution != nil ||
			bound < sign*options.Cutoff-1e-6 || bound > sign*answer.Objective+1e-6 {
			t.Fatalf("%+v with the cutoff %v and the optimum %v\n%s", result, options.Cutoff, answer.Objective, testmodel.Text(m))
		}
	}
}

func TestACheckpointKeepsItsCutoff(t *testing.T) {
	m := marketSplit(t)
	state := checkpointAfter(t, m, bnb.Options{NodeLimit: 20, HasCutoff: true, Cutoff: 0.5})
	for _, options := range []bnb.Options{{}, {HasCutoff: true, Cutoff: 9}} {
		options.Resume, options.NodeLimit = state, 1
		if _, err := bnb.Solve(t.Context(), m, options); !errors.Is(err, bnb.ErrResume) {
			t.Errorf("with the cutoff %v the error is %v", options.Cutoff, err)
		}
	}
}

// withSwitch returns an infeasible model that one branching on its last column refutes, and the rest only slowly.
func withSwitch(t *testing.T) *mip.Model {
	t.Helper()
	b := marketSplit(t).Builder()
	a, c, z := b.Continuous("", 0, 1, 0), b.Continuous("", 0, 1, 0), b.Binary("switch", 0)
	b.Equal("", 1, a.Times(1), c.Times(-1), z.Times(2))
	b.Equal("", 1, a.Times(-1), c.Times(1), z.Times(2))
	return mustBuild(t, b)
}

func TestPrioritiesChooseTheBranching(t *testing.T) {
	m := withSwitch(t)
	nodes := func(level int) int64 {
		priorities := make([]mip.Priority, m.NumCols())
		priorities[m.NumCols()-1].Level = level
		return mustSolve(t, m, bnb.Options{NoPresolve: true, Skip: bnb.Techniques(), NodeLimit: 100, Priorities: priorities}).Nodes
	}
	if first, last := nodes(1), nodes(-1); first > 3 || last < 100 {
		t.Errorf("%d nodes with the switch first, and %d with it last", first, last)
	}
}

func TestPrioritiesChooseTheFirstChildThroughPresolve(t *testing.T) {
	m := branchy(t, 1, 25)
	m.ColUpper[0] = 0 // so that presolve renumbers the columns
	firstSolution := func(direction int) []float64 {
		options := bnb.Options{Skip: bnb.Techniques(), SolutionLimit: 3, Priorities: slices.Repeat([]mip.Priority{{Direction: direction}}, m.NumCols())}
		options.Priorities[0].Direction = -direction
		return mustSolve(t, m, options).Solution.Values
	}
	if slices.Equal(firstSolution(1), firstSolution(-1)) {
		t.Error("the direction changes nothing")
	}
}

func eventsOf(t *testing.T, m *mip.Model, options bnb.Options) string {
	t.Helper()
	var log strings.Builder
	options.Progress = func(p bnb.Progress) { fmt.Fprintln(&log, p.Event) }
	mustSolve(t, m, options)
	return log.String()
}

func TestStartsAreReported(t *testing.T) {
	var b mip.Builder
	x, y, z := b.Binary("x", 1), b.Binary("y", 2), b.Continuous("z", 0, 5, 1)
	b.Equal("one", 1, x.Times(1), y.Times(1))
	b.AtLeast("link", 0, z.Times(1), y.Times(-2))
	m, open := mustBuild(t, &b), math.NaN()
	b.AtLeast("too", 2, x.Times(1), y.Times(1))
	for _, c := range []struct {
		model   *mip.Model
		options bnb.Options
		want    string
	}{
		{m, bnb.Options{Start: []float64{0, 1, 2}}, "start accepted"},
		{m, bnb.Options{Start: []float64{open, 1, open}}, "start completed: it gave 1 of 3"},
		{m, bnb.Options{Start: []float64{0, 1, 0}}, "start repaired by rounding and solving.*link"},
		{m, bnb.Options{Start: []float64{1, 1, 2}}, "start repaired by changing 1 of its integers.*one"},
		{m, bnb.Options{Start: []float64{0, 1, 2}, HasCutoff: true, Cutoff: 2}, "start rejected.*cutoff"},
		{mustBuild(t, &b), bnb.Options{Start: []float64{1, 0, 0}}, "start rejected.*too"},
	} {
		if log := eventsOf(t, c.model, c.options); !regexp.MustCompile(c.want).MatchString(log) {
			t.Errorf("the start %v gives no %q in\n%s", c.options.Start, c.want, log)
		}
	}
}

func TestEventsTellTheRoot(t *testing.T) {
	m := readModel(t, "../examples/brewery.lp")
	plain, verbose := eventsOf(t, m, bnb.Options{}), eventsOf(t, m, bnb.Options{Verbose: true})
	if !regexp.MustCompile(`(?s)presolved: \d+ rows.*root LP: dual simplex, \d+ iterations.*cut round 2: \d+ added.*restart 1: \d+ of \d+`).MatchString(plain) {
		t.Errorf("the log is\n%s", plain)
	}
	for _, detail := range []string{"doubleton-equation: -", "; aggregation ", "jump: ran"} {
		if strings.Contains(plain, detail) || !strings.Contains(verbose, detail) {
			t.Errorf("%q is not in the verbose log alone", detail)
		}
	}
}

func TestTimesOfThreadsAddUpToNoMoreThanTheClock(t *testing.T) {
	started := time.Now()
	result := mustSolve(t, marketSplit(t), bnb.Options{Threads: 3, NodeLimit: 3000})
	left := time.Since(started)
	for _, u := range result.Usage {
		left -= u.Time
	}
	if left < 0 || usageOf(result, "waiting").Calls == 0 {
		t.Errorf("%v are left by %+v", left, result.Usage)
	}
}

func TestTooLittleMemoryKeepsTheStartAndTheCheckpoint(t *testing.T) {
	m := branchy(t, 1, 12)
	options := bnb.Options{Tolerances: exact(), MaxMemory: 1, Start: make([]float64, m.NumCols())}
	var state []byte
	options.Checkpoint = func(data []byte) { state = data }
	if result := mustSolve(t, m, options); result.Status != mip.MemoryLimit || result.Solution == nil || state == nil {
		t.Fatalf("%+v, and a checkpoint of %d bytes", result, len(state))
	}
	verify(t, m, optimumOf(t, m), bnb.Options{Tolerances: exact(), Resume: state})
}
