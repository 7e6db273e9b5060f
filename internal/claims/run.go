package claims

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/whittle/whittle/mip"
)

// Solver solves a model under a setting, with [NodeLimit]. It returns
// a claim for each time that it stopped, the final one last.
type Solver func(ctx context.Context, m *mip.Model, setting Setting) ([]Claim, error)

// Config says what [Run] tries.
type Config struct {
	// The seeds are First and those after it.
	First, Models uint64
	// Family is empty for all.
	Family string
	// Timeout is for each solve.
	Timeout time.Duration
	// Report, if set, gets each model's outcomes. Calls never overlap.
	Report func(*Case, []Outcome)
}

// Outcome is the verdict on one solve.
type Outcome struct {
	Setting Setting
	// Status is Unknown if the solver gave none.
	Status mip.Status
	// Fault is nil if nothing was false.
	Fault *Fault

	claims []Claim
}

// Run generates models, solves and judges them on all cores, and counts the outcomes.
func Run(ctx context.Context, config Config, solve Solver) (*Tally, error) {
	var (
		tally   = newTally()
		taken   atomic.Uint64
		lock    sync.Mutex
		workers sync.WaitGroup
		failure error
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for k := taken.Add(1) - 1; k < config.Models && ctx.Err() == nil; k = taken.Add(1) - 1 {
				c, err := Generate(config.First+k, config.Family)
				if err != nil {
					lock.Lock()
					failure = err
					lock.Unlock()
					return
				}
				outcomes := c.try(ctx, solve, config.Timeout)
				lock.Lock()
				tally.add(c, outcomes)
				if config.Report != nil {
					config.Report(c, outcomes)
				}
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	return tally, cmp.Or(failure, ctx.Err())
}

// try judges only after all solves, so that each one's solution can refute the others.
func (c *Case) try(ctx context.Context, solve Solver, timeout time.Duration) []Outcome {
	status := c.AskOracle(ctx)
	var outcomes []Outcome
	for _, setting := range settings(c.Seed) {
		setting.Cutoff, setting.HasCutoff = c.cutoff(setting.HasCutoff)
		setting.NoBigM = setting.NoBigM && c.Model.NumLogical() > 0
		outcome := watch(ctx, solve, c.Model.Clone(), setting, timeout)
		for _, claim := range outcome.claims {
			if claim.Solution != nil && status == mip.Unknown {
				c.Learn(ctx, claim.Solution.Values)
			}
		}
		outcomes = append(outcomes, outcome)
	}
	for k := range outcomes {
		o := &outcomes[k]
		for _, claim := range o.claims {
			o.Status, o.Fault = claim.Status, cmp.Or(o.Fault, c.Judge(claim, o.Setting.gap()))
		}
	}
	return outcomes
}

// cutoff returns, if one is wanted, the tightest cutoff that the best point meets. There is
// none where rows were divided, since their round-off may move the optimum past it.
func (c *Case) cutoff(wanted bool) (value float64, ok bool) {
	if !wanted || c.best == nil || len(c.divided) > 0 {
		return 0, false
	}
	objective, _ := c.given.objective(c.best)
	value = float(objective)
	if c.given.worseBy(objective, rat(value)) > 0 {
		value = math.Nextafter(value, c.given.sense.Sign()*math.Inf(1))
	}
	return value, math.Abs(value) < mip.Infinity
}

// watch runs one solve, and abandons it if it overruns its timeout by as much again.
func watch(ctx context.Context, solve Solver, m *mip.Model, setting Setting, timeout time.Duration) Outcome {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	done := make(chan Outcome, 1)
	go func() {
		outcome := Outcome{Setting: setting}
		defer func() {
			if value := recover(); value != nil {
				outcome.Fault = &Fault{Panic, fmt.Sprintf("%v\n%s", value, debug.Stack())}
			}
			done <- outcome
		}()
		var err error
		if outcome.claims, err = solve(ctx, m, setting); err != nil {
			outcome.Fault = &Fault{Failure, err.Error()}
		}
		for _, claim := range outcome.claims {
			if claim.Status == mip.TimeLimit && claim.Nodes < NodeLimit/2 {
				outcome.Fault = &Fault{Hang, fmt.Sprintf("%d nodes in %v", claim.Nodes, timeout)}
			}
		}
	}()
	select {
	case outcome := <-done:
		return outcome
	case <-time.After(2 * timeout):
		return Outcome{Setting: setting, Fault: &Fault{Hang, "the solve ignores its timeout"}}
	}
}
