package web

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
)

// site is a fresh server with two job slots, and a browser's first tab on its page.
type site struct {
	browser
	server   *Server
	url      string
	closeTab func()
	// unreachable makes the server drop every request but those for the page itself.
	unreachable *atomic.Bool
}

type scenario struct {
	name string
	run  func(site)
}

// runScenarios gives each its own site, in one browser.
func runScenarios(t *testing.T, scenarios []scenario) {
	first := newBrowser(t)
	for _, scenario := range scenarios {
		t.Run(scenario.name, func(t *testing.T) {
			s := site{server: newClient(t, 2, 4*Megabyte).Server, unreachable: new(atomic.Bool)}
			listener := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if s.unreachable.Load() && r.URL.Path != "/" {
					panic(http.ErrAbortHandler)
				}
				s.server.ServeHTTP(w, r)
			}))
			t.Cleanup(listener.Close)
			s.url = listener.URL
			s.browser, s.closeTab = browser{t, first.ctx, first.downloads}.open(s.url)
			scenario.run(s)
		})
	}
}

func (b browser) load(name, content string) {
	b.Helper()
	b.drop(name, content)
	b.sees("#name", name)
}

// startEndless returns once the search has a solution.
func (b browser) startEndless(name string) {
	b.Helper()
	b.load(name, endless())
	b.click("#tab-solve", "#solve .primary")
	b.sees("#solve .result", `running[^]*OBJECTIVE\s+\d[^]*Incumbents|running[^]*The last`)
}

// mustRun checks how many jobs the server is running.
func (s site) mustRun(want int) {
	s.Helper()
	c := client{s.T, s.server}
	if running := decode[[]runningJob](c, c.call("GET", "/jobs", "", http.StatusOK)); len(running) != want {
		s.Fatalf("%d jobs should run: %+v", want, running)
	}
}

func mustLack(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q is in %.600q", part, text)
		}
	}
}
