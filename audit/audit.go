package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// Under a deadline, each phase of [Model] may take this share of the time that is left.
// The solves of the reduced models come last, and leave some to explain a fault.
const (
	enumerationShare = 0.3
	referenceShare   = 0.25
	truthShare       = 0.35
	carryShare       = 0.6
	compareShare     = 0.9
	// Within the last two, the run with all rules may take togetherShare. Most rules alone
	// take no step, so the few that do may take leastCarryShare for the reference.
	togetherShare, leastCarryShare = 0.5, 0.3
)

// Options configure an audit. The zero value audits every built-in rule.
type Options struct {
	// Extra are your own rules. If there are any, they are the ones under audit: each
	// runs alone, and together with the built-in rules. They see only rows, so [Model] and
	// [Ablate] then refuse a model with logical constraints, and [Random] draws none.
	Extra []presolve.Rule
	// Only, if not empty, names the rules under audit, built-in or from Extra. [Model] and
	// [Random] run no others. [Ablate] leaves out each of them in turn, and runs all the rest.
	Only []string
	// Reference is nil, or a feasible point for [Model] to carry through presolve.
	Reference []float64
	// Generate, if not nil, makes the models of [Random], which may have any size. It must
	// give the same model for the same seed, and is called from up to Threads goroutines at once.
	Generate func(seed uint64) (*mip.Model, error)
	// Seed is that of the first random model, and of the searches.
	Seed uint64
	// Seeds is the number of seeds, from Seed on, under which [Ablate] searches each reduced model; 0 means 1.
	Seeds int
	// BestKnown is nil, or an objective that a solution is known to have. [Ablate] measures
	// gaps against it, or against the best that its searches find if that is better.
	BestKnown *float64
	// Threads is the most goroutines that compute at once; 0 means 1.
	Threads int
	// MaxFaults is the number of faults after which [Random] stops; 0 means 1.
	MaxFaults int
}

// rules checks the options and returns the names of the rules under audit.
func (o *Options) rules(ctx context.Context) ([]string, error) {
	if o.Threads < 0 || o.MaxFaults < 0 {
		return nil, errors.New("audit: a limit is negative")
	}
	result, err := presolve.Run(context.WithoutCancel(ctx), &mip.Model{}, presolve.Options{Extra: o.Extra, Only: o.Only})
	if err != nil {
		return nil, fmt.Errorf("audit: %w", err)
	}
	var names []string
	for _, r := range result.Rules {
		names = append(names, r.Name)
	}
	if len(o.Only) == 0 && len(o.Extra) > 0 {
		names = names[:len(o.Extra)]
	}
	return names, nil
}

func (o *Options) canRunOn(m *mip.Model) error {
	if len(o.Extra) > 0 && m != nil && m.NumLogical() > 0 {
		return errors.New("audit: rules of your own see only rows, so they cannot run on a model with sets, indicators or semicontinuous columns")
	}
	return nil
}

func newReport(rules []string) *Report {
	r := &Report{Rules: make([]Firing, len(rules))}
	for k, name := range rules {
		r.Rules[k].Rule = name
	}
	return r
}

