package command

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/cluster/natstest"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

var clusterKills = flag.Int("cluster-kills", 3, "the number of cluster runs in which a worker, the server or the coordinator is killed")

const (
	// hangTimeout only ends a process that hangs.
	hangTimeout = 3 * time.Minute
	// splitRows and splitColumns give a tree of a few seconds.
	splitRows, splitColumns = 4, 24
)

// evenSplit writes a model that shares items out evenly by several measures at
// once. Its bound is useless and its optimum is rare, so a lost subtree shows.
// The optimum comes from trying every point.
func evenSplit(t *testing.T, random *rand.Rand) (path string, optimum float64) {
	t.Helper()
	var (
		b       mip.Builder
		weights [splitRows][splitColumns]float64
		excess  [splitRows]float64
	)
	x := b.Binaries("x", make([]float64, splitColumns))
	for i := range weights {
		for j := range x {
			weights[i][j] = float64(random.IntN(1000))
			excess[i] -= weights[i][j]
		}
		excess[i] = math.Round(0.45 * excess[i])
		over, under := b.Continuous(fmt.Sprint("over", i), 0, math.Inf(1), 1), b.Continuous(fmt.Sprint("under", i), 0, math.Inf(1), 1)
		b.Equal("", -excess[i], append(mip.Dot(weights[i][:], x), over.Times(-1), under.Times(1))...)
	}
	m, err := b.Model()
	if path = filepath.Join(t.TempDir(), "split.mps"); err == nil {
		err = miplib.WriteModel(t.Context(), path, m, miplib.WriteOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return path, leastDeviation(&weights, excess, 0)
}

func leastDeviation(weights *[splitRows][splitColumns]float64, excess [splitRows]float64, j int) (least float64) {
	if j == splitColumns {
		for _, e := range excess {
			least += math.Abs(e)
		}
		return least
	}
	without := leastDeviation(weights, excess, j+1)
	for i := range excess {
		excess[i] += weights[i][j]
	}
	return min(without, leastDeviation(weights, excess, j+1))
}

// background is a run of whittle whose outputs go to files.
type background struct {
	t              *testing.T
	process        *os.Process
	stdout, stderr string
	ended          chan struct{}
	status         int
}

func launch(t *testing.T, args ...string) *background {
	t.Helper()
	return launchProgram(t, "whittle", nil, args...)
}

// launchProgram runs a given build, with further environment variables.
func launchProgram(t *testing.T, program string, env []string, args ...string) *background {
	t.Helper()
	dir := t.TempDir()
	p := &background{t: t, stdout: filepath.Join(dir, "out"), stderr: filepath.Join(dir, "err"), ended: make(chan struct{})}
	create := func(path string) *os.File {
		file, err := os.Create(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = file.Close() })
		return file
	}
	ctx, cancel := context.WithTimeout(t.Context(), hangTimeout)
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = create(p.stdout), create(p.stderr)
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "NATS_") })
	command.Env = append(command.Env, env...)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	p.process = command.Process
	go func() {
		defer cancel()
		p.status = statusOf(command.Wait())
		close(p.ended)
	}()
	t.Cleanup(func() {
		if <-p.ended; t.Failed() {
			t.Logf("whittle %s\n%s", strings.Join(args, " "), p.said())
		}
	})
	return p
}

func (p *background) said() string {
	text, _ := os.ReadFile(p.stderr)
	return string(text)
}

func (p *background) running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

