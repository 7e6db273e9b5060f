package proof

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strconv"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/internal/compression"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/prover"
	"github.com/whittle/whittle/mip"
)

var (
	// ErrUnproved is wrapped by the error for a result that stands, but has no proof. The text says why.
	ErrUnproved = errors.New("there is no proof")
	// ErrRefuted is wrapped by the error for a result that an exact solution contradicts. That is a fault of the solver.
	ErrRefuted = errors.New("the result is wrong")
)

const (
	// A result's bound may pass an exact objective by roundOff of its terms, since the two read decimals differently.
	roundOff = 1e-9
	// Its solution may gain leaning of its objective from the tolerances.
	leaning = 1e-6
)

// Options configure [Write]. The zero value is the default.
type Options struct {
	// Tolerances hold the gaps, as for bnb.Solve. The bound is proved to within them, and that of a linear program exactly.
	Tolerances mip.Tolerances
	Seed       uint64
	// NodeLimit and WorkLimit are as for bnb.Solve, and count only the second search.
	NodeLimit int64
	WorkLimit float64
	// Progress, if set, is called at each node with their count, and the share of the tree that is done.
	Progress func(nodes int64, done float64)
}

// Write proves that a result of bnb.Solve is optimal or infeasible, and writes the certificate to the named file.
// It is compressed if the name ends in .gz, .xz or .zst. It appears whole or not at all, and until
// then its steps wait uncompressed in a temporary file beside it.
//
// The error wraps [ErrUnproved] if a limit or the end of ctx comes first, if the result has another status, if the model has logical
// constraints, or if the result holds only within the tolerances. With [ErrRefuted] the claim has the solution that shows it, and no bound.
// Lazy rows are no part of the model, so a result that needs them is refuted.
func Write(ctx context.Context, path string, source mip.Source, result *bnb.Result, options Options) (claim *Claim, err error) {
	m, err := modelOf(source)
	switch {
	case err != nil:
		return nil, err
	case result == nil || result.Status == mip.Optimal && (result.Solution == nil || len(result.Solution.Values) != m.NumCols()):
		return nil, errors.New("proof: the result is not of this model")
	case m.NumLogical() > 0:
		return nil, fmt.Errorf("%w: VIPR cannot state sets, indicators or semicontinuous columns", ErrUnproved)
	case result.Status != mip.Optimal && result.Status != mip.Infeasible:
		return nil, fmt.Errorf("%w: the status is %v", ErrUnproved, result.Status)
	}
	spool, remove, err := createSpool(path)
	if err != nil {
		return nil, err
	}
	defer remove()
	w := writer{m, result, gapOf(options.Tolerances)}
	if caught := guard.Catch(func() { claim, err = w.write(ctx, path, spool, options) }); caught != nil {
		return nil, fmt.Errorf("proof: %w", caught)
	}
	return claim, err
}

// createSpool returns a file that has no name where the system allows that, so that a killed process leaves nothing.
func createSpool(path string) (spool *os.File, remove func(), err error) {
	dir := ""
	if !atomicfile.IsStream(path) {
		dir = filepath.Dir(atomicfile.Target(path))
	}
	if spool, err = os.CreateTemp(dir, ".proof-*"); err != nil {
		return nil, nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	unnamed := os.Remove(spool.Name()) == nil
	return spool, func() {
		if _ = spool.Close(); !unnamed {
			_ = os.Remove(spool.Name())
		}
	}, nil
}

func gapOf(asked mip.Tolerances) prover.Gap {
	t := asked.OrDefaults()
	if asked.RelativeGap < 0 && asked.AbsoluteGap == 0 {
		return prover.Gap{}
	}
	return prover.Gap{Relative: max(t.RelativeGap, 0), Absolute: max(t.AbsoluteGap, 0)}
}

type writer struct {
	model  *mip.Model
	result *bnb.Result
	gap    prover.Gap
}

func (w *writer) write(ctx context.Context, path string, spool io.ReadWriteSeeker, options Options) (*Claim, error) {
	search := prover.Options{Gap: w.gap, Seed: options.Seed, NodeLimit: options.NodeLimit, WorkLimit: options.WorkLimit, Progress: options.Progress}
	if w.result.Status == mip.Optimal {
		search.Solution = w.result.Solution.Values
	}
	found, err := prover.Prove(ctx, w.model, spool, search)
	claim := &Claim{found.Values == nil, withZeros(found.Values), w.objectiveOf(found.Objective), w.objectiveOf(found.Bound)}
	if refutation := w.refutation(claim); refutation != nil {
		claim.Bound = nil
		return claim, refutation
	}
	if err == nil {
		err = w.shortfall(claim)
	}
	if err == nil {
		err = compression.Write(path, func(out io.Writer) error { return found.Encode(ctx, out) })
	}
	var unfinished prover.Unfinished
	switch {
	case err == nil:
		return claim, nil
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		return nil, fmt.Errorf("%w: it was not finished when the time limit or an interrupt came (%w)", ErrUnproved, ctx.Err())
	case errors.As(err, &unfinished):
		return nil, fmt.Errorf("%w: %w", ErrUnproved, err)
	}
	return nil, err
}

// objectiveOf returns the model's objective for the certificate's, or nil for nil.
func (w *writer) objectiveOf(minimized *big.Rat) *big.Rat {
	if minimized == nil {
		return nil
	}
	objective, _ := new(big.Rat).SetString(strconv.FormatFloat(w.model.Offset, 'e', -1, 64))
	if w.model.Sense == mip.Maximize {
		return objective.Sub(objective, minimized)
	}
	return objective.Add(objective, minimized)
}

// refutation returns an error if the claim's solution is one that the result rules out.
func (w *writer) refutation(claim *Claim) error {
	if claim.Values == nil {
		return nil
	}
	objective, _ := claim.Objective.Float64()
	if w.result.Status == mip.Infeasible {
		return fmt.Errorf("%w: the model is not infeasible, but has an exact solution of %.17g", ErrRefuted, objective)
	}
	terms := 0.0
	for j, value := range claim.Values {
		v, _ := value.Float64()
		terms += math.Abs(w.model.Cost[j] * v)
	}
	lastDigit := math.Abs(math.Nextafter(objective, math.Inf(1)) - objective)
	if w.model.Sense.Sign()*(w.result.Bound-objective) > roundOff*max(terms, 1)+2*lastDigit {
		return fmt.Errorf("%w: an exact solution of %.17g beats the bound %.17g", ErrRefuted, objective, w.result.Bound)
	}
	return nil
}

// shortfall returns an error if exact arithmetic has proved something else than the result, whose solution leans on the tolerances.
func (w *writer) shortfall(claim *Claim) error {
	if w.result.Status == mip.Infeasible {
		return nil
	}
	if claim.Infeasible {
		return fmt.Errorf("%w: the solution holds only within the tolerances; in exact arithmetic there is none", ErrUnproved)
	}
	exact, _ := claim.Objective.Float64()
	found := w.result.Solution.Objective
	if w.model.Sense.Sign()*(exact-found) > max(leaning*max(math.Abs(found), 1), w.gap.Relative*math.Abs(found), w.gap.Absolute) {
		return fmt.Errorf("%w: the solution holds only within the tolerances; in exact arithmetic the optimum is %.17g", ErrUnproved, exact)
	}
	return nil
}
