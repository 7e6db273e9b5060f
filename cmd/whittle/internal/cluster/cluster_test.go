package cluster

import (
	"bytes"
	"context"
	"errors"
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

// echo reports the job, the subtree and the incumbent that it was given.
type echo struct{ model []byte }

func loadEcho(model []byte) (Searcher, error) { return echo{model}, nil }

func (e echo) Search(_ context.Context, subtree, incumbent []byte) ([]byte, error) {
	return bytes.Join([][]byte{e.model, subtree, incumbent}, []byte("/")), nil
}

type searchFunc func(ctx context.Context) ([]byte, error)

func (f searchFunc) Search(ctx context.Context, _, _ []byte) ([]byte, error) { return f(ctx) }

func (f searchFunc) load([]byte) (Searcher, error) { return f, nil }

// diary keeps what one end of a cluster says.
type diary struct {
	mutex sync.Mutex
	text  string
}

func (d *diary) say(message string) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.text += message + "\n"
}

func (d *diary) has(part string) bool {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return strings.Contains(d.text, part)
}

// rig is a server of its own for one test.
type rig struct {
	*testing.T
	server *natstest.Server
}

func newRig(t *testing.T) rig {
	t.Helper()
	t.Parallel()
	return rig{t, natstest.Start(t)}
}

func (r rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r rig) await(what string, done func() bool) {
	r.Helper()
	for deadline := time.Now().Add(testTimeout); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("gave up waiting for %s", what)
		}
	}
}

// worker starts a worker, and returns when it is enrolled.
func (r rig) worker(version string, load func([]byte) (Searcher, error)) (said *diary, stop func()) {
	r.Helper()
	said = new(diary)
	ctx, cancel := context.WithCancel(r.Context())
	var running sync.WaitGroup
	running.Go(func() {
		if err := Serve(ctx, Config{URL: r.server.URL, Version: version, Say: said.say}, load); err != nil {
			r.Error(err)
		}
	})
	r.Cleanup(running.Wait)
	r.await("a worker", func() bool { return said.has("is ready") })
	return said, func() { cancel(); running.Wait() }
}

// open starts a job of version 1 and sends its subtrees.
func (r rig) open(model string, subtrees ...string) (*Coordinator, *diary) {
	r.Helper()
	said := new(diary)
	c, err := Connect(r.Context(), Config{URL: r.server.URL, Version: "1", Say: said.say})
	r.must(err)
	r.Cleanup(func() { _ = c.Close(r.Context()) })
	r.must(c.Open(r.Context(), []byte(model)))
	for _, subtree := range subtrees {
		r.must(c.Send(r.Context(), []byte(subtree)))
	}
	return c, said
}

// expect receives until each of the reports has come, and no other.
func (r rig) expect(c *Coordinator, reports ...string) {
	r.Helper()
	missing := slices.Clone(reports)
	r.await("reports", func() bool {
		report, err := c.Receive(r.Context())
		r.must(err)
		if report != nil && !slices.Contains(reports, string(report)) {
			r.Fatalf("got the report %.40q", report)
		}
		missing = slices.DeleteFunc(missing, func(m string) bool { return m == string(report) })
		return len(missing) == 0
	})
}

func (r rig) isClean() bool { return slices.Equal(r.server.Streams(), []string{rosterStream}) }

func TestWorkerServesOneJobAfterAnother(t *testing.T) {
	r := newRig(t)
	r.worker("1", loadEcho)
	for _, model := range []string{"first", "second"} {
		c, _ := r.open(model)
		r.must(c.Share(t.Context(), []byte("old")))
		r.must(c.Share(t.Context(), []byte("best")))
		r.must(c.Send(t.Context(), []byte("a")))
		r.expect(c, model+"/a/best")
		if c.Workers() != 1 {
			t.Errorf("%d workers", c.Workers())
		}
		r.must(c.Close(t.Context()))
		if !r.isClean() {
			t.Errorf("the job left %v", r.server.Streams())
		}
	}
}

func TestNewIncumbentReachesABusyWorker(t *testing.T) {
	r := newRig(t)
	r.worker("1", loadEcho)
	c, _ := r.open("m", "a")
	r.expect(c, "m/a/")
	r.must(c.Share(t.Context(), []byte("best")))
	r.await("the incumbent", func() bool {
		r.must(c.Send(t.Context(), []byte("b")))
		report, err := c.Receive(t.Context())
		r.must(err)
		return string(report) == "m/b/best"
	})
}

func TestTwoJobsShareAWorker(t *testing.T) {
	r := newRig(t)
	first, said := r.open("first", "a")
	second, _ := r.open("second", "b")
	if !said.has("no workers") {
		t.Errorf("the coordinator said %q", said.text)
	}
	r.worker("1", loadEcho)
	r.expect(second, "second/b/")
	r.expect(first, "first/a/")
}

func TestLargeMessagesGoThroughTheObjectStore(t *testing.T) {
	r := newRig(t)
	large := strings.Repeat("0123456789", 150_000)
	c, _ := r.open(large, large)
	r.must(c.Share(t.Context(), []byte(large+"old")))
	r.must(c.Share(t.Context(), []byte(large)))
	r.worker("1", loadEcho)
	r.expect(c, large+"/"+large+"/"+large)
	r.await("all but the model and the incumbent to go", func() bool {
		objects, err := c.posted.objects.List(t.Context())
		return err == nil && len(objects) == 2
	})
}

