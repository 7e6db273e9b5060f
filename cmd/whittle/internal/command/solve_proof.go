package command

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/proof"
)

// proofProgressEvery is the time between two lines of the second search.
const proofProgressEvery = 2 * time.Second

// claimReport is what a certificate proves. The exact numbers are fractions in lowest terms.
type claimReport struct {
	// Proves is "optimal", "bound", "feasible", "infeasible" or "nothing".
	Proves         string `json:"proves"`
	Objective      number `json:"objective"`
	Bound          number `json:"bound"`
	ExactObjective string `json:"exact_objective,omitempty"`
	ExactBound     string `json:"exact_bound,omitempty"`
}

// describeClaim takes nil for none.
func describeClaim(claim *proof.Claim) claimReport {
	r := claimReport{Proves: "nothing", Objective: number(math.NaN()), Bound: number(math.NaN())}
	if claim == nil {
		return r
	}
	if claim.Objective != nil {
		r.Proves, r.Objective, r.ExactObjective = "feasible", number(nearest(claim.Objective)), claim.Objective.RatString()
	}
	if claim.Bound != nil {
		r.Proves, r.Bound, r.ExactBound = "bound", number(nearest(claim.Bound)), claim.Bound.RatString()
	}
	if claim.Infeasible {
		r.Proves = "infeasible"
	} else if claim.Bound != nil && r.ExactBound == r.ExactObjective {
		r.Proves = "optimal"
	}
	return r
}

func nearest(v *big.Rat) float64 {
	f, _ := v.Float64()
	return f
}

func (r claimReport) String() string {
	objective, bound := r.Objective.shown("%.15g"), r.Bound.shown("%.15g")
	switch {
	case r.Proves == "infeasible":
		return "the model is infeasible"
	case r.Proves == "optimal":
		return "the optimum is " + objective
	case r.Proves == "feasible":
		return "there is a solution of " + objective
	case r.Proves == "bound" && r.ExactObjective != "":
		return fmt.Sprintf("there is a solution of %s, and none better than %s", objective, bound)
	case r.Proves == "bound":
		return "no solution is better than " + bound
	}
	return r.Proves
}

// proofReport is the part of solve's JSON about --proof.
type proofReport struct {
	// Status is "proved", "unproved" or "refuted".
	Status string `json:"status"`
	File   string `json:"file,omitempty"`
	Reason string `json:"reason,omitempty"`
	claimReport
	Nodes   int64  `json:"nodes"`
	Seconds number `json:"seconds"`
}

func (r *proofReport) String() string {
	if r.File == "" {
		return r.Status + "; " + r.Reason
	}
	return fmt.Sprintf("%s proves that %v", r.File, r.claimReport)
}

// writeProof returns nil without --proof. If the second search refutes the result, it puts that right and returns the fault.
func writeProof(ctx context.Context, c *cli.Context, m *mip.Model, result *bnb.Result, options *bnb.Options) (*proofReport, error) {
	if !c.IsSet("proof") {
		return nil, nil
	}
	setPhase(c, "proving")
	path, report, started := c.String("proof"), &proofReport{Status: "unproved"}, time.Now()
	last := started
	claim, err := proof.Write(ctx, path, m, result, proof.Options{
		Tolerances: options.Tolerances, Seed: options.Seed, NodeLimit: options.NodeLimit, WorkLimit: options.WorkLimit,
		Progress: func(nodes int64, done float64) {
			if report.Nodes = nodes; time.Since(last) >= proofProgressEvery {
				last = time.Now()
				fmt.Fprintf(progressWriter(c), "proving: %d nodes, %.1f%% of the tree\n", nodes, 100*done)
			}
		},
	})
	report.claimReport, report.Seconds = describeClaim(claim), number(time.Since(started).Seconds())
	result.Usage = append(result.Usage, bnb.Usage{Name: "proof", Calls: 1, Time: time.Since(started)})
	if err == nil {
		report.Status, report.File = "proved", path
		return report, nil
	}
	report.Reason = err.Error()
	if _, statErr := os.Stat(path); statErr == nil && !atomicfile.IsStream(path) {
		warnf(c, "%s is from an earlier run, and is left as it is", path)
	}
	switch {
	case errors.Is(err, proof.ErrUnproved):
		return report, nil
	case errors.Is(err, proof.ErrRefuted):
		report.Status = "refuted"
		*result = withdrawn(m, result, claim, report.Reason)
		return report, fmt.Errorf("%w; this is a fault in whittle, so please report it with the model", err)
	}
	return report, err
}

// withdrawn returns a refuted result without its claims, and with the solution that refutes it.
func withdrawn(m *mip.Model, result *bnb.Result, claim *proof.Claim, reason string) bnb.Result {
	return bnb.Result{
		Status: mip.NumericalTrouble, Trouble: reason, Bound: m.Sense.Sign() * math.Inf(-1), Gap: math.Inf(1),
		Solution: &mip.Solution{Objective: nearest(claim.Objective), Values: seq.Map(claim.Values, nearest)},
		Nodes:    result.Nodes, LPIterations: result.LPIterations, IPMIterations: result.IPMIterations, Work: result.Work, Usage: result.Usage,
	}
}
