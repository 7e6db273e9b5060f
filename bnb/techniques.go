package bnb

import (
	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/heuristics"
)

// The techniques that are neither separators nor heuristics.
const (
	useStrongBranching = "strong-branching"
	useConflicts       = "conflicts"
	useReducedCosts    = "reduced-costs"
	useProbing         = "root-probing"
	useRestarts        = "restarts"
	useComponents      = "components"
	useSymmetry        = "symmetry"
	useScouts          = "scouts"
)

// Techniques returns the names that [Options.Skip] takes: the separators, the heuristics, and the rest.
func Techniques() []string {
	var names []string
	for _, s := range cuts.Separators() {
		names = append(names, s.Name())
	}
	for _, h := range heuristics.Portfolio() {
		names = append(names, h.Name)
	}
	return append(names, useStrongBranching, useConflicts, useReducedCosts, useProbing, useRestarts, useComponents, useSymmetry, useScouts)
}
