package command

import (
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/proof"
)

// proofCheckReport is the JSON of check --proof.
type proofCheckReport struct {
	Accepted bool   `json:"accepted"`
	Reason   string `json:"reason,omitempty"`
	claimReport
	Seconds number `json:"seconds"`
}

func runCheckProof(c *cli.Context) error {
	if c.NArg() != 1 || c.IsSet("tolerance") {
		return badInputf("--proof takes just the model: the certificate holds its solution, and allows no tolerance")
	}
	started := time.Now()
	model, err := loadModel(c.Context, c, c.Args().First())
	if err != nil {
		return err
	}
	if c.Bool("relaxation") {
		model = model.Relaxation()
	}
	claim, err := untilDone(c.Context, func() (*proof.Claim, error) { return proof.Check(c.Context, c.String("proof"), model) })
	report := proofCheckReport{Accepted: err == nil, claimReport: describeClaim(claim), Seconds: number(time.Since(started).Seconds())}
	switch {
	case err == nil:
	case c.Context.Err() != nil:
		return err
	case errors.Is(err, proof.ErrRejected):
		report.Reason = err.Error()
	default:
		return badInputError{err}
	}
	switch {
	case c.Bool("json"):
		return errors.Join(err, printJSON(c, report))
	case report.Accepted:
		printf(c, "proof   accepted\nproves  %v\n", report.claimReport)
	default:
		printf(c, "proof   rejected\n")
	}
	return err
}
