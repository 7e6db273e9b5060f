package command

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/atomicfile"
)

// checkpointFile is the file of --checkpoint.
type checkpointFile struct {
	path string
	// err is that of the last write. The search goes on past one, since the next may succeed.
	err error
}

// useCheckpoint has the search go on from the file, if it exists, and save itself there.
func useCheckpoint(c *cli.Context, options *bnb.Options) (*checkpointFile, error) {
	file := &checkpointFile{path: c.String("checkpoint")}
	if file.path == "" {
		return file, nil
	}
	if atomicfile.IsStream(file.path) {
		return nil, badInputf("--checkpoint %s must be a regular file", file.path)
	}
	state, err := os.ReadFile(file.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, badInputf("%v", err)
	}
	if len(state) > 0 {
		options.Resume = state
	}
	options.StreamCheckpoint = func(write func(io.Writer) error) {
		failing := file.err != nil
		file.err = atomicfile.Write(file.path, write)
		if file.err != nil && !failing {
			warnf(c, "the checkpoint is out of date: %v", file.err)
		}
	}
	return file, nil
}

// explain names the file in an error that is its fault.
func (f *checkpointFile) explain(err error) error {
	if errors.Is(err, bnb.ErrResume) {
		return badInputf("%s: %v; the file is left as it is", f.path, err)
	}
	return err
}
