package cache

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const model = "NAME tiny\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\nRHS\n rhs need 2\nENDATA\n"

func packed(text string) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.Bytes()
}

func send(body []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(body) }
}

func refuse(status int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }
}

func breakOff(w http.ResponseWriter, _ *http.Request) {
	body := packed(model)
	w.Header().Set("Content-Length", fmt.Sprint(len(body)))
	_, _ = w.Write(body[:len(body)/2])
}

// sendUnsized ends its reply by closing the connection, with no length and no chunks.
func sendUnsized(body []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Transfer-Encoding", "identity")
		send(body)(w, r)
	}
}

// sendChunks ends its reply in good order, as a proxy does whose own source has broken off.
func sendChunks(body []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_ = http.NewResponseController(w).Flush()
		send(body)(w, r)
	}
}

func stall(w http.ResponseWriter, r *http.Request) {
	breakOff(w, r)
	_ = http.NewResponseController(w).Flush()
	<-r.Context().Done()
}

// mirror answers each request on loopback with the next handler, and then with the last.
func mirror(t *testing.T, answers ...http.HandlerFunc) (Source, *atomic.Int32) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/models/tiny.mps.gz" {
			t.Errorf("asked for %s", r.URL.Path)
		}
		answers[min(int(requests.Add(1)), len(answers))-1](w, r)
	}))
	t.Cleanup(server.Close)
	address, err := ParseMirror(server.URL + "/models/")
	if err != nil {
		t.Fatal(err)
	}
	return Source{Mirror: address, Retries: 2, firstPause: time.Millisecond}, &requests
}

func wantOnly(t *testing.T, c Cache, content []byte) {
	t.Helper()
	entries, _ := os.ReadDir(c.Dir)
	got, _ := os.ReadFile(c.path("tiny"))
	if len(entries) != 1 || !bytes.Equal(got, content) {
		t.Errorf("the cache holds %v, and tiny is %q", entries, got)
	}
}

func TestDownloadOutlastsPassingFaults(t *testing.T) {
	good := packed(model)
	labelled := func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		send(good)(w, r)
	}
	for name, answers := range map[string][]http.HandlerFunc{
		"at once":          {send(good)},
		"labelled as gzip": {labelled},
		"busy":             {refuse(http.StatusServiceUnavailable), refuse(http.StatusTooManyRequests), send(good)},
		"broken off":       {breakOff, send(good)},
	} {
		t.Run(name, func(t *testing.T) {
			source, _ := mirror(t, answers...)
			c, retries, shown := Cache{t.TempDir() + "/new"}, 0, new(bytes.Buffer)
			source.Retrying = func(error) { retries++ }
			source.Progress = func(int64) io.Writer { shown.Reset(); return shown }
			path, err := c.Download(t.Context(), "tiny", source)
			if found, ok := c.Find("tiny"); err != nil || !ok || found != path {
				t.Fatalf("downloaded %q, found %q: %v", path, found, err)
			}
			if retries != len(answers)-1 || shown.Len() != len(good) {
				t.Errorf("%d retries, and progress saw %d bytes", retries, shown.Len())
			}
			wantOnly(t, c, good)
		})
	}
}

func TestReplyWithoutLengthIsRetriedWhereverItIsCut(t *testing.T) {
	c := Cache{t.TempDir()}
	for _, good := range [][]byte{packed(model), []byte(strings.TrimSpace(model))} {
		for size := range good {
			source, requests := mirror(t, sendUnsized(good[:size]), sendChunks(good[:size]), sendUnsized(good))
			if _, err := c.Download(t.Context(), "tiny", source); err != nil || requests.Load() != 3 {
				t.Fatalf("cut at %d of %d bytes: %d requests, %v", size, len(good), requests.Load(), err)
			}
			wantOnly(t, c, good)
		}
	}
}

func TestFailedDownloadLeavesTheCacheAlone(t *testing.T) {
	good := packed(model)
	corrupt := slices.Clone(good)
	corrupt[len(corrupt)-6] ^= 1 // in the checksum
	for name, test := range map[string]struct {
		answer   http.HandlerFunc
		want     string
		requests int32
	}{
		"unknown":      {refuse(http.StatusNotFound), "no model of that name", 1},
		"forbidden":    {refuse(http.StatusForbidden), "403 Forbidden", 1},
		"down":         {refuse(http.StatusBadGateway), "502 Bad Gateway (tried 3 times)", 3},
		"broken off":   {breakOff, "broke off", 3},
		"page":         {send([]byte("<!DOCTYPE html><html><body>Sign in</body></html>")), "HTML", 1},
		"packed page":  {send(packed("<html>Moved</html>")), "HTML", 1},
		"empty":        {send(nil), "not kept", 1},
		"no columns":   {send([]byte("NAME\nROWS\n N cost\nCOLUMNS\nENDATA\n")), "not kept", 1},
		"cut short":    {send(good[:len(good)-4]), "not kept", 1},
		"always cut":   {sendUnsized(good[:len(good)-4]), "may have broken off", 3},
		"unsized page": {sendUnsized([]byte("<html>Sign in</html>")), "HTML", 1},
		"no end":       {send(packed(strings.TrimSuffix(model, "ENDATA\n"))), "not kept", 1},
		"corrupt":      {send(corrupt), "not kept", 1},
	} {
		t.Run(name, func(t *testing.T) {
			c := Cache{t.TempDir()}
			if err := os.WriteFile(c.path("tiny"), []byte("old"), 0o600); err != nil {
				t.Fatal(err)
			}
			source, requests := mirror(t, test.answer)
			_, err := c.Download(t.Context(), "tiny", source)
			if err == nil || !strings.Contains(err.Error(), test.want) || requests.Load() != test.requests {
				t.Errorf("after %d requests: %v", requests.Load(), err)
			}
			wantOnly(t, c, []byte("old"))
		})
	}
}

func TestSilentMirrorIsGivenUp(t *testing.T) {
	source, _ := mirror(t, stall)
	source.Retries, source.patience = 0, 300*time.Millisecond
	_, err := Cache{t.TempDir()}.Download(t.Context(), "tiny", source)
	// A busy machine may run out of patience before the headers.
	if err == nil || !strings.Contains(err.Error(), "nothing came") && !strings.Contains(err.Error(), "timeout") {
		t.Error(err)
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	source, requests := mirror(t, stall)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	source.Progress = func(int64) io.Writer { cancel(); return io.Discard }
	c := Cache{t.TempDir()}
	_, err := c.Download(ctx, "tiny", source)
	if entries, _ := os.ReadDir(c.Dir); !errors.Is(err, context.Canceled) || len(entries) > 0 || requests.Load() != 1 {
		t.Errorf("left %v: %v", entries, err)
	}
}

func TestIsName(t *testing.T) {
	for _, name := range []string{"air05", "neos-3754480-nidda", "30n20b8", "CMS750_4", "a1.5"} {
		if !IsName(name) {
			t.Errorf("%q is a name", name)
		}
	}
	for _, name := range []string{"", "-", "..", "../a", "a/b", `a\b`, "a b", "a?b", "a%2f", "é", "a.mps", "a.lp.gz", strings.Repeat("a", 300)} {
		if IsName(name) {
			t.Errorf("%q is no name", name)
		}
	}
}
