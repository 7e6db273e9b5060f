package bnb

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// The parameters that list presolve rules.
const onlyRules, skipRules = "presolve/only", "presolve/skip"

// Emphasis is a preset of the parameters.
type Emphasis int

// The emphases.
const (
	// Balanced aims at the shortest time to a proved optimum.
	Balanced Emphasis = iota
	// EmphasizeFeasibility aims at good solutions early.
	EmphasizeFeasibility
	// EmphasizeBound aims at the best bound within a limit.
	EmphasizeBound
	// EmphasizeNumerics tries again, by other paths, after numerical trouble.
	EmphasizeNumerics
)

// Parameter describes a name that [Options.Parameters] takes.
type Parameter struct {
	Name, Default string
	// Range says what values it takes, as in "0 to 1".
	Range       string
	Description string

	assign func(to *policy, value string) error
}

// policy is all that the parameters decide.
type policy struct {
	*params.Set
	tolerances mip.Tolerances
}

// Check returns the error that [Solve] would give for a value of the parameter.
func (p Parameter) Check(value string) error {
	if p.assign == nil {
		return fmt.Errorf("there is no parameter %q", p.Name)
	}
	return p.assign(&policy{Set: params.Default()}, value)
}

// Parameters lists the parameters.
func Parameters() []Parameter {
	defaults := mip.Tolerances{}.OrDefaults()
	all := []Parameter{
		tolerance("feasibility", defaults.Feasibility, 1e-9, 1e-3, "A solution may miss a row or a bound by this much.",
			func(t *mip.Tolerances, v float64) { t.Feasibility = v }),
		tolerance("integrality", defaults.Integrality, 1e-9, 1e-3, "An LP's value this near to an integer is not branched on, unless rounding it fails.",
			func(t *mip.Tolerances, v float64) { t.Integrality = v }),
		tolerance("primal", defaults.Primal, 1e-10, 1e-4, "An LP's solution may miss a row or a bound by this much. Keep it below tolerances/feasibility.",
			func(t *mip.Tolerances, v float64) { t.Primal = v }),
		tolerance("dual", defaults.Dual, 1e-10, 1e-4, "A reduced cost may have the wrong sign by this much. The bound pays for it.",
			func(t *mip.Tolerances, v float64) { t.Dual = v }),
		ruleList(onlyRules, "Presolve runs only these rules, or all if none is named.", func(s *params.Set, names []string) { s.OnlyRules = names }),
		ruleList(skipRules, "Presolve leaves out these rules.", func(s *params.Set, names []string) { s.SkippedRules = names }),
	}
	for _, p := range params.Table() {
		if p.Published {
			all = append(all, numeric(p, func(to *policy, v float64) error { return to.Assign(p.Name, v) }))
		}
	}
	return all
}

func numeric(p params.Parameter, assign func(*policy, float64) error) Parameter {
	return Parameter{
		Name: p.Name, Default: params.Format(p.Default), Range: params.Format(p.Min) + " to " + params.Format(p.Max), Description: p.Reason,
		assign: func(to *policy, value string) error {
			v, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
			if err != nil {
				return fmt.Errorf("%s is %q; it must be a number, such as its default %s", p.Name, value, params.Format(p.Default))
			}
			if err := p.Check(v); err != nil {
				return err
			}
			return assign(to, v)
		},
	}
}

func tolerance(name string, value, least, most float64, description string, set func(*mip.Tolerances, float64)) Parameter {
	p := params.Parameter{Name: "tolerances/" + name, Default: value, Min: least, Max: most, Reason: description}
	return numeric(p, func(to *policy, v float64) error {
		set(&to.tolerances, v)
		return nil
	})
}

func ruleList(name, description string, set func(*params.Set, []string)) Parameter {
	return Parameter{Name: name, Range: "rules, with commas", Description: description, assign: func(to *policy, value string) error {
		names := splitRules(value)
		known := ruleNames(func(presolve.RuleInfo) bool { return true })
		for _, rule := range names {
			if !slices.Contains(known, rule) {
				return fmt.Errorf("%s names %q, which is no presolve rule", name, rule)
			}
		}
		set(to.Set, names)
		return nil
	}}
}

func splitRules(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

// policy returns the defaults, changed by the emphasis and then by the parameters.
func (o *Options) policy() (*policy, error) {
	p := &policy{Set: params.Default(), tolerances: o.Tolerances}
	p.Skipped = slices.Clone(o.Skip)
	switch o.Emphasis {
	case Balanced:
	case EmphasizeFeasibility:
		p.EmphasizeFeasibility()
	case EmphasizeBound:
		p.EmphasizeBound()
	case EmphasizeNumerics:
		p.EmphasizeNumerics()
	default:
		return nil, fmt.Errorf("%d is not an Emphasis", o.Emphasis)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Parameters)) {
		known := Parameters()
		k := slices.IndexFunc(known, func(p Parameter) bool { return p.Name == name })
		if k < 0 {
			return nil, fmt.Errorf("there is no parameter %q", name)
		}
		if err := known[k].assign(p, o.Parameters[name]); err != nil {
			return nil, err
		}
	}
	return p, nil
}
