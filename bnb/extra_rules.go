package bnb

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/whittle/whittle/internal/naming"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// chooseExtraRules drops the caller's rules that Skip or the parameters leave out. It then restates
// those two in built-in names alone, since sub-MIPs and a cluster's workers know no others.
func (o *Options) chooseExtraRules() error {
	if len(o.ExtraRules) == 0 {
		return nil
	}
	choice := presolve.Options{Extra: o.ExtraRules, Only: splitRules(o.Parameters[onlyRules]), Skip: splitRules(o.Parameters[skipRules])}
	for _, r := range o.ExtraRules {
		if slices.Contains(Techniques(), r.Name) {
			return fmt.Errorf("rule %s has the name of a technique", r.Name)
		}
		if slices.Contains(o.Skip, r.Name) {
			choice.Skip = append(choice.Skip, r.Name)
			o.Skip = slices.DeleteFunc(slices.Clone(o.Skip), func(name string) bool { return name == r.Name })
		}
	}
	// Presolving nothing checks the rules and the names, and lists the rules that may run.
	allowed, err := presolve.Run(context.Background(), &mip.Model{}, choice)
	if err != nil {
		return err
	}
	isLeftOut := func(name string) bool {
		return !slices.ContainsFunc(allowed.Rules, func(r presolve.RuleCounts) bool { return r.Name == name })
	}
	o.ExtraRules = slices.DeleteFunc(slices.Clone(o.ExtraRules), func(r presolve.Rule) bool { return o.NoPresolve || isLeftOut(r.Name) })
	parameters := map[string]string{}
	maps.Copy(parameters, o.Parameters)
	parameters[onlyRules] = ""
	parameters[skipRules] = strings.Join(ruleNames(func(r presolve.RuleInfo) bool { return isLeftOut(r.Name) }), ",")
	o.Parameters = parameters
	return nil
}

// validateExtraRules refuses the rules that would be unsound for what they cannot see.
func (o *Options) validateExtraRules(m *mip.Model) error {
	if len(o.ExtraRules) > 0 && m.NumLogical() > 0 {
		return errors.New("extra rules see only rows, so they cannot run on a model with sets, indicators or semicontinuous columns")
	}
	for _, r := range o.ExtraRules {
		if r.CutsFeasible && o.Lazy != nil {
			return fmt.Errorf("rule %s cuts off feasible points, which may be the only ones that the lazy rows accept", r.Name)
		}
	}
	return nil
}

// withCallersNames returns m, a model of the current stage, with the names that its rows and columns have in
// the original. A stage cannot be relied on to keep them: symmetry handling and checkpoints drop them.
func (s *solver) withCallersNames(m *mip.Model) *mip.Model {
	cols, rows := namesOf(s.original.NumCols(), s.original.ColName), namesOf(s.original.NumRows(), s.original.RowName)
	for _, record := range s.stage.Records {
		cols, rows = kept(cols, record.Columns()), kept(rows, record.Rows())
	}
	added := naming.AddedRows(s.original)
	named := *m
	named.ColNames = cols
	named.RowNames = namesOf(m.NumRows(), func(i int) string {
		if i < len(rows) && rows[i] != "" {
			return rows[i]
		}
		return added(i)
	})
	return &named
}

func namesOf(count int, name func(int) string) []string {
	names := make([]string, count)
	for k := range names {
		names[k] = name(k)
	}
	return names
}

// kept returns the names at the origins, and "" for a line that presolve or symmetry handling added.
func kept(names []string, origins []int32) []string {
	return seq.Map(origins, func(k int32) string {
		if k < 0 || int(k) >= len(names) {
			return ""
		}
		return names[k]
	})
}