func TestSubtreeOfADeadWorkerIsDeliveredAgain(t *testing.T) {
	r := newRig(t)
	c, _ := r.open("m", "a")
	_, err := c.posted.subtrees.Next()
	r.must(err)
	r.worker("1", loadEcho)
	r.expect(c, "m/a/")
}

func TestSlowSubtreeStaysWithItsWorker(t *testing.T) {
	r := newRig(t)
	c, said := r.open("m", "a")
	slow, _ := r.worker("1", searchFunc(func(ctx context.Context) ([]byte, error) {
		pause(ctx, redeliveryWait+time.Second)
		return []byte("slow"), nil
	}).load)
	r.await("the slow worker", func() bool {
		info, err := c.posted.subtrees.Info(t.Context())
		return err == nil && info.NumAckPending == 1 && slow.has("joined")
	})
	r.worker("1", loadEcho)
	r.expect(c, "slow")
	if said.has("lost") {
		t.Errorf("the coordinator said %q", said.text)
	}
}

func TestInterruptedWorkerHandsBackItsWork(t *testing.T) {
	r := newRig(t)
	c, _ := r.open("m", "a")
	started := make(chan struct{})
	_, stop := r.worker("1", searchFunc(func(ctx context.Context) ([]byte, error) {
		close(started)
		<-ctx.Done()
		return []byte("half"), nil
	}).load)
	<-started
	stop()
	r.expect(c, "half")
	if workers, err := c.list(t.Context(), workerKind); err != nil || len(workers) != 0 {
		t.Errorf("the roster has %v, %v", workers, err)
	}
}

func TestJobSurvivesTheServer(t *testing.T) {
	for name, harm := range map[string]func(rig, *Coordinator){
		"restarted": func(r rig, _ *Coordinator) { r.server.Restart() },
		"wiped":     func(r rig, _ *Coordinator) { r.server.Wipe(); r.server.Restart() },
		"purged": func(r rig, c *Coordinator) {
			queue, err := r.server.JetStream().Stream(r.Context(), storeName(c.posted.id))
			r.must(err)
			r.must(queue.Purge(r.Context()))
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			c, _ := r.open("m", "a", "b")
			r.must(c.Share(t.Context(), []byte("best")))
			harm(r, c)
			r.worker("1", loadEcho)
			r.expect(c, "m/a/best", "m/b/best")
			// Now with a worker that must live through it.
			harm(r, c)
			r.must(c.Send(t.Context(), []byte("c")))
			r.expect(c, "m/c/best")
			r.must(c.Close(t.Context()))
			if !r.isClean() {
				t.Errorf("the job left %v", r.server.Streams())
			}
		})
	}
}

func TestCoordinatorGivesUpOnADeadServer(t *testing.T) {
	r := newRig(t)
	c, _ := r.open("m", "a")
	c.Patience = 100 * time.Millisecond
	r.server.Kill()
	if err := c.Send(t.Context(), []byte("b")); err == nil || !strings.Contains(err.Error(), "gave up on the NATS server at "+r.server.URL) {
		t.Errorf("got %v", err)
	}
	c.Patience = time.Hour
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := c.Receive(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("at the end of the context: %v", err)
	}
}

func TestSweepTakesOnlyDeadJobs(t *testing.T) {
	r := newRig(t)
	_, err := r.server.JetStream().CreateStream(t.Context(), jetstream.StreamConfig{Name: "whittle-job-notes"})
	r.must(err)
	live, _ := r.open("live", "a")
	want := r.server.Streams()
	dead, _ := r.open("dead", "b")
	dead.posted.stop()
	r.must(dead.withdraw(t.Context(), dead.posted.entry)) // as its expiry would
	r.worker("1", loadEcho)
	r.expect(live, "live/a/")
	if got := r.server.Streams(); !slices.Equal(got, want) {
		t.Errorf("the server has %v, want %v", got, want)
	}
}

func TestUnfitWorkersAreNamedAndLeftOut(t *testing.T) {
	for name, c := range map[string]struct {
		version string
		load    func([]byte) (Searcher, error)
		want    string
	}{
		"version": {"2", loadEcho, fmt.Sprintf(`"2 (protocol %d)"`, protocol)},
		"model":   {"1", func([]byte) (Searcher, error) { return nil, errors.New("a newer format") }, "a newer format"},
		"subtree": {"1", searchFunc(func(context.Context) ([]byte, error) { return nil, errors.New("damaged") }).load, "damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			unfit, _ := r.worker(c.version, c.load)
			coordinator, said := r.open("m", "a")
			r.await("both to say why", func() bool {
				if report, err := coordinator.Receive(t.Context()); report != nil || err != nil {
					t.Fatalf("got %q, %v", report, err)
				}
				return unfit.has(c.want) && said.has(c.want) && said.has("no workers")
			})
			r.worker("1", loadEcho)
			r.expect(coordinator, "m/a/")
		})
	}
}
