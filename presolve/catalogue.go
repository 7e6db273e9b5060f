package presolve

import (
	"fmt"
	"slices"
)

// class says how costly a rule's sweep is, and so how rarely it runs.
type class uint8

const (
	medium     class = iota // about one pass over the matrix
	exhaustive              // runs when the medium rules stall
	final                   // runs once, after all others
)

// rule is one kind of reduction. It has at least one of row, column, constraint and sweep.
// It must leave the columns of logical constraints as the type logical says.
type rule struct {
	name, summary string
	// row, column and constraint make a fast rule: they see each live line, or logical constraint, after it changes.
	row, column, constraint func(p *problem, k int32)
	// sweep looks at the whole problem, as often as its class allows, and returns
	// once p.stopped().
	sweep func(p *problem)
	class class
	// effort is the work one sweep may spend, for each row, column and nonzero. Zero means defaultEffort.
	effort int
	// waitsInLP makes the sweep, in a linear program, sit out the rounds in which others make progress.
	waitsInLP bool
	// paysInPassing keeps an exhaustive or final sweep in a quick run on a model with integers.
	paysInPassing bool

	givesDuals    bool // it can run when duals and a basis are wanted
	needsIntegers bool // it has nothing to do in a linear program
	cutsFeasible  bool // it may cut off feasible points, though never every optimal one
	hidesSymmetry bool // it picks one of several like reductions, which rules the others out
}

// catalogue lists the rules in the order in which they run.
func catalogue() []rule {
	return []rule{
		emptyRowRule(),
		singletonRowRule(),
		redundantRowRule(),
		forcingRowRule(),
		boundRoundingRule(),
		doubletonEquationRule(),
		boundTighteningRule(),
		coefficientTighteningRule(),
		fixedColumnRule(),
		logicalConstraintsRule(),
		emptyColumnRule(),
		dualFixingRule(),
		duplicateRowsRule(),
		duplicateColumnsRule(),
		singletonColumnRule(),
		integerShiftRule(),
		gcdRule(),
		chvatalGomoryRule(),
		simpleProbingRule(),
		dualSubstitutionRule(),
		stuffingRule(),
		dualBoundsRule(),
		dualChainRule(),
		impliedIntegersRule(),
		dominatedColumnsRule(),
		setCoveringRule(),
		cliqueBoundsRule(),
		parityRule(),
		fourierMotzkinRule(),
		blockedRowsRule(),
		rowMergingRule(),
		probingRule(),
		enumerationRule(),
		cliqueMergingRule(),
		transitiveReductionRule(),
		cliqueTighteningRule(),
		inequalityStrengtheningRule(),
		substitutionRule(),
		dependentRowsRule(),
		sparsifyRule(),
		slackColumnRule(),
		dominatedRowsRule(),
		dependentColumnsRule(),
		componentsRule(),
		loosenBoundsRule(),
	}
}

// RuleInfo describes a rule.
type RuleInfo struct {
	Name, Summary string
	// GivesDuals is true if the rule runs under [Options].Duals.
	GivesDuals bool
	// NeedsIntegers is true if the rule does nothing to a linear program.
	NeedsIntegers bool
	// CutsFeasible is true if the rule may cut off feasible points, though never every optimal one.
	CutsFeasible bool
	// HidesSymmetry is true if the rule is apt to leave a symmetric model asymmetric. False is no guarantee.
	HidesSymmetry bool
}

// Rules describes every rule.
func Rules() []RuleInfo {
	var infos []RuleInfo
	for _, r := range catalogue() {
		infos = append(infos, RuleInfo{r.name, r.summary, r.givesDuals, r.needsIntegers, r.cutsFeasible, r.hidesSymmetry})
	}
	return infos
}

func chooseRules(options Options) ([]rule, error) {
	rules := catalogue()
	for _, name := range slices.Concat(options.Only, options.Skip) {
		if !slices.ContainsFunc(rules, func(r rule) bool { return r.name == name }) {
			return nil, fmt.Errorf("there is no rule %q", name)
		}
	}
	return slices.DeleteFunc(rules, func(r rule) bool {
		return len(options.Only) > 0 && !slices.Contains(options.Only, r.name) ||
			slices.Contains(options.Skip, r.name) || options.Duals && !r.givesDuals
	}), nil
}