func (p *background) await(words string) {
	p.t.Helper()
	for running := true; !strings.Contains(p.said(), words); running = p.running() {
		if !running {
			p.t.Fatalf("it ended without saying %q", words)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// kill reports false if the run had come to its end by itself.
func (p *background) kill() bool {
	_ = p.process.Kill()
	<-p.ended
	return p.status != exitDone
}

// result waits for the end of a solve with --json.
func (p *background) result() (status mip.Status, objective float64) {
	p.t.Helper()
	<-p.ended
	var result struct {
		Status    mip.Status `json:"status"`
		Objective float64    `json:"objective"`
	}
	text, _ := os.ReadFile(p.stdout)
	if err := json.Unmarshal(text, &result); err != nil || p.status != exitDone {
		p.t.Fatalf("the exit status is %d, the output %q", p.status, text)
	}
	return result.Status, result.Objective
}

// TestClusterSurvivesKills kills each part in turn, at a random moment of the search.
func TestClusterSurvivesKills(t *testing.T) {
	for run := range *clusterKills {
		victim := []string{"worker", "server", "coordinator"}[run%3]
		t.Run(fmt.Sprint(victim, "-", run), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(uint64(run), 0))
			// A kill after the end of the search proves nothing, so the next try is sooner.
			delay := time.Duration(random.Float64() * float64(time.Second))
			for try := 1; !killedRun(t, victim, random, delay); try, delay = try+1, delay/4 {
				if try == 4 {
					t.Fatal("the search always ended before the kill")
				}
			}
		})
	}
}

// killedRun checks the optimum after a kill, and reports whether the kill came in time.
func killedRun(t *testing.T, victim string, random *rand.Rand, delay time.Duration) bool {
	server := natstest.Start(t)
	model, optimum := evenSplit(t, random)
	work := []string{"worker", "--cluster", server.URL, "--threads", "1"}
	checkpoint := filepath.Join(t.TempDir(), "checkpoint")
	solve := []string{"solve", model, "--cluster", server.URL, "--threads", "1", "--json", "--checkpoint", checkpoint, "--checkpoint-every", "0.1"}
	first, second, coordinator := launch(t, work...), launch(t, work...), launch(t, solve...)
	for coordinator.running() && !strings.Contains(first.said(), "joined job") {
		time.Sleep(10 * time.Millisecond)
	}
	if time.Sleep(delay); !coordinator.running() {
		return false
	}
	// The words of one process show that the kill affected the search.
	observer, words := coordinator, ""
	switch victim {
	case "worker":
		first.kill()
		second.kill()
		observer, words = launch(t, work...), "joined job"
	case "server":
		server.Restart()
		words = "is back"
	default:
		if coordinator.awaitChange(checkpoint); !coordinator.kill() {
			return false
		}
		coordinator = launch(t, solve...)
	}
	coordinator.wantOptimum(optimum)
	// The workers remove a killed coordinator's job once it has expired.
	for deadline := time.Now().Add(time.Minute); len(server.Streams()) > 1; time.Sleep(500 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the server still has %v", server.Streams())
		}
	}
	return strings.Contains(observer.said(), words)
}

func TestClusterWithoutWorkersWaitsForItsTimeLimit(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t)
	model, _ := evenSplit(t, rand.New(rand.NewPCG(0, 0)))
	coordinator := launch(t, "solve", model, "--cluster", server.URL, "--time-limit", "4", "--json")
	coordinator.await("no workers; waiting for one. Start it with: whittle worker --cluster " + server.URL)
	if status, _ := coordinator.result(); status != mip.TimeLimit {
		t.Errorf("the status is %v", status)
	}
	if left := server.Streams(); len(left) != 1 {
		t.Errorf("the server still has %v", left)
	}
}

// wantOptimum waits for the end of a solve with --json.
func (p *background) wantOptimum(optimum float64) {
	p.t.Helper()
	if status, objective := p.result(); status != mip.Optimal || math.Abs(objective-optimum) > 1e-5 {
		p.t.Errorf("got %v at %v, want the optimum %v", status, objective, optimum)
	}
}

