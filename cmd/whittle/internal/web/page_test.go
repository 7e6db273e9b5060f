package web

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// depotsOptimum is that of the page's example, as GLPK finds it too.
const depotsOptimum = 1455

// TestPage takes one browser through every flow. Each starts where the last one ended.
func TestPage(t *testing.T) {
	b, c := newBrowser(t), newClient(t, 1, 4*Megabyte)
	server := httptest.NewServer(c.Server)
	defer server.Close()
	faults := consoleFaults(b)
	b.do(chromedp.Navigate(server.URL))
	for _, flow := range []struct {
		name string
		run  func(browser)
	}{
		{"bad input", badInputFlow}, {"statistics", statisticsFlow}, {"keyboard", keyboardFlow}, {"presolve", presolveFlow},
		{"ordering", orderingFlow}, {"relax", relaxFlow}, {"solve", solveFlow}, {"convert", convertFlow},
		{"names", namesFlow}, {"infeasible", infeasibleFlow}, {"stop a search", stopSearchFlow}, {"stop a relaxation", stopRelaxationFlow},
		{"forgotten", func(b browser) { forgottenFlow(b, c.Server) }},
		{"server gone", func(b browser) { serverGoneFlow(b, server) }},
		{"report", reportFlow},
	} {
		if !t.Run(flow.name, func(t *testing.T) { flow.run(browser{t, b.ctx, b.downloads}) }) {
			break
		}
	}
	for _, fault := range faults() {
		t.Error(fault)
	}
}

// consoleFaults collects exceptions and breaches of the security policy, until its result is called.
func consoleFaults(b browser) func() []string {
	ctx, cancel := context.WithCancel(b.ctx)
	messages, found := chromedp.Console(ctx), make(chan []string, 1)
	go func() {
		var faults []string
		for message, err := range messages {
			if err != nil {
				break
			}
			if message.IsException() || message.Source == "security" {
				faults = append(faults, message.String())
			}
		}
		found <- faults
	}()
	return func() []string { cancel(); return <-found }
}

func must[T any](value T, err error) func(browser) T {
	return func(b browser) T {
		if b.Helper(); err != nil {
			b.Fatal(err)
		}
		return value
	}
}

func readModel(b browser, path string) *mip.Model {
	b.Helper()
	return must(miplib.ReadModel(b.ctx, path, miplib.ReadOptions{}))(b)
}

func checkOptimal(b browser, m *mip.Model, values []float64) {
	b.Helper()
	if err := mip.Check(m, values, mip.Tolerances{}); err != nil || math.Abs(m.Objective(values)-depotsOptimum) > 1e-6 {
		b.Errorf("the objective is %v: %v", m.Objective(values), err)
	}
}

func depots(b browser) *mip.Model {
	text := result(b, chromedp.Evaluate[string](`document.querySelector("#example-model").content.textContent`))
	return must(miplib.DecodeModel(b.ctx, strings.NewReader(text), "depots.lp", miplib.ReadOptions{}))(b)
}

func badInputFlow(b browser) {
	b.sees("h1", "Drop a model")
	b.fits("welcome")
	b.script(`load(new File([new Uint8Array(%d)], "huge.mps"))`, 5*Megabyte)
	b.sees("#error", "huge.mps is larger than 4 MB")
	path := filepath.Join(b.TempDir(), "broken.mps")
	if err := os.WriteFile(path, []byte(strings.Replace(oddNames, "rhs need 5", "rhs need five", 1)), 0o600); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	b.sees("#error", "broken.mps:9: .*five")
	b.fits("error")
}

func statisticsFlow(b browser) {
	b.click("#example")
	b.sees("#size", `12 rows, 24 columns \(4 integer\), 51 nonzeros`)
	b.sees("#statistics tr", `binary\s+4`)
	b.until(`document.querySelector("#error").hidden && document.querySelector("#statistics img").naturalWidth > 0`)
	b.fits("statistics")
}

