package cluster

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/whittle/whittle/cmd/whittle/internal/cluster/natstest"
)

// testTimeout only ends a test that hangs.
const testTimeout = 30 * time.Second

// TestMain lets more tests run at once than there are cores, since most wait for a timeout.
func TestMain(m *testing.M) {
	if err := flag.Set("test.parallel", "6"); err != nil {
		panic(err)
	}
	m.Run()
}

// echo reports the job, the subtree and the incumbent that it was given.
type echo struct{ model []byte }

func loadEcho(model []byte) (Searcher, error) { return echo{model}, nil }

func (e echo) Search(_ context.Context, subtree, incumbent []byte) ([]byte, error) {
	return bytes.Join([][]byte{e.model, subtree, incumbent}, []byte("/")), nil
}

type searchFunc func(ctx context.Context) ([]byte, error)

func (f searchFunc) Search(ctx context.Context, _, _ []byte) ([]byte, error) { return f(ctx) }

func (f searchFunc) load([]byte) (Searcher, error) { return f, nil }

// logBuffer keeps what one end of a cluster says.
type logBuffer struct {
	mutex sync.Mutex
	text  string
}

func (b *logBuffer) add(message string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.text += message + "\n"
}

func (b *logBuffer) has(part string) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return strings.Contains(b.text, part)
}

// fixture is a server of its own for one test.
type fixture struct {
	*testing.T
	server *natstest.Server
}

func newFixture(t *testing.T) fixture {
	t.Helper()
	t.Parallel()
	return fixture{t, natstest.Start(t)}
}

func newConfiguredFixture(t *testing.T, config string) fixture {
	t.Helper()
	t.Parallel()
	return fixture{t, natstest.StartConfigured(t, config)}
}

func (f fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f fixture) await(what string, done func() bool) {
	f.Helper()
	for deadline := time.Now().Add(testTimeout); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			f.Fatalf("gave up waiting for %s", what)
		}
	}
}

// worker starts a worker, and returns when it is registered.
func (f fixture) worker(version string, load Loader) (said *logBuffer, stop func()) {
	f.Helper()
	said = new(logBuffer)
	ctx, cancel := context.WithCancel(f.Context())
	var running sync.WaitGroup
	running.Go(func() {
		if err := Serve(ctx, Config{URL: f.server.URL, Version: version, Log: said.add}, load); err != nil {
			f.Error(err)
		}
	})
	f.Cleanup(running.Wait)
	f.await("a worker", func() bool { return said.has("is ready") })
	return said, func() { cancel(); running.Wait() }
}

// connect returns a coordinator of version 1. Its own searches report "here".
func (f fixture) connect() (*Coordinator, *logBuffer) {
	f.Helper()
	said := new(logBuffer)
	c, err := Connect(f.Context(), Config{URL: f.server.URL, Version: "1", Log: said.add}, func([]byte) (Searcher, error) {
		return echo{[]byte("here")}, nil
	})
	f.must(err)
	f.Cleanup(func() { _ = c.Close(f.Context()) })
	return c, said
}

// open starts a job and sends its subtrees.
func (f fixture) open(model string, subtrees ...string) (*Coordinator, *logBuffer) {
	f.Helper()
	c, said := f.connect()
	f.must(c.Open(f.Context(), []byte(model)))
	for _, subtree := range subtrees {
		f.must(c.Send(f.Context(), []byte(subtree)))
	}
	return c, said
}

// expect receives until each of the reports has come, and no other.
func (f fixture) expect(c *Coordinator, reports ...string) {
	f.Helper()
	missing := slices.Clone(reports)
	f.await("reports", func() bool {
		report, err := c.Receive(f.Context())
		f.must(err)
		if report != nil && !slices.Contains(reports, string(report)) {
			f.Fatalf("got the report %.40q", report)
		}
		missing = slices.DeleteFunc(missing, func(m string) bool { return m == string(report) })
		return len(missing) == 0
	})
}

// failure receives until the coordinator fails.
func (f fixture) failure(c *Coordinator) (err error) {
	f.Helper()
	f.await("a failure", func() bool {
		_, err = c.Receive(f.Context())
		return err != nil
	})
	return err
}

func (f fixture) wantError(err error, parts ...string) {
	f.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			f.Fatalf("got %v, want %q", err, part)
		}
	}
}

// subtrees returns the consumer from which workers take a job's subtrees.
func (f fixture) subtrees(c *Coordinator) jetstream.Consumer {
	f.Helper()
	consumer, err := c.job.stream.Consumer(f.Context(), subtreeQueue)
	f.must(err)
	return consumer
}

func (f fixture) isClean() bool { return slices.Equal(f.server.Streams(), []string{registryStream}) }

func TestWorkerServesOneJobAfterAnother(t *testing.T) {
	f := newFixture(t)
	f.worker("1", loadEcho)
	for _, model := range []string{"first", "second"} {
		c, _ := f.open(model)
		f.must(c.Share(t.Context(), []byte("old")))
		f.must(c.Share(t.Context(), []byte("best")))
		f.must(c.Send(t.Context(), []byte("a")))
		f.expect(c, model+"/a/best")
		if c.Workers() != 1 {
			t.Errorf("%d workers", c.Workers())
		}
		f.must(c.Close(t.Context()))
		if !f.isClean() {
			t.Errorf("the job left %v", f.server.Streams())
		}
	}
}

func TestNewIncumbentReachesABusyWorker(t *testing.T) {
	f := newFixture(t)
	f.worker("1", loadEcho)
	c, _ := f.open("m", "a")
	f.expect(c, "m/a/")
	f.must(c.Share(t.Context(), []byte("best")))
	f.await("the incumbent", func() bool {
		f.must(c.Send(t.Context(), []byte("b")))
		report, err := c.Receive(t.Context())
		f.must(err)
		return string(report) == "m/b/best"
	})
}

