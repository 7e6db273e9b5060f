package proof

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/whittle/whittle/internal/compression"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/vipr"
	"github.com/whittle/whittle/mip"
)

// ErrRejected is wrapped by the error for a certificate that does not hold, or is of another model.
var ErrRejected = errors.New("the proof is rejected")

// Check verifies the VIPR certificate in the named file, which may be compressed, and returns what it proves of the model.
// An error names the file, and the line if the text is at fault. It wraps [ErrRejected] unless the file cannot be read as a certificate.
func Check(ctx context.Context, path string, source mip.Source) (claim *Claim, err error) {
	m, err := modelOf(source)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, _, err := compression.Unpack(ctx, file)
	var checked *vipr.Claim
	if err == nil {
		if caught := guard.Catch(func() { checked, err = vipr.Check(ctx, text, m) }); caught != nil {
			err = caught
		}
	}
	var fault *vipr.Fault
	switch {
	case err == nil:
		return &Claim{checked.Infeasible, withZeros(checked.Values), checked.Objective, checked.Bound}, nil
	case !errors.As(err, &fault):
		return nil, fmt.Errorf("%s: %w", path, err)
	case fault.Malformed:
		return nil, fmt.Errorf("%s:%d: %s", path, fault.Line, fault.Cause)
	}
	return nil, fmt.Errorf("%s:%d: %w: %s", path, fault.Line, ErrRejected, fault.Cause)
}

func modelOf(source mip.Source) (*mip.Model, error) {
	if source == nil {
		return nil, errors.New("proof: the model is nil")
	}
	return source.Model()
}
