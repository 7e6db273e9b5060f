package web

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"mime"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"
)

// markup is a name that would run if a page took it for HTML.
const markup = `<img/src=x/onerror=window.ran=1>`

// oddNames has the optimum 7, with both columns above 0.
const oddNames = `NAME odd
ROWS
 N ` + markup + `
 G need
COLUMNS
 =1+1 ` + markup + ` 1 need 1
 ` + markup + ` ` + markup + ` 2 need 1
RHS
 rhs need 5
BOUNDS
 UP bound =1+1 3
ENDATA
`

// endless returns a market split problem, whose search soon has a solution and then goes on for days.
func endless() string {
	const rows, columns = 7, 60
	random := rand.New(rand.NewPCG(1, 1))
	var cost, constraints, binaries strings.Builder
	for i := range rows {
		fmt.Fprintf(&cost, " + over%d + under%d", i, i)
		sum := 0
		for j := range columns {
			weight := 1 + random.IntN(99)
			sum += weight
			fmt.Fprintf(&constraints, " + %d x%d", weight, j)
		}
		fmt.Fprintf(&constraints, " - over%d + under%d = %d\n", i, i, sum/2)
	}
	for j := range columns {
		fmt.Fprintf(&binaries, " x%d", j)
	}
	return fmt.Sprintf("Minimize\n%s\nSubject To\n%sBinary\n%s\nEnd\n", &cost, &constraints, &binaries)
}

// client calls a server without a network.
type client struct {
	*testing.T
	*Server
}

func newClient(t *testing.T, jobs int, maxBytes int64) client {
	s, err := New(t.Context(), Options{Host: "solver.test", MaxBytes: maxBytes, Jobs: jobs, Threads: 1, Version: "test"})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return client{t, s}
}

func (c client) send(r *http.Request, status int) *httptest.ResponseRecorder {
	c.Helper()
	w := httptest.NewRecorder()
	if c.ServeHTTP(w, r); w.Code != status {
		c.Fatalf("%s %s at %s with %v: status %d, want %d: %s", r.Method, r.URL, r.Host, r.Header, w.Code, status, w.Body)
	}
	return w
}

func (c client) call(method, path, body string, status int) *httptest.ResponseRecorder {
	c.Helper()
	r := httptest.NewRequest(method, "http://localhost"+path, strings.NewReader(body))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return c.send(r, status)
}

func decode[T any](c client, w *httptest.ResponseRecorder) (value T) {
	c.Helper()
	if err := json.Unmarshal(w.Body.Bytes(), &value); err != nil {
		c.Fatal(err)
	}
	return value
}

// load returns the model's path.
func (c client) load(name, content string) string {
	c.Helper()
	return "/models/" + decode[modelState](c, c.call("POST", "/models?name="+url.QueryEscape(name), content, http.StatusOK)).ID
}

func (c client) await(path string) jobState {
	c.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		if state := decode[jobState](c, c.call("GET", path, "", http.StatusOK)); !state.Running {
			return state
		}
	}
	c.Fatalf("%s does not end", path)
	return jobState{}
}

func (c client) run(path, settings string) jobState {
	c.Helper()
	c.call("POST", path, settings, http.StatusOK)
	return c.await(path)
}

func mustHold(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in %.600q", part, text)
		}
	}
}

func TestHosts(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	local := &net.TCPAddr{IP: net.ParseIP("192.0.2.1"), Port: 8642}
	for status, hosts := range map[int][]string{
		http.StatusOK:        {"localhost", "LOCALHOST:9000", "127.0.0.1:8642", "[::1]:8642", "solver.test:8642", "192.0.2.1:8642"},
		http.StatusForbidden: {"", "other.test", "localhost.other.test", "127.0.0.1.other.test:8642", "192.0.2.2:8642", "0.0.0.0:8642"},
	} {
		for _, host := range hosts {
			r := httptest.NewRequestWithContext(context.WithValue(t.Context(), http.LocalAddrContextKey, local), "GET", "/", nil)
			r.Host = host
			c.send(r, status)
		}
	}
}

func TestOrigins(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("odd.mps", oddNames)
	for _, test := range []struct {
		method, path, origin, site, destination string
		status                                  int
	}{
		{"POST", "/models", "http://localhost:8642", "same-origin", "empty", http.StatusOK},
		{"POST", "/models", "http://other.test", "", "", http.StatusForbidden},
		{"POST", "/models", "http://localhost:9000", "", "", http.StatusForbidden},
		{"POST", "/models", "null", "", "", http.StatusForbidden},
		{"POST", "/models", "", "cross-site", "document", http.StatusForbidden},
		{"DELETE", model, "http://other.test", "", "", http.StatusForbidden},
		{"GET", model, "", "same-site", "script", http.StatusForbidden},
		{"GET", "/", "", "cross-site", "iframe", http.StatusForbidden},
		{"GET", "/", "", "cross-site", "document", http.StatusOK},
		{"GET", model, "", "none", "document", http.StatusOK},
	} {
		r := httptest.NewRequest(test.method, "http://localhost:8642"+test.path, strings.NewReader(oddNames))
		r.Header = http.Header{"Origin": {test.origin}, "Sec-Fetch-Site": {test.site}, "Sec-Fetch-Dest": {test.destination}}
		mustHold(t, c.send(r, test.status).Header().Get("Content-Security-Policy"), "default-src 'none'", "frame-ancestors 'none'")
	}
}

func packed(text string) string {
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	_, _ = io.WriteString(packer, text)
	_ = packer.Close()
	return file.String()
}