func keyboardFlow(b browser) {
	b.do(chromedp.KeyEvent(kb.ArrowLeft))
	b.sees("#convert .hint", "another format")
	b.do(chromedp.KeyEvent(kb.Home), chromedp.KeyEvent(kb.ArrowRight))
	b.sees("#presolve .hint", "before and after")
	b.fits("empty")
	b.do(chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.Enter))
	b.sees("#presolve .facts", "reduced")
	b.until(`document.activeElement.matches("#presolve .status")`)
	b.fits("presolve")
}

func presolveFlow(b browser) {
	b.click("#presolve summary", "[data-rules=none]", "#presolve .primary")
	b.sees("#presolve .error", "at least one rule")
	b.click("[value=singleton-row]", "[value=redundant-row]", "#presolve .primary")
	b.sees("#chosen", "^2 of")
	b.until(`[...document.querySelectorAll("#presolve td:first-child")].map(e => e.innerText).sort() == "redundant-row,singleton-row"`)
	b.fits("rules")
	reduced := readModel(b, b.download("presolve", "-reduced.mps", "depots-reduced.mps"))
	if asLP := readModel(b, b.download("presolve", "-reduced.lp", "depots-reduced.lp")); reduced.NumRows() != 10 || asLP.NumRows() != 10 {
		b.Errorf("the reduced models have %d and %d rows", reduced.NumRows(), asLP.NumRows())
	}
	file := must(os.Open(b.download("presolve", ".record", "depots.record")))(b)
	defer file.Close()
	record, solved := must(presolve.ReadRecord(file))(b), must(bnb.Solve(b.ctx, reduced, bnb.Options{}))(b)
	checkOptimal(b, depots(b), must(record.Values(solved.Solution.Values))(b))
}

func orderingFlow(b browser) {
	b.click("#tab-ordering", "#ordering .primary")
	b.until(`[...document.querySelectorAll("#ordering img")].filter(e => e.naturalWidth > 0).length == 2`)
	b.sees("#ordering figcaption", `After ordering\s+\d+ nonzeros`)
	b.fits("ordering")
	whole := result(b, chromedp.Text(chromedp.CSS("#ordering .facts")))
	b.click("#ordering [name=presolve]", "#ordering .primary")
	b.until(`![undefined, %q].includes(document.querySelector("#ordering .facts")?.innerText)`, whole)
}

func relaxFlow(b browser) {
	b.click("#tab-relax")
	b.fill("#relax select", "ipm")
	b.click("#relax .primary")
	b.sees("#relax .facts", `optimal[^]*INTERIOR POINT\s+[1-9]`)
	b.fits("relax")
	m := depots(b)
	solution := must(miplib.ReadSolution(b.ctx, b.download("relax", "-relaxed.sol", "depots-relaxed.sol"), m, miplib.ReadOptions{}))(b)
	if err := mip.Check(m.Relaxation(), solution.Values, mip.Tolerances{}); err != nil || solution.Objective >= depotsOptimum {
		b.Errorf("the relaxation's objective is %v: %v", solution.Objective, err)
	}
}

func solveFlow(b browser) {
	b.click("#tab-solve", "#solve .primary")
	b.sees("#solve .facts", fmt.Sprintf(`optimal[^]*OBJECTIVE\s+%d`, depotsOptimum))
	b.fits("solve")
	m := depots(b)
	checkOptimal(b, m, must(miplib.ReadSolution(b.ctx, b.download("solve", ".sol", "depots.sol"), m, miplib.ReadOptions{}))(b).Values)
	mustHold(b.T, string(must(os.ReadFile(b.download("solve", ".csv", "depots.csv")))(b)), "column,value\nopen_A,")
	b.download("solve", "-solve.html", "depots-solve.html")
}

func convertFlow(b browser) {
	b.click("#tab-convert", "#convert [name=gzip]", "#convert .primary")
	b.sees("#convert .result", "The file is ready")
	b.fits("convert")
	path := b.download("convert", ".mps.gz", "depots.mps.gz")
	mustHold(b.T, string(must(os.ReadFile(path))(b)[:2]), "\x1f\x8b")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	b.sees(".model", `depots.mps.gz\s+12 rows, 24 columns \(4 integer\), 51 nonzeros`)
}

