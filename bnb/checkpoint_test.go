package bnb_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var writeGolden = flag.Bool("write-golden", false, "write the golden checkpoint, if there is none")

// checkpointAfter returns the state of a search that the node limit stopped.
func checkpointAfter(t *testing.T, m *mip.Model, options bnb.Options) (state []byte) {
	t.Helper()
	options.Checkpoint = func(data []byte) { state = data }
	if result := mustSolve(t, m, options); result.Status != mip.NodeLimit {
		t.Fatalf("the search ended as %v, after %d nodes", result.Status, result.Nodes)
	}
	return state
}

func TestSearchGoesOnFromEachLimit(t *testing.T) {
	const nodes = 150
	for seed := range *models / 400 {
		m := branchy(t, seed, 17)
		answer := optimumOf(t, m)
		options := bnb.Options{Tolerances: exact(), NodeLimit: nodes, Skip: withoutHeuristics()}
		options.Checkpoint = func(state []byte) { options.Resume = state }
		for run := int64(1); ; run++ {
			options.Threads = int(run % 3)
			result := mustSolve(t, m, options)
			if result.Status != mip.NodeLimit {
				if run < 3 {
					t.Errorf("only %d runs", run)
				}
				break
			}
			if result.Nodes != run*nodes || result.Bound < answer.Objective {
				t.Fatalf("run %d has %d nodes and the bound %v; the optimum is %v", run, result.Nodes, result.Bound, answer.Objective)
			}
		}
		verify(t, m, answer, options) // from the finished search's own checkpoint
	}
}

func TestAStreamedCheckpointComesInPiecesAndHoldsTheTree(t *testing.T) {
	m := branchy(t, 1, 40)
	var streamed pieces
	options := bnb.Options{Tolerances: exact(), NodeLimit: 6000, Skip: bnb.Techniques()}
	options.StreamCheckpoint = func(write func(io.Writer) error) {
		if err := write(&streamed); err != nil {
			t.Error(err)
		}
	}
	whole := checkpointAfter(t, m, options)
	if !bytes.Equal(streamed.all, whole) || 2*streamed.longest > len(whole) {
		t.Fatalf("%d bytes came in pieces of up to %d, and %d at once", len(streamed.all), streamed.longest, len(whole))
	}
	options.StreamCheckpoint, options.NodeLimit = nil, 1
	options.Resume = whole
	if again := checkpointAfter(t, m, options); 10*len(again) < 9*len(whole) {
		t.Errorf("a node later the checkpoint has %d bytes, from %d", len(again), len(whole))
	}
}

// pieces is a writer that notes its longest write.
type pieces struct {
	all     []byte
	longest int
}

func (p *pieces) Write(data []byte) (int, error) {
	p.all, p.longest = append(p.all, data...), max(p.longest, len(data))
	return len(data), nil
}

// A killed run leaves any one of its periodic checkpoints.
func TestEveryCheckpointHoldsTheOptimum(t *testing.T) {
	for seed := range *models / 250 {
		m := branchy(t, seed, 17)
		if seed%2 == 1 {
			m = testmodel.Medium(seed)
		}
		answer, options := optimumOf(t, m), bnb.Options{Tolerances: exact(), Skip: withoutHeuristics()}
		var states [][]byte
		saving := options
		saving.Threads, saving.CheckpointEvery = 3, time.Nanosecond
		saving.Checkpoint = func(state []byte) { states = append(states, state) }
		verify(t, m, answer, saving)
		for k := range 4 {
			options.Resume = states[k*(len(states)-1)/4]
			verify(t, m, answer, options)
		}
	}
}

func TestCheckpointBeforeTheRoot(t *testing.T) {
	m := branchy(t, 0, 15)
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	options := bnb.Options{Tolerances: exact()}
	options.Checkpoint = func(state []byte) { options.Resume = state }
	if result, err := bnb.Solve(ctx, m, options); err != nil || result.Status != mip.Interrupted || options.Resume == nil {
		t.Fatalf("got %+v, %v", result, err)
	}
	verify(t, m, optimumOf(t, m), options)
}

func TestUnfitCheckpointsAreRefused(t *testing.T) {
	m := branchy(t, 0, 17)
	state := checkpointAfter(t, m, bnb.Options{NodeLimit: 20})
	flipped := slices.Clone(state)
	flipped[len(flipped)/2] ^= 1
	newer := bytes.Replace(state[:len(state)-sha256.Size], []byte("checkpoint 2\n"), []byte("checkpoint 3\n"), 1)
	sum := sha256.Sum256(newer)
	newer = append(newer, sum[:]...)
	other := m.Clone()
	other.RowUpper[0]++
	for name, c := range map[string]struct {
		model   *mip.Model
		options bnb.Options
	}{
		"cut off": {m, bnb.Options{Resume: state[:len(state)-1]}}, "flipped": {m, bnb.Options{Resume: flipped}},
		"text": {m, bnb.Options{Resume: []byte("NAME\n")}}, "newer": {m, bnb.Options{Resume: newer}},
		"another model": {other, bnb.Options{Resume: state}}, "narrower gap": {m, bnb.Options{Resume: state, Tolerances: exact()}},
	} {
		c.options.Checkpoint = func([]byte) { t.Errorf("%s: the checkpoint was replaced", name) }
		_, err := bnb.Solve(context.Background(), c.model, c.options)
		if !errors.Is(err, bnb.ErrResume) || strings.Contains(err.Error(), "another version") != (name == "newer") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestGoldenCheckpointsOpen(t *testing.T) {
	t.Run("1", func(t *testing.T) { openGolden(t, "testdata/v1.checkpoint", branchy(t, 3, 17)) })
	t.Run("2", func(t *testing.T) {
		m := branchy(t, 3, 17)
		m.Offset = 1e6
		openGolden(t, "testdata/v2.checkpoint", m)
	})
}

func openGolden(t *testing.T, path string, m *mip.Model) {
	t.Helper()
	const nodes = 100
	if _, err := os.Stat(path); *writeGolden && err != nil {
		state := checkpointAfter(t, m, bnb.Options{Tolerances: exact(), NodeLimit: nodes, Skip: withoutHeuristics()})
		if err := os.WriteFile(path, state, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	state, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	options := bnb.Options{Tolerances: exact(), Resume: state}
	verify(t, m, optimumOf(t, m), options)
	options.NodeLimit = 1
	if result := mustSolve(t, m, options); result.Nodes != nodes+1 || result.Solution == nil {
		t.Errorf("one node more gives %+v", result)
	}
}
