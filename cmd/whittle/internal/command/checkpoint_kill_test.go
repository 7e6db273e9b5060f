package command

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/whittle/whittle/mip"
)

var checkpointKills = flag.Int("checkpoint-kills", 4, "the number of times that a solve with a checkpoint is killed and resumed")

// killsOfASolve leaves the last run of each solve a fair part of its tree.
const killsOfASolve = 5

// TestCheckpointSurvivesKills resumes on one thread and on two in turn. Checkpoints are
// written so often that some kills fall within a write.
func TestCheckpointSurvivesKills(t *testing.T) {
	t.Parallel()
	random, kills := rand.New(rand.NewPCG(1, 1)), 0
	for solves := 0; kills < *checkpointKills; solves++ {
		if solves > *checkpointKills {
			t.Fatalf("%d solves ended with only %d kills", solves, kills)
		}
		model, optimum := evenSplit(t, random)
		checkpoint := filepath.Join(t.TempDir(), "checkpoint")
		solve := func() *background {
			return launch(t, "solve", model, "--json", "--checkpoint", checkpoint, "--checkpoint-every", "0.01", "--threads", fmt.Sprint(1+kills%2))
		}
		run := solve()
		for range min(killsOfASolve, *checkpointKills-kills) {
			run.awaitChange(checkpoint)
			if time.Sleep(time.Duration(random.Float64() * float64(100*time.Millisecond))); !run.kill() {
				break
			}
			kills++
			run = solve()
		}
		if status, objective := run.result(); status != mip.Optimal || math.Abs(objective-optimum) > 1e-5 {
			t.Errorf("after %d kills: got %v at %v, want the optimum %v", kills, status, objective, optimum)
		}
	}
}

// awaitChange returns when a file is written, or the run has ended.
func (p *background) awaitChange(path string) {
	before, _ := os.ReadFile(path)
	for now := before; bytes.Equal(now, before) && p.running(); now, _ = os.ReadFile(path) {
		time.Sleep(5 * time.Millisecond)
	}
}
