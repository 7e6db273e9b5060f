package cluster

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/whittle/whittle/cmd/whittle/internal/cluster/natstest"
)

// noise returns content in which a misplaced chunk shows.
func noise(seed byte, size int) string {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(content)
	return string(content)
}

func TestJobFitsTheServersLimits(t *testing.T) {
	for name, config := range map[string]string{
		"none":                "",
		"max_payload":         "max_payload: 65536",
		"tiny max_payload":    "max_payload: 4096",
		"max_request_batch":   "jetstream { limits { max_request_batch: 1 } }",
		"max_ack_pending":     "jetstream { limits { max_ack_pending: 1 } }\n" + natstest.Account("max_ack_pending: 1"),
		"max_streams":         natstest.Account("max_streams: 2"),
		"max_consumers":       natstest.Account("max_consumers: 2"),
		"max_bytes_required":  natstest.Account("max_bytes_required: true"),
		"small account":       natstest.Account("max_bytes_required: true, max_file: 16MB, max_mem: 0"),
		"small streams":       natstest.Account("max_bytes_required: true, disk_max_stream_bytes: 16MB"),
		"small server":        "jetstream { max_file_store: 16MB }\n" + natstest.Account("max_bytes_required: true"),
		"memory-only server":  "jetstream { max_file_store: 0, max_memory_store: 64MB }",
		"memory-only account": natstest.Account("max_bytes_required: true, max_file: 0, max_mem: 16MB"),
		"permissions":         natstest.Permissions(`publish: ["whittle.>", "$JS.API.>", "$JS.ACK.>"], subscribe: ["whittle.>", "_INBOX.>"]`),
	} {
		t.Run(name, func(t *testing.T) {
			f := newConfiguredFixture(t, config)
			size := 150_000
			if config == "" {
				size += maxChunk
			}
			model, subtree, incumbent := noise(1, size), noise(2, size), noise(3, size)
			c, _ := f.open(model)
			f.must(c.Share(t.Context(), []byte(noise(4, size))))
			f.must(c.Share(t.Context(), []byte(incumbent)))
			before, err := c.job.stream.Info(t.Context())
			f.must(err)
			if before.State.Bytes > uint64(size)*5/2 {
				t.Errorf("%d bytes are stored: the first incumbent is still there", before.State.Bytes)
			}
			for range 3 {
				f.worker("1", loadEcho)
			}
			f.must(c.Send(t.Context(), []byte(subtree)))
			f.must(c.Send(t.Context(), []byte("small")))
			f.expect(c, model+"/"+subtree+"/"+incumbent, model+"/small/"+incumbent)
			f.await("all but the model and the incumbent to go", func() bool {
				_, err := c.Receive(t.Context())
				f.must(err)
				after, err := c.job.stream.Info(t.Context())
				return err == nil && after.State.Msgs == before.State.Msgs
			})
			f.must(c.Close(t.Context()))
			if !f.isClean() {
				t.Errorf("the job left %v", f.server.Streams())
			}
		})
	}
}

func TestContentOfAnyLengthComesBackWhole(t *testing.T) {
	f := newConfiguredFixture(t, "max_payload: 4096")
	c, _ := f.open("m")
	chunk := c.job.chunkSize()
	for _, size := range []int{0, 1, chunk - 1, chunk, chunk + 1, 2 * chunk, 2*chunk + 1} {
		want := noise(1, size)
		sequences, err := c.job.store(t.Context(), incumbentSubject, nil, []byte(want))
		f.must(err)
		if got, _, err := c.job.readAfter(t.Context(), incumbentSubject, sequences[0]-1); err != nil || string(got) != want {
			t.Errorf("%d bytes came back as %d: %v", size, len(got), err)
		}
	}
}

