package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"

	"github.com/whittle/whittle/internal/atomicfile"
)

// formatVersion is that of a results file. Adding a key does not change it.
const formatVersion = 1

// Verdict is what a run counts as.
type Verdict string

// The verdicts.
const (
	Solved   Verdict = "solved"
	Unsolved Verdict = "unsolved"
	Wrong    Verdict = "wrong"
	Crashed  Verdict = "crashed"
)

// Results is a benchmark's record, as it is saved.
type Results struct {
	Version  int      `json:"version"`
	Settings Settings `json:"settings"`
	// Solvers has the one under test first. Runs holds, for each instance and
	// seed, one run of each solver, in this order.
	Solvers []string `json:"solvers"`
	Runs    []Run    `json:"runs"`
}

// Run is one solver on one instance with one seed.
type Run struct {
	Instance string `json:"instance"`
	Seed     uint64 `json:"seed"`
	Solver   string `json:"solver"`
	// Integer says that the model was run as a MIP.
	Integer bool `json:"integer"`

	Status    string   `json:"status"`
	Verdict   Verdict  `json:"verdict"`
	Note      string   `json:"note,omitempty"`
	Objective *float64 `json:"objective"`
	Bound     *float64 `json:"bound"`
	Reduced   *Size    `json:"reduced,omitempty"`

	// Seconds is the wall clock of the process, or in presolve mode of presolve alone.
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"`
	Nodes      int64   `json:"nodes"`
	Iterations int64   `json:"iterations"`

	// Only solve mode has these, and older files lack them. The Gaps follow from the other two.
	Gaps
	Reference  *Reference `json:"reference,omitempty"`
	Trajectory Trajectory `json:"trajectory,omitzero"`
}

// Size is what presolve leaves.
type Size struct {
	Rows     int64 `json:"rows"`
	Columns  int64 `json:"columns"`
	Nonzeros int64 `json:"nonzeros"`
}

func (r *Run) isFault() bool { return r.Verdict == Wrong || r.Verdict == Crashed }

// Groups yields the runs of each instance and seed.
func (r *Results) Groups() iter.Seq[[]Run] { return slices.Chunk(r.Runs, len(r.Solvers)) }

// Faults counts the wrong answers and crashes of the solver under test.
func (r *Results) Faults() int {
	faults := 0
	for runs := range r.Groups() {
		if runs[0].isFault() {
			faults++
		}
	}
	return faults
}

// Save writes the results to the named file.
func (r *Results) Save(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(r)
	})
}

// Load reads saved results.
func Load(path string) (*Results, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := new(Results)
	err = json.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), r)
	switch {
	case r.Version > formatVersion:
		return nil, fmt.Errorf("%s has format version %d, and this whittle reads up to %d", path, r.Version, formatVersion)
	case err != nil:
		return nil, fmt.Errorf("%s is not a file of benchmark results: %w", path, err)
	case r.Version < 1 || len(r.Solvers) == 0 || len(r.Runs)%len(r.Solvers) != 0:
		return nil, fmt.Errorf("%s is not a file of benchmark results", path)
	case r.Settings.TimeLimit < 0:
		return nil, fmt.Errorf("%s has a negative time limit", path)
	}
	if k := slices.IndexFunc(r.Runs, hasNegativeMeasure); k >= 0 {
		return nil, fmt.Errorf("%s: run %d, on %s, has a negative time, count or size", path, k+1, r.Runs[k].Instance)
	}
	if k := slices.IndexFunc(r.Runs, hasDisorderedTrajectory); k >= 0 {
		return nil, fmt.Errorf("%s: run %d, on %s, has a trajectory whose times are negative or out of order", path, k+1, r.Runs[k].Instance)
	}
	r.measureGaps()
	return r, nil
}

func hasDisorderedTrajectory(run Run) bool {
	var previous float64
	for _, point := range run.Trajectory {
		if point.Seconds < previous {
			return true
		}
		previous = point.Seconds
	}
	return false
}

// hasNegativeMeasure reports whether a run has a number of which no geometric mean can be taken.
func hasNegativeMeasure(run Run) bool {
	left := cmp.Or(run.Reduced, &Size{})
	return min(run.Seconds, run.CPUSeconds) < 0 || min(run.Nodes, run.Iterations, run.PeakBytes, left.Rows, left.Columns, left.Nonzeros) < 0
}
