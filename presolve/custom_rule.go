package presolve

import (
	"fmt"
	"slices"
	"strings"
)

// maxRules is what the rule's number in a blame can tell apart, less one for crossedBounds.
const maxRules = 255

// Rule is a reduction of your own, for [Options].Extra and bnb.Options.ExtraRules. It reads
// the problem and edits it through [Problem], which logs what postsolve needs. Package audit tests it.
//
// The rule takes turns with the built-in ones for as long as the problem keeps
// changing. In a turn Row sees each row that is left, then Column
// each column, and then Sweep is called once; at least one must be set. The edits of
// one call must together be sound. The audit calls them from several goroutines at
// once, each with its own problem.
type Rule struct {
	// Name is for reports and for [Options].Only and Skip. It has no space or comma.
	Name string
	// CutsFeasible declares that the rule may cut off feasible points, though never every optimal one.
	CutsFeasible bool

	Row    func(p *Problem, i int)
	Column func(p *Problem, j int)
	Sweep  func(p *Problem)
}

// chooseWithExtra returns the user's rules that the options allow, then the built-in ones.
// One that misuses its [Problem] sets misuse.
func chooseWithExtra(options Options, misuse *error) ([]rule, error) {
	if len(options.Extra) == 0 {
		return chooseRules(options)
	}
	if err := checkExtra(options.Extra); err != nil {
		return nil, err
	}
	var chosen []rule
	builtIn := options
	builtIn.Only, builtIn.Skip = slices.Clone(options.Only), slices.Clone(options.Skip)
	for _, r := range options.Extra {
		isThis := func(name string) bool { return name == r.Name }
		builtIn.Only, builtIn.Skip = slices.DeleteFunc(builtIn.Only, isThis), slices.DeleteFunc(builtIn.Skip, isThis)
		wanted := len(options.Only) == 0 || slices.Contains(options.Only, r.Name)
		if wanted && !slices.Contains(options.Skip, r.Name) && !options.Duals {
			sweep := func(p *problem) { r.takeTurn(&Problem{p: p, rule: &r, misuse: misuse}) }
			chosen = append(chosen, rule{name: r.Name, cutsFeasible: r.CutsFeasible, sweep: sweep})
		}
	}
	rest, err := chooseRules(builtIn)
	if len(options.Only) > 0 && len(builtIn.Only) == 0 {
		rest = nil
	}
	return append(chosen, rest...), err
}

func checkExtra(extra []Rule) error {
	taken := catalogue()
	if len(taken)+len(extra) > maxRules {
		return fmt.Errorf("there are %d extra rules, and room for %d", len(extra), maxRules-len(taken))
	}
	for k, r := range extra {
		switch {
		case r.Name == "" || strings.ContainsAny(r.Name, " ,\t\n"):
			return fmt.Errorf("a rule needs a name without spaces or commas, not %q", r.Name)
		case slices.ContainsFunc(taken, func(other rule) bool { return other.name == r.Name }),
			slices.ContainsFunc(extra[:k], func(other Rule) bool { return other.Name == r.Name }):
			return fmt.Errorf("two rules are named %q", r.Name)
		case r.Row == nil && r.Column == nil && r.Sweep == nil:
			return fmt.Errorf("rule %s has none of Row, Column and Sweep", r.Name)
		}
	}
	return nil
}

// takeTurn has no budget: the work of a user's rule cannot be counted.
func (r *Rule) takeTurn(view *Problem) {
	defer r.ownPanic()
	p := view.p
	proceed := func(row, col int32) bool {
		p.spend(pollEvery) // a call may take any time, so look at the context before each
		p.limit = p.work + pollEvery
		stopped := p.stopped()
		p.because(row, col)
		return !stopped
	}
	for i := range p.numRows() {
		if r.Row != nil && !p.rowGone[i] && proceed(i, none) {
			r.Row(view, int(i))
		}
	}
	for j := range p.numCols() {
		if r.Column != nil && !p.colGone[j] && proceed(none, j) {
			r.Column(view, int(j))
		}
	}
	if r.Sweep != nil && proceed(none, none) {
		r.Sweep(view)
	}
}

// ownPanic adds the rule's name to a panic, which would otherwise pass for one of the solver's.
func (r *Rule) ownPanic() {
	if cause := recover(); cause != nil {
		panic(fmt.Sprintf("in the extra rule %s: %v", r.Name, cause))
	}
}
