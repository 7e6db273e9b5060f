package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const (
	// maxDoubts is the most reasons that a report keeps, and maxListed the most edits or names in a message.
	maxDoubts, maxListed = 10, 8
)

// Verdict is the outcome of a check.
type Verdict int

// The verdicts. What could not be decided has not passed.
const (
	Undecided Verdict = iota
	Passed
	Failed
)

// String returns "undecided", "passed" or "failed".
func (v Verdict) String() string {
	if v < Undecided || v > Failed {
		return fmt.Sprintf("Verdict(%d)", int(v))
	}
	return [...]string{"undecided", "passed", "failed"}[v]
}

// MarshalText makes a Verdict appear by name in JSON.
func (v Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// Report is the outcome of [Model] or [Random].
type Report struct {
	// Models counts the models audited, and Undecided those of them with no fault and an undecided check.
	Models, Undecided int
	// Exact is true if the models were enumerated, and not solved by branch and bound.
	Exact bool
	// Checks is from [Model]: all rules together, then each alone.
	Checks []Check
	// Rules says how often each rule under audit fired.
	Rules  []Firing
	Faults []Fault
	// Doubts gives the first few reasons why something is undecided.
	Doubts []string
}

// Check is one presolve of a model.
type Check struct {
	// Rule is the rule that ran alone, or empty for all together.
	Rule  string
	Steps int
	// Reference says whether the known points survived every step. Optimum says whether
	// status and optimum agree with and without presolve, and postsolved points hold.
	// Both are Passed if there was no step.
	Reference, Optimum Verdict
}

// Firing counts the models in which a rule took a step, and its steps in all runs on them.
type Firing struct {
	Rule          string
	Models, Steps int
}

// Fault is an unsound step.
type Fault struct {
	// Rule is the rule to blame, or "search" if branch and bound contradicts a checked point.
	Rule string
	// Found is where it was found, and Shrunk the smallest case that still shows it.
	Found, Shrunk Case
}

// Case is a model on which [Model] finds a fault, given these Only and Reference.
type Case struct {
	Model     *mip.Model
	Only      []string
	Reference []float64
	// Symptom says what went wrong.
	Symptom string
	// Step is the first bad step, from 1, or 0 if the fault lies in no step.
	Step int
	// MayBeEarlier is true if time ran out during the bisection.
	MayBeEarlier bool
	// Edits tells the step. Rows and Columns name what it edited or reasoned from.
	Edits, Rows, Columns []string
}

// Verdict is Failed if there is a fault, and Passed only if there is no doubt either.
func (r *Report) Verdict() Verdict {
	switch {
	case len(r.Faults) > 0:
		return Failed
	case len(r.Doubts) > 0 || r.Models == 0:
		return Undecided
	}
	return Passed
}

// Err returns nil if the audit passed. Otherwise the error tells each fault, with
// its shrunk model in LP format, or else why the audit is undecided.
func (r *Report) Err() error {
	if r.Verdict() == Undecided {
		return errors.New("the audit is undecided: " + strings.Join(r.Doubts, "; "))
	}
	var errs []error
	for _, f := range r.Faults {
		var text strings.Builder
		var err error
		if m := f.Shrunk.Model; max(m.NumRows(), m.NumCols()) <= exactSize {
			err = miplib.EncodeModel(context.Background(), &text, m, miplib.WriteOptions{Format: miplib.LP, KeepRanges: true})
		}
		errs = append(errs, fmt.Errorf("%v\n%s", f, text.String()), err)
	}
	return errors.Join(errs...)
}

// String tells the fault in a few lines.
func (f Fault) String() string {
	text := fmt.Sprintf("fault in %s\nfound in %v", f.Rule, f.Found)
	if f.Shrunk.Model != f.Found.Model {
		text += fmt.Sprintf("\nshrunk to %v", f.Shrunk)
	}
	return text
}

// String tells the case in a few lines.
func (c Case) String() string {
	text := fmt.Sprintf("%s (%d by %d)", cmp.Or(c.Model.Name, "a model"), c.Model.NumRows(), c.Model.NumCols())
	if c.Step > 0 {
		text += fmt.Sprint(", at step ", c.Step)
	}
	if c.MayBeEarlier {
		text += " or before (time ran out)"
	}
	for _, part := range []struct {
		label, separator string
		items            []string
	}{{"rows", " ", c.Rows}, {"columns", " ", c.Columns}, {"step", "\n           ", c.Edits}, {"effect", "", []string{c.Symptom}}} {
		items := part.items
		if len(items) > maxListed {
			items = append(slices.Clone(items[:maxListed]), fmt.Sprintf("and %d more", len(items)-maxListed))
		}
		if len(items) > 0 {
			text += fmt.Sprintf("\n  %-8s %s", part.label+":", strings.Join(items, part.separator))
		}
	}
	return text
}

func (r *Report) doubt(reason string) {
	if len(r.Doubts) < maxDoubts && !slices.Contains(r.Doubts, reason) {
		r.Doubts = append(r.Doubts, reason)
	}
}

// count adds the trials of one model to the report.
func (r *Report) count(trials []*trial, prefix string) {
	r.Models++
	undecided, failed := false, false
	fired := make([]bool, len(r.Rules))
	for _, t := range trials {
		failed = failed || t.finding() != nil
		for _, doubt := range []string{t.carried.doubt, t.compared.doubt} {
			if doubt != "" {
				undecided = true
				r.doubt(prefix + doubt)
			}
		}
		for _, turn := range t.turns {
			if k := slices.IndexFunc(r.Rules, func(f Firing) bool { return f.Rule == turn.rule }); k >= 0 {
				if r.Rules[k].Steps += turn.steps; !fired[k] {
					fired[k] = true
					r.Rules[k].Models++
				}
			}
		}
	}
	if undecided && !failed {
		r.Undecided++
	}
}
