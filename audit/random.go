package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/testmodel"
)

const (
	// aloneRuns is the number of rules that run alone on each random model, in rotation.
	// More would find the same faults later: fresh models are worth more.
	aloneRuns = 3
	// batchSize is the number of models that each thread gets between looks at the faults.
	batchSize = 64
)

// Random audits presolve on n small models, with the seeds from options.Seed on, against
// exact enumeration. On each it runs all rules together, a random half of those under
// audit, and a few of them alone. The report does not depend on options.Threads.
//
// With options.Generate the models are yours, each with its seed added to its name. One that is
// too large to enumerate goes to branch and bound, and is undecided if that takes over 2,000 nodes.
// It is an error if the generator fails, panics or gives an invalid model.
//
// The audit is undecided if ctx ends first, or if a rule under audit never fires.
func Random(ctx context.Context, n int, options Options) (*Report, error) {
	rules, err := options.rules(ctx)
	switch {
	case err != nil:
		return nil, err
	case n < 1:
		return nil, errors.New("audit: the number of models must be at least 1")
	case options.Reference != nil:
		return nil, errors.New("audit: random models take no reference")
	}
	report := newReport(rules)
	report.Exact = true
	isOver := func() bool { return report.Models == n || len(report.Faults) >= max(options.MaxFaults, 1) }
	for !isOver() && ctx.Err() == nil {
		first := options.Seed + uint64(report.Models)
		batch := make([][]*trial, min(n-report.Models, options.batchSize()*min(max(options.Threads, 1), n)))
		errs := make([]error, len(batch))
		spread(options.Threads, len(batch), func(k int) { batch[k], errs[k] = randomTrials(ctx, first+uint64(k), rules, options) })
		for k, trials := range batch {
			if errs[k] != nil && !isOver() {
				return nil, fmt.Errorf("%w (seed %d)", errs[k], first+uint64(k))
			}
			if trials == nil || isOver() {
				break
			}
			report.Exact = report.Exact && (options.Generate == nil || trials[0].isExact())
			report.count(trials, trials[0].model.Name+": ")
			if k := slices.IndexFunc(trials, func(t *trial) bool { return t.finding() != nil }); k >= 0 {
				rule, found := trials[k].locate(ctx)
				report.Faults = append(report.Faults, shrink(ctx, trials[k], rule, found))
			}
		}
	}
	if !isOver() {
		report.Doubts = append(report.Doubts, fmt.Sprintf("stopped after %d of %d models", report.Models, n))
	}
	if idle := report.idleRules(); len(idle) > 0 && len(report.Faults) == 0 {
		report.Doubts = append(report.Doubts, "never fired, and so not tested: "+strings.Join(idle, ", "))
	}
	return report, nil
}

// batchSize is 1 for a user's models: one may take minutes, which a fault should not wait for.
func (o *Options) batchSize() int {
	if o.Generate != nil {
		return 1
	}
	return batchSize
}

func (r *Report) idleRules() (names []string) {
	for _, f := range r.Rules {
		if f.Models == 0 {
			names = append(names, f.Rule)
		}
	}
	return names
}

// randomTrials audits the model of one seed. It returns no trials if ctx ends.
func randomTrials(ctx context.Context, seed uint64, rules []string, options Options) ([]*trial, error) {
	s, err := randomSubject(ctx, seed, options)
	if err != nil {
		return nil, err
	}
	trials := seq.Map(ruleChoices(seed, rules, options.Only), func(only []string) *trial { return newTrial(s, options.Extra, only) })
	switch {
	case s.solver == nil:
		trials = []*trial{{subject: s, compared: doubtf("the model was not solved without presolve")}}
	case s.isExact():
		for _, t := range trials {
			t.run(ctx)
		}
	default:
		runTrials(ctx, trials, 1)
	}
	if ctx.Err() != nil {
		return nil, nil
	}
	return trials, nil
}

// randomSubject draws the model of a seed. The subject has no solver if the model is
// one of ours that could not be enumerated.
func randomSubject(ctx context.Context, seed uint64, options Options) (*subject, error) {
	if options.Generate != nil {
		return generatedSubject(ctx, seed, options)
	}
	m := testmodel.Varied(seed)
	if drawsLogical(seed) && len(options.Extra) == 0 {
		addRandomLogical(m, seed)
	}
	s := enumerated(ctx, m, false)
	if s == nil {
		// An integer column without a bound has left the enumeration no end.
		s = enumerated(ctx, boxed(m, probeRadius), false)
	}
	return cmp.Or(s, &subject{model: m}), nil
}

// ruleChoices returns the sets of rules to run on one model. All together, the early
// rules leave the late ones little to do; so halves and single rules run too.
func ruleChoices(seed uint64, rules, together []string) (choices [][]string) {
	random := rand.New(rand.NewPCG(seed, 2))
	first := random.IntN(len(rules))
	for k := range min(aloneRuns, len(rules)) {
		choices = append(choices, []string{rules[(first+k)%len(rules)]})
	}
	if half := slices.DeleteFunc(slices.Clone(rules), func(string) bool { return random.IntN(2) == 0 }); len(half) > 1 {
		choices = append(choices, half)
	}
	if len(together) != 1 {
		choices = append(choices, together)
	}
	return choices
}