func TestTwoJobsShareAWorker(t *testing.T) {
	f := newFixture(t)
	first, said := f.open("first", "a")
	second, _ := f.open("second", "b")
	if !said.has("no workers") {
		t.Errorf("the coordinator said %q", said.text)
	}
	f.worker("1", loadEcho)
	f.expect(second, "second/b/")
	f.expect(first, "first/a/")
}

func TestSubtreeOfADeadWorkerIsDeliveredAgain(t *testing.T) {
	f := newFixture(t)
	c, _ := f.open("m", "a")
	_, err := f.subtrees(c).Next()
	f.must(err)
	f.worker("1", loadEcho)
	f.expect(c, "m/a/")
}

func TestSlowSubtreeStaysWithItsWorker(t *testing.T) {
	f := newFixture(t)
	c, said := f.open("m", "a")
	slow, _ := f.worker("1", searchFunc(func(ctx context.Context) ([]byte, error) {
		pause(ctx, redeliveryWait+time.Second)
		return []byte("slow"), nil
	}).load)
	f.await("the slow worker", func() bool {
		info, err := f.subtrees(c).Info(t.Context())
		return err == nil && info.NumAckPending == 1 && slow.has("joined")
	})
	f.worker("1", loadEcho)
	f.expect(c, "slow")
	if said.has("lost") {
		t.Errorf("the coordinator said %q", said.text)
	}
}

func TestInterruptedWorkerHandsBackItsWork(t *testing.T) {
	f := newFixture(t)
	c, _ := f.open("m", "a")
	started := make(chan struct{})
	_, stop := f.worker("1", searchFunc(func(ctx context.Context) ([]byte, error) {
		close(started)
		<-ctx.Done()
		return []byte("half"), nil
	}).load)
	<-started
	stop()
	f.expect(c, "half")
	if workers, err := c.list(t.Context(), workerKind); err != nil || len(workers) != 0 {
		t.Errorf("the registry has %v, %v", workers, err)
	}
}

func TestJobSurvivesTheServer(t *testing.T) {
	for name, harm := range map[string]func(fixture, *Coordinator){
		"restarted": func(f fixture, _ *Coordinator) { f.server.Restart() },
		"wiped":     func(f fixture, _ *Coordinator) { f.server.Wipe(); f.server.Restart() },
		"purged": func(f fixture, c *Coordinator) {
			queue, err := f.server.JetStream().Stream(f.Context(), streamName(c.job.id))
			f.must(err)
			f.must(queue.Purge(f.Context()))
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			c, _ := f.open("m", "a", "b")
			f.must(c.Share(t.Context(), []byte("best")))
			harm(f, c)
			f.worker("1", loadEcho)
			f.expect(c, "m/a/best", "m/b/best")
			// Now with a worker that must live through it.
			harm(f, c)
			f.must(c.Send(t.Context(), []byte("c")))
			f.expect(c, "m/c/best")
			f.must(c.Close(t.Context()))
			if !f.isClean() {
				t.Errorf("the job left %v", f.server.Streams())
			}
		})
	}
}

func TestJobWithoutItsModelIsSentAgain(t *testing.T) {
	f := newFixture(t)
	c, said := f.open("m", "a")
	f.must(c.job.stream.DeleteMsg(t.Context(), 1))
	f.worker("1", loadEcho)
	f.expect(c, "m/a/")
	if !said.has("has lost the job") {
		t.Error("the coordinator did not say so")
	}
}

func TestCoordinatorGivesUpOnADeadServer(t *testing.T) {
	f := newFixture(t)
	c, _ := f.open("m", "a")
	c.RetryTimeout = 100 * time.Millisecond
	f.server.Kill()
	if err := c.Send(t.Context(), []byte("b")); err == nil || !strings.Contains(err.Error(), "gave up on the NATS server at "+f.server.URL) {
		t.Errorf("got %v", err)
	}
	c.RetryTimeout = time.Hour
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := c.Receive(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("at the end of the context: %v", err)
	}
}

func TestCleanupTakesOnlyDeadJobs(t *testing.T) {
	f := newFixture(t)
	_, err := f.server.JetStream().CreateStream(t.Context(), jetstream.StreamConfig{Name: "whittle-job-notes"})
	f.must(err)
	live, _ := f.open("live", "a")
	want := f.server.Streams()
	dead, _ := f.open("dead", "b")
	dead.job.stopRenewing()
	f.must(dead.deregister(t.Context(), dead.job.entry)) // as its expiry would
	f.worker("1", loadEcho)
	f.expect(live, "live/a/")
	if got := f.server.Streams(); !slices.Equal(got, want) {
		t.Errorf("the server has %v, want %v", got, want)
	}
}

func TestUnfitWorkersAreNamedAndLeftOut(t *testing.T) {
	for name, c := range map[string]struct {
		version string
		load    Loader
		want    string
	}{
		"version": {"2", loadEcho, fmt.Sprintf(`"2 (protocol %d)"`, protocol)},
		"model":   {"1", func([]byte) (Searcher, error) { return nil, errors.New("a newer format") }, "a newer format"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			unfit, _ := f.worker(c.version, c.load)
			coordinator, said := f.open("m", "a")
			f.await("both to say why", func() bool {
				if report, err := coordinator.Receive(t.Context()); report != nil || err != nil {
					t.Fatalf("got %q, %v", report, err)
				}
				return unfit.has(c.want) && said.has(c.want) && said.has("no workers")
			})
			f.worker("1", loadEcho)
			f.expect(coordinator, "m/a/")
		})
	}
}
