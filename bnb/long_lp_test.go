package bnb_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// longLP has the root treat any LP as a long one.
func longLP() map[string]string {
	return map[string]string{"root/long-lp": "0", "root/beside-share": "100"}
}

func TestTurnsBesideTheLPKeepTheOptimum(t *testing.T) {
	for seed := range *models / 60 {
		m := testmodel.Medium(seed)
		plain := mustSolve(t, m, bnb.Options{Tolerances: exact(), NodeLimit: 5000})
		if plain.Status != mip.Optimal {
			continue
		}
		answer := testmodel.Answer{Status: mip.Optimal, Objective: plain.Solution.Objective, Values: plain.Solution.Values}
		options := bnb.Options{Tolerances: exact(), Parameters: longLP(), NodeLP: bnb.NodeLP(seed % 2), NoPresolve: true, KnownOptimum: answer.Values}
		verify(t, m, answer, options)
	}
}

// beforeTheLP returns the last report before the root's LP has ended, and what has found solutions by then.
func beforeTheLP(t *testing.T, m *mip.Model, skip []string) (last bnb.Progress, sources []string) {
	t.Helper()
	solved := false
	mustSolve(t, m, bnb.Options{Parameters: longLP(), Skip: skip, NodeLimit: 1, NoPresolve: true, Progress: func(p bnb.Progress) {
		if solved = solved || strings.HasPrefix(p.Event, "root LP"); !solved {
			last, sources = p, append(sources, p.Source)
		}
	}})
	return last, sources
}

func TestTheFirstOrderMethodGivesABoundBeforeTheLPEnds(t *testing.T) {
	relaxed := mustSolve(t, denseCover(t, false), bnb.Options{}).Solution.Objective
	with, _ := beforeTheLP(t, denseCover(t, true), allBut("first-order"))
	without, _ := beforeTheLP(t, denseCover(t, true), bnb.Techniques())
	if with.Bound < 0.99*relaxed || with.Bound > relaxed+1e-6 || without.Bound > 0 {
		t.Errorf("the bound is %v with it and %v without; the relaxation's is %v", with.Bound, without.Bound, relaxed)
	}
}

func TestHeuristicsFindSolutionsBeforeTheLPEnds(t *testing.T) {
	for _, name := range []string{"fix-propagate", "clause-search", "propagation-rounding", "rens"} {
		skip := slices.DeleteFunc(allBut(name), func(other string) bool { return other == "first-order" })
		if _, sources := beforeTheLP(t, denseCover(t, true), skip); !slices.Contains(sources, name) {
			t.Errorf("%s finds none", name)
		}
	}
}

func TestARestartKeepsTheBasis(t *testing.T) {
	log := eventsOf(t, readModel(t, "../examples/brewery.lp"), bnb.Options{})
	var iterations []int
	for _, match := range regexp.MustCompile(`root LP: dual simplex, (\d+) iterations`).FindAllStringSubmatch(log, -1) {
		count, _ := strconv.Atoi(match[1])
		iterations = append(iterations, count)
	}
	if len(iterations) < 2 || slices.Max(iterations[1:]) >= iterations[0] {
		t.Errorf("the roots take %v iterations", iterations)
	}
}