func TestSizeCap(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	large := strings.Repeat("* a comment\n", Megabyte/10) + oddNames
	mustHold(t, c.call("POST", "/models", large, http.StatusRequestEntityTooLarge).Body.String(), "larger than 1 MB", "--max-size")
	unknownLength := httptest.NewRequest("POST", "http://localhost/models", io.MultiReader(strings.NewReader(large)))
	c.send(unknownLength, http.StatusRequestEntityTooLarge)
	for _, small := range []string{packed(large), packed(packed(large))} {
		mustHold(t, c.call("POST", "/models", small, http.StatusUnprocessableEntity).Body.String(), "limit of 1048576 bytes", "unpacked")
	}
	c.load("odd.mps.gz", packed(oddNames))
}

func TestUploadCap(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	body, sender := io.Pipe()
	first := make(chan int)
	go func() {
		w := httptest.NewRecorder()
		c.ServeHTTP(w, httptest.NewRequest("POST", "http://localhost/models", body))
		first <- w.Code
	}()
	_, _ = io.WriteString(sender, oddNames) // returns once the server reads
	c.call("POST", "/models", oddNames, http.StatusTooManyRequests)
	if _ = sender.Close(); <-first != http.StatusOK {
		t.Error("the first upload failed")
	}
	c.load("odd.mps", oddNames)
}

func TestJobCap(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("split.lp", endless())
	c.call("POST", model+"/solve", "", http.StatusOK)
	c.call("POST", model+"/relax", "", http.StatusTooManyRequests)
	c.call("DELETE", model+"/solve", "", http.StatusNoContent)
	mustHold(t, c.await(model+"/solve").HTML, "interrupted")
	mustHold(t, c.run(model+"/relax", "").HTML, "optimal")
	mustHold(t, c.run(model+"/solve", "time-limit=0.01").HTML, "time limit")
}

func TestForgetting(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("split.lp", endless())
	c.call("POST", model+"/solve", "", http.StatusOK)
	if c.sweep(time.Now().Add(abandonAfter / 2)); !decode[jobState](c, c.call("GET", model+"/solve", "", http.StatusOK)).Running {
		t.Fatal("a job was stopped too soon")
	}
	c.sweep(time.Now().Add(2 * abandonAfter))
	mustHold(t, c.await(model+"/solve").HTML, "interrupted")
	c.sweep(time.Now().Add(2 * forgetAfter))
	c.call("GET", model+"/solve", "", http.StatusGone)

	oldest := c.load("split.lp", endless())
	c.call("POST", oldest+"/solve", "", http.StatusOK)
	m := c.visit(strings.TrimPrefix(oldest, "/models/"))
	m.visited = m.visited.Add(-time.Second)
	for range maxModels {
		model = c.load("odd.mps", oddNames)
	}
	c.call("GET", oldest, "", http.StatusGone)
	<-m.jobs["solve"][0].done
	c.call("DELETE", model, "", http.StatusNoContent)
	c.call("GET", model, "", http.StatusGone)
}

func TestBadRequests(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	broken := strings.Replace(oddNames, "rhs need 5", "rhs need five", 1)
	mustHold(t, c.call("POST", "/models?name=a.mps", broken, http.StatusUnprocessableEntity).Body.String(), "a.mps:9:", "five")
	mustHold(t, c.call("POST", "/models", "", http.StatusUnprocessableEntity).Body.String(), "empty")
	model := c.load("odd.mps", oddNames)
	for _, test := range [][3]string{
		{"solve", "gap=-1", "the gap is"}, {"solve", "time-limit=NaN", "the time limit is"}, {"relax", "method=guess", "one of auto"},
		{"presolve", "", "at least one"}, {"presolve", "rule=magic", "no rule"}, {"convert", "format=pdf", "one of free-mps"},
		{"solve", "gap=" + strings.Repeat("0", maxFormBytes), "too large"},
	} {
		mustHold(t, c.call("POST", model+"/"+test[0], test[1], http.StatusBadRequest).Body.String(), test[2])
	}
	c.call("POST", model+"/dance", "", http.StatusNotFound)
	c.call("GET", model+"/solve", "", http.StatusNotFound)
	c.run(model+"/solve", "")
	c.call("GET", model+"/solve/other", "", http.StatusNotFound)
}

func TestNamesStayText(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("a\"\r\nSet-Cookie: é;"+markup+".mps", oddNames)
	pages := []string{decode[modelState](c, c.call("GET", model, "", http.StatusOK)).HTML, c.run(model+"/solve", "").HTML}
	for _, page := range append(pages, c.call("GET", model+"/solve/-solve.html", "", http.StatusOK).Body.String()) {
		if mustHold(t, page, "&lt;img/src=x"); strings.Contains(page, markup) {
			t.Error("a name became markup")
		}
	}
	mustHold(t, c.call("GET", model+"/solve/.csv", "", http.StatusOK).Body.String(), "\n'=1+1,3\n")

	model = c.load("a\"\r\nSet-Cookie: é;.mps.gz", oddNames)
	c.run(model+"/solve", "")
	kind, parameters, err := mime.ParseMediaType(c.call("GET", model+"/solve/.sol", "", http.StatusOK).Header().Get("Content-Disposition"))
	if err != nil || kind != "attachment" || parameters["filename"] != "a___Set-Cookie__é.sol" {
		t.Errorf("the download is %s %v: %v", kind, parameters, err)
	}
}

func TestFailedJobFreesItsSlot(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("odd.mps", oddNames)
	for want, run := range map[string]func(context.Context, time.Time) (outcome, error){
		"no luck":             func(context.Context, time.Time) (outcome, error) { return outcome{}, errors.New("no luck") },
		"internal error: bug": func(context.Context, time.Time) (outcome, error) { panic("bug") },
	} {
		if _, err := c.start(c.visit(strings.TrimPrefix(model, "/models/")), "solve", work{run: run}); err != nil {
			t.Fatal(err)
		}
		mustHold(t, c.await(model+"/solve").Error, want)
	}
}
