package bnb

import (
	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/internal/params"
)

// pump names a heuristic of the first release. It is gone, but callers may still skip it.
const pump = "pump"

// Techniques returns the names that [Options.Skip] takes: the separators, the heuristics, and the rest.
func Techniques() []string {
	var names []string
	for _, s := range cuts.Separators() {
		names = append(names, s.Name())
	}
	for _, h := range heuristics.Portfolio() {
		names = append(names, h.Name)
	}
	return append(names,
		params.StrongBranching, params.Conflicts, params.ReducedCosts, params.RootProbing,
		params.Restarts, params.Components, params.Symmetry, params.Scouts, params.FirstOrder, params.ClauseProof,
		params.CliqueBranching, params.Lattice, params.Trivial, pump,
	)
}