func namesFlow(b browser) {
	b.drop(markup+".mps", oddNames)
	b.sees("#name", markup)
	b.sees("#statistics .facts", markup)
	b.click("#tab-solve")
	b.sees("#solve .hint", "Search") // and not the last model's result
	b.click("#solve .primary")
	b.sees("#solve td", markup)
	b.click("#tab-convert")
	b.fill("#convert select", "lp")
	b.click("#convert .primary")
	b.sees("#convert .warnings", "name")
	b.until(`!window.ran && !document.querySelector("img[onerror], img[src^=x]")`)
	b.fits("names")
}

func infeasibleFlow(b browser) {
	b.drop("none.lp", "Minimize\n x + y\nSubject To\n low: x + y <= 1\n high: x + y >= 2\nEnd\n")
	b.sees("#name", "none.lp")
	b.click("#tab-presolve", "[data-rules=all]", "#presolve summary", "#presolve .primary")
	b.sees("#presolve .result", "no feasible point")
	b.click("#tab-solve", "#solve .primary")
	b.sees("#solve .result", "infeasible[^]*No solution")
	b.until(`!document.querySelector(%q)`, link("solve", ".sol"))
	b.fits("infeasible")
}

func stopSearchFlow(b browser) {
	b.drop("split.lp", endless())
	b.sees("#name", "split.lp")
	b.click("#tab-solve", "#solve .primary")
	b.sees("#solve .result", `running[^]*OBJECTIVE\s+\d[^]*incumbent`)
	b.fits("running")
	b.click("#tab-relax", "#relax .primary")
	b.sees("#relax .error", "no more jobs at once than 1")
	b.drop("empty.lp", "")
	b.sees("#error", "empty.lp.*empty")
	b.click("#tab-solve")
	b.do(chromedp.Reload())
	b.sees("#solve .facts", "running")
	b.click("#solve .stop")
	b.sees("#solve .facts", "interrupted")
	b.sees("#solve .status", "Stopped")
	b.download("solve", ".sol", "split.sol")
}

// slowRelaxation returns a random covering program, whose bases are too dense for it to end soon.
func slowRelaxation() string {
	const size, entries = 6000, 10
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("Minimize\n")
	for j := range size {
		fmt.Fprintf(&text, " + x%d\n", j)
	}
	text.WriteString("Subject To\n")
	for range size {
		for k := range entries {
			fmt.Fprintf(&text, " + %d x%d", 1+random.IntN(9), k*size/entries+random.IntN(size/entries))
		}
		text.WriteString(" >= 1\n")
	}
	return text.String() + "End\n"
}

func stopRelaxationFlow(b browser) {
	b.drop("cover.lp", slowRelaxation())
	b.sees("#name", "cover.lp")
	b.click("#tab-relax")
	b.fill("#relax select", "dual")
	b.click("#relax [name=presolve]", "#relax .primary")
	b.sees("#relax .facts", `running[^]*SIMPLEX\s+[1-9]`)
	b.click("#relax .stop")
	b.sees("#relax .facts", "interrupted")
}

func forgottenFlow(b browser, s *Server) {
	s.sweep(time.Now().Add(2 * forgetAfter))
	b.click("#tab-relax", "#relax .primary")
	b.sees("#relax .error", "no longer holds")
	b.do(chromedp.Reload())
	b.sees("#error", "no longer holds")
	b.sees("h1", "Drop a model")
}

func serverGoneFlow(b browser, server *httptest.Server) {
	server.CloseClientConnections()
	server.Close()
	b.click("#example")
	b.sees("#error", "does not answer")
}

// reportFlow opens the report that solveFlow saved, with no server left.
func reportFlow(b browser) {
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(filepath.Join(b.downloads, "depots-solve.html"))))
	b.sees(".facts", "optimal")
	b.until(`document.querySelector(".chart svg").clientWidth > 500 && performance.getEntriesByType("resource").length == 0`)
	b.fits("report")
}