// TestRefusedSolveGoesOnUnderTightLimits is refused by one server, and resumed on another that allows little.
func TestRefusedSolveGoesOnUnderTightLimits(t *testing.T) {
	t.Parallel()
	model, optimum := evenSplit(t, rand.New(rand.NewPCG(0, 0)))
	checkpoint, solution := filepath.Join(t.TempDir(), "checkpoint"), filepath.Join(t.TempDir(), "split.sol")
	solve := []string{"solve", model, "--threads", "1", "--json", "--checkpoint", checkpoint, "--solution", solution, "--cluster"}

	refusing := natstest.StartConfigured(t, natstest.Account("max_streams: 1"))
	refused := launch(t, append(solve, refusing.URL)...)
	refused.await("check max_streams")
	if <-refused.ended; refused.status != exitFault {
		t.Errorf("the exit status is %d", refused.status)
	}
	check := launch(t, "check", model, solution)
	if <-check.ended; check.status != exitDone {
		t.Error("the incumbent was lost")
	}
	if _, err := os.Stat(checkpoint); err != nil {
		t.Error(err)
	}

	tight := natstest.StartConfigured(t, "max_payload: 2048\njetstream { limits { max_request_batch: 32 } }\n"+
		natstest.Account("max_streams: 3, max_consumers: 2, max_bytes_required: true, max_file: 0, max_mem: 32MB"))
	worker := launch(t, "worker", "--cluster", tight.URL, "--threads", "1")
	launch(t, append(solve, tight.URL)...).wantOptimum(optimum)
	worker.await("joined job")
}

func TestSolveOutlivesASubtreeThatCrashesWorkers(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t)
	model, optimum := evenSplit(t, rand.New(rand.NewPCG(1, 0)))
	coordinator := launch(t, "solve", model, "--cluster", server.URL, "--threads", "1", "--json")
	coordinator.await("no workers")
	// A subtree goes to two workers that die without an answer.
	name := server.Streams()[0]
	subtrees, err := server.JetStream().Consumer(t.Context(), name, "subtrees")
	if err != nil {
		t.Fatal(err)
	}
	for deliveries := uint64(0); deliveries < 2; {
		message, err := subtrees.Next()
		if err != nil {
			t.Fatal(err)
		}
		metadata, err := message.Metadata()
		if err = errors.Join(err, message.Nak()); err != nil {
			t.Fatal(err)
		}
		deliveries = metadata.NumDelivered
	}
	launch(t, "worker", "--cluster", server.URL, "--threads", "1")
	coordinator.await("searching it here")
	coordinator.wantOptimum(optimum)
}

func TestClusterTakesSecretsFromTheEnvironment(t *testing.T) {
	t.Parallel()
	const secret = "se/c%41ret"
	for _, c := range []struct{ flags, env []string }{
		{[]string{"--user", "me", "--pass", secret}, []string{"NATS_USER=me", "NATS_PASSWORD=" + secret}},
		{[]string{"--auth", secret}, []string{"NATS_TOKEN=" + secret}},
	} {
		launchProgram(t, "whittle", c.env, "worker", "--cluster", natstest.Start(t, c.flags...).URL).await("is ready")
	}
}

func TestClusterTellsUnstampedBuildsApart(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems may refuse to run a program that was changed")
	}
	// Not in parallel: a process started meanwhile would hold the new file open for writing.
	server := natstest.Start(t)
	program, err := os.ReadFile("/proc/self/exe")
	other := filepath.Join(t.TempDir(), "whittle")
	if err = errors.Join(err, os.WriteFile(other, append(program, 0), 0o700)); err != nil {
		t.Fatal(err)
	}
	model, _ := evenSplit(t, rand.New(rand.NewPCG(0, 0)))
	worker := launchProgram(t, other, nil, "worker", "--cluster", server.URL)
	launch(t, "solve", model, "--cluster", server.URL, "--threads", "1").await("is left out: it is version")
	worker.await("cannot serve job")
}

func TestClusterMistakes(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t)
	server.Kill()
	const model = repository + "examples/brewery.lp"
	for _, c := range []struct {
		args   []string
		status int
		words  string
	}{
		{[]string{"worker"}, exitBadInput, "--cluster URL"},
		{[]string{"worker", "--cluster", "http://" + server.Address}, exitBadInput, "expected a URL"},
		{[]string{"worker", "--cluster", server.URL, "--nats-ca", "missing.pem"}, exitBadInput, "missing.pem"},
		{[]string{"worker", "--cluster", server.URL}, exitFault, "no NATS server answers at " + server.URL},
		{[]string{"solve", model, "--cluster", server.URL}, exitFault, "no NATS server answers at " + server.URL},
	} {
		p := launch(t, c.args...)
		p.await(c.words)
		if <-p.ended; p.status != c.status {
			t.Errorf("%v: the exit status is %d", c.args, p.status)
		}
	}
}