// Model audits presolve on m: all rules together, then each alone. It shares the time
// until ctx's deadline among the checks, and reports those that it cuts short as
// undecided. An error means a bad model, option or reference.
func Model(ctx context.Context, m *mip.Model, options Options) (*Report, error) {
	rules, err := options.rules(ctx)
	if err != nil {
		return nil, err
	}
	if err := options.canRunOn(m); err != nil {
		return nil, err
	}
	s, err := prepare(ctx, m, options)
	if err != nil {
		return nil, fmt.Errorf("audit: %w", err)
	}
	trials := []*trial{newTrial(s, options.Extra, options.Only)}
	if len(options.Only) != 1 {
		for _, rule := range rules {
			trials = append(trials, newTrial(s, options.Extra, []string{rule}))
		}
	}
	runTrials(ctx, trials, options.Threads)
	report := newReport(rules)
	report.Exact = s.isExact()
	report.count(trials, "")
	for k, t := range trials {
		check := Check{Steps: t.steps, Reference: t.carried.verdict(), Optimum: t.compared.verdict()}
		if k > 0 || len(options.Only) == 1 {
			check.Rule = t.options.Only[0]
		}
		if t.carried.finding != nil {
			check.Optimum = Undecided
		}
		report.Checks = append(report.Checks, check)
	}
	// A rule that fails alone makes the simpler case, so those come first.
	for _, t := range slices.Backward(trials) {
		if t.finding() == nil {
			continue
		}
		rule, found := t.locate(ctx)
		if !slices.ContainsFunc(report.Faults, func(f Fault) bool { return f.Rule == rule }) {
			report.Faults = append(report.Faults, shrink(ctx, t, rule, found))
		}
	}
	return report, nil
}

func prepare(ctx context.Context, m *mip.Model, options Options) (s *subject, err error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if x := options.Reference; x != nil {
		if len(x) != m.NumCols() {
			return nil, fmt.Errorf("the reference has %d values for %d columns", len(x), m.NumCols())
		}
		if err := checkExactly(ctx, m, x); err != nil {
			return nil, fmt.Errorf("the reference is not feasible: %w", err)
		}
	}
	within(ctx, enumerationShare, func(ctx context.Context) { s = enumerated(ctx, m, true) })
	if s == nil {
		within(ctx, referenceShare, func(ctx context.Context) { s = searched(ctx, m, options.Reference, bnb.Options{Seed: options.Seed}) })
	}
	s.refer(options.Reference)
	return s, nil
}

// runTrials carries the reference through every trial before it spends time on solves.
func runTrials(ctx context.Context, trials []*trial, threads int) {
	s := trials[0].subject
	// With no point to carry, the solve without presolve comes first: it may find one.
	solveFirst := len(s.points) == 0
	if solveFirst {
		within(ctx, truthShare, s.solve)
	}
	within(ctx, carryShare, func(ctx context.Context) { inTurn(ctx, trials, threads, leastCarryShare, (*trial).carry) })
	hasFailed := func(t *trial) bool { return t.finding() != nil }
	open := slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.last == nil || hasFailed(t) })
	switch {
	case len(open) == 0:
	case !s.isExact() && slices.ContainsFunc(trials, hasFailed):
		for _, t := range open {
			t.compared = doubtf("the reduced model was not solved, since another check had failed")
		}
	default:
		if !solveFirst {
			within(ctx, truthShare, s.solve)
		}
		within(ctx, compareShare, func(ctx context.Context) { inTurn(ctx, open, threads, 0, (*trial).compare) })
	}
}

// inTurn does one half of each trial. Each gets an even share of the time that is
// left, or the least share if that is more; the first, with all rules, gets more.
func inTurn(ctx context.Context, trials []*trial, threads int, leastShare float64, half func(*trial, context.Context)) {
	spread(threads, len(trials), func(k int) {
		share := max(leastShare, float64(max(threads, 1))/float64(len(trials)-k))
		if k == 0 {
			share = max(share, togetherShare)
		}
		within(ctx, min(share, 1), func(ctx context.Context) { half(trials[k], ctx) })
	})
}

// within gives work a share of the time until ctx's deadline, if it has one.
func within(ctx context.Context, share float64, work func(context.Context)) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
		defer cancel()
	}
	work(ctx)
}

// spread calls work for 0 to n-1, in rising order of start, on some goroutines.
func spread(threads, n int, work func(k int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	var relay guard.Relay
	for range min(max(threads, 1), n) {
		workers.Go(func() {
			for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
				if !relay.Run(func() { work(k) }) {
					return
				}
			}
		})
	}
	workers.Wait()
	relay.Raise()
}