func TestPermanentRefusalIsNamed(t *testing.T) {
	deny := func(subject string) string { return natstest.Permissions(`publish { deny: "` + subject + `" }`) }
	for name, c := range map[string]struct{ config, want string }{
		"max_streams":     {natstest.Account("max_streams: 1"), "check max_streams"},
		"max_consumers":   {natstest.Account("max_consumers: 1"), "check max_consumers"},
		"account storage": {natstest.Account("max_file: 1MB, max_mem: 0"), "check its storage limits"},
		"server storage":  {"max_payload: 65536\njetstream { max_file_store: 1MB, max_memory_store: 0 }", "check its storage limits"},
		"reservation":     {natstest.Account("max_bytes_required: true, max_file: 2MB, max_mem: 0"), "check its storage limits"},
		"subscriptions":   {"max_subscriptions: 1", "check max_subscriptions"},
		"publishing":      {deny("whittle.job.>"), `Permissions Violation for Publish to "whittle.job.`},
		"fetching":        {deny("$JS.API.CONSUMER.MSG.NEXT.>"), "check the user's permissions"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newConfiguredFixture(t, c.config)
			coordinator, _ := f.connect()
			err := coordinator.Open(t.Context(), make([]byte, 3<<20))
			if err == nil {
				err = f.failure(coordinator)
			}
			f.wantError(err, f.server.URL+" refuses", c.want)
			f.must(coordinator.Close(t.Context()))
			if !f.isClean() {
				t.Errorf("the job left %v", f.server.Streams())
			}
		})
	}
}

func TestRefusalAtTheStartIsNamed(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		"accounts { A { users [{ user: me, password: x }] } }\nno_auth_user: me": "check whether JetStream is on",
		"max_payload: 100":                                                      "check max_payload",
		natstest.Permissions(`publish: "whittle.>"`):                            "check the user's permissions",
		natstest.Permissions(`subscribe: "whittle.>"`):                          "check the user's permissions",
		natstest.Account("max_bytes_required: true, max_file: 1KB, max_mem: 0"): "check its storage limits",
	} {
		wantConnect(t, Config{URL: natstest.StartConfigured(t, config).URL}, want)
	}
}

func TestFullStreamRefusesAndDropsNothing(t *testing.T) {
	f := newConfiguredFixture(t, "max_payload: 65536\n"+natstest.Account("max_bytes_required: true, max_file: 2MB, max_mem: 0"))
	c, _ := f.open("m", "a")
	f.wantError(c.Send(t.Context(), make([]byte, 2<<20)), "storing a subtree", "check its storage limits")
	f.worker("1", loadEcho)
	f.expect(c, "m/a/")
}

func TestRefusedReportEndsTheJobAndNotTheWorker(t *testing.T) {
	f := newConfiguredFixture(t, "max_payload: 65536\n"+natstest.Account("max_bytes_required: true, max_file: 2MB, max_mem: 0"))
	f.worker("1", func(model []byte) (Searcher, error) {
		if string(model) == "large" {
			return echo{make([]byte, 2<<20)}, nil
		}
		return echo{model}, nil
	})
	c, _ := f.open("large", "a")
	f.wantError(f.failure(c), "storing a report", "check its storage limits")
	f.must(c.Close(t.Context()))
	c, _ = f.open("m", "a")
	f.expect(c, "m/a/")
}

// serve returns the channel on which a worker's end is told.
func (f fixture) serve() <-chan error {
	f.Helper()
	ctx, cancel := context.WithTimeout(f.Context(), testTimeout)
	f.Cleanup(cancel)
	said, ended := new(logBuffer), make(chan error, 1)
	go func() { ended <- Serve(ctx, Config{URL: f.server.URL, Version: "1", Log: said.add}, loadEcho) }()
	f.await("a worker", func() bool { return said.has("is ready") })
	return ended
}

func TestWorkerEndsWhenItIsDenied(t *testing.T) {
	f := newConfiguredFixture(t, natstest.Permissions(`publish { deny: "whittle.job.*.reports" }`))
	ended := f.serve()
	f.open("m", "a")
	f.wantError(<-ended, ".reports", "check the user's permissions")
}

func TestServerComesBackWithoutJetStream(t *testing.T) {
	f := newFixture(t)
	c, _ := f.open("m")
	ended := f.serve()
	f.server.RestartPlain()
	f.wantError(c.Send(t.Context(), []byte("a")), "check whether JetStream is on")
	f.wantError(<-ended, "check whether JetStream is on")
}

func TestTransientFaultIsRetriedAndToldOnce(t *testing.T) {
	f := newFixture(t)
	c, said := f.connect()
	tries := 0
	f.must(c.retry(t.Context(), func() error {
		if tries++; tries > refusalTries {
			return nil
		}
		return &jetstream.APIError{Code: 503, ErrorCode: 10008, Description: "JetStream system temporarily unavailable"}
	}))
	if strings.Count(said.text, "temporarily unavailable; trying again") != 1 {
		t.Errorf("the coordinator said %q", said.text)
	}
}
