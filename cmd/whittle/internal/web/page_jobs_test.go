package web

import (
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// TestPageKeepsJobs checks that no mishap loses a search or mixes up results.
func TestPageKeepsJobs(t *testing.T) {
	runScenarios(t, []scenario{
		{"offline", goOffline}, {"drop during a solve", dropDuringSolve}, {"drop in a duplicate", dropInDuplicate},
		{"Enter twice on Stop", enterTwice}, {"closed tabs", closeTabs}, {"two tabs", solveInTwoTabs}, {"selection", selectDuringSolve},
	})
}

func (b browser) setOffline(offline bool) {
	b.Helper()
	must(chromedp.Call(b.ctx, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
		MatchedNetworkConditions: []*network.Conditions{{Offline: offline, DownloadThroughput: -1, UploadThroughput: -1}},
	}))(b)
}

func goOffline(s site) {
	s.startEndless("split.lp")
	address := s.address()
	s.setOffline(true)
	s.sees("#solve .status", "Trying again")
	s.sees("#solve .stop", "Stop")
	s.setOffline(false)
	s.sees("#solve .status", "Running")

	s.unreachable.Store(true)
	s.do(chromedp.Reload())
	s.sees("#error", "does not answer")
	if got := s.address(); got != address {
		s.Fatalf("the address went from %s to %s", address, got)
	}
	s.unreachable.Store(false)
	s.sees("#solve .facts", "running")
	s.until(`document.querySelector("#error").hidden`)

	s.unreachable.Store(true)
	s.click("#solve .stop")
	s.sees("#solve .status", "Trying again")
	s.unreachable.Store(false)
	s.sees("#solve .facts", "interrupted")
}

func dropDuringSolve(s site) {
	s.startEndless("split.lp")
	s.drop(markup+".mps", oddNames)
	s.sees("#question", "split.lp is still running solve. Loading "+markup)
	s.fits("question")
	for _, key := range []string{kb.Enter, kb.Escape} {
		s.do(chromedp.KeyEvent(key))
		s.until(`!document.querySelector("#question").open && document.querySelector("#reading").hidden`)
		s.sees("#name", "split.lp")
		s.mustRun(1)
		s.drop("odd.mps", oddNames)
		s.sees("#question", "Loading odd.mps")
	}
	s.click("#question .stop")
	s.sees("#name", "odd.mps")
	s.mustRun(0)
	s.awaitModels(1)
}

// awaitModels waits until the server holds just so many.
func (s site) awaitModels(want int) {
	s.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(15 * time.Millisecond) {
		s.server.mutex.Lock()
		held := len(s.server.models)
		s.server.mutex.Unlock()
		if held == want {
			return
		}
	}
	s.Fatalf("the server does not come to hold %d models", want)
}

// The duplicate is made before the search starts, so only the server can tell it of the search.
func dropInDuplicate(s site) {
	s.load("split.lp", endless())
	duplicate, _ := s.open(s.address())
	duplicate.sees("#name", "split.lp")
	s.click("#tab-solve", "#solve .primary")
	s.sees("#solve .facts", `running[^]*OBJECTIVE\s+\d`)

	duplicate.click("#tab-solve", "#solve .primary")
	duplicate.sees("#question", "Another tab is running solve")
	duplicate.click("#question .primary")
	duplicate.drop("odd.mps", oddNames)
	duplicate.sees("#question", "split.lp is still running solve")
	s.mustRun(1)
	duplicate.click("#question .stop")
	duplicate.sees("#name", "odd.mps")
	s.sees("#solve .facts", "interrupted")
	mustHold(s.T, s.saved("solve", ".csv", "split.csv"), "\nx59,")
}

func enterTwice(s site) {
	s.startEndless("split.lp")
	s.until(`document.activeElement.matches("#solve .stop")`)
	s.do(chromedp.KeyEvent(kb.Enter))
	s.sees("#solve .status", "Stopped")
	s.do(chromedp.KeyEvent(kb.Enter))
	mustHold(s.T, s.saved("solve", ".csv", "split.csv"), "\nx59,")
	s.sees("#solve .facts", "interrupted")
	s.mustRun(0)
}

func closeTabs(s site) {
	for _, name := range []string{"first.lp", "second.lp"} {
		tab, closeTab := s.open(s.url)
		tab.startEndless(name)
		closeTab()
	}
	s.click("#example", "#tab-solve", "#solve .primary")
	s.sees("#solve .error", "stop one")
	s.sees("#others", `first.lp: solve[^]*second.lp: solve`)
	s.fits("others")
	address := result(s.browser, chromedp.Evaluate[string](`document.querySelector("#others a").href`))
	s.click("#others li:first-child .stop")
	s.until(`document.querySelectorAll("#others li").length == 1`)
	s.click("#solve .primary")
	s.sees("#solve .facts", "optimal")

	reopened, _ := s.open(address)
	reopened.sees("#solve .facts", `interrupted[^]*OBJECTIVE\s+\d`)
	reopened.sees("#others", "second.lp")
	reopened.click("#others .stop")
	reopened.until(`document.querySelector("#others").hidden`)
	s.mustRun(0)
}

func solveInTwoTabs(s site) {
	s.load("loose.lp", loose())
	second, _ := s.open(s.address())
	second.sees("#name", "loose.lp")
	tabs := []struct {
		browser
		gap string
	}{{s.browser, "5000"}, {second, "50"}}
	for _, tab := range tabs {
		tab.click("#tab-solve")
		tab.fill("#solve [name=gap-percent]", tab.gap)
		tab.click("#solve .primary")
		tab.sees("#solve .status", "Done")
	}
	s.do(chromedp.Reload())
	for _, tab := range tabs {
		tab.sees("#solve .settings", "gap "+tab.gap+"%")
		objective := result(tab.browser, chromedp.Text(chromedp.CSS("#solve .facts > :nth-child(2) .value")))
		mustHold(s.T, tab.saved("solve", ".sol", "loose.sol"), " "+objective+"\n")
		mustHold(s.T, tab.saved("solve", "-solve.html", "loose-solve.html"), "gap "+tab.gap+"%")
	}

	s.server.sweep(time.Now().Add(2 * forgetAfter))
	s.click(link("solve", ".sol"))
	s.sees("#solve .error", "no longer holds this model")
}

func selectDuringSolve(s site) {
	s.startEndless("split.lp")
	const status, nodes = `document.querySelector("#solve .facts .detail")`, `document.querySelector("#solve .facts > :last-child")`
	selected := result(s.browser, chromedp.Evaluate[string](`getSelection().selectAllChildren(`+nodes+`); String(getSelection())`))
	for range 2 {
		s.until("%s.innerText != %q", status, result(s.browser, chromedp.Evaluate[string](status+".innerText")))
	}
	if got := result(s.browser, chromedp.Evaluate[string]("String(getSelection())")); got != selected || got == "" {
		s.Errorf("the selection went from %q to %q", selected, got)
	}
	held := result(s.browser, chromedp.Evaluate[string](nodes+".innerText"))
	s.script("getSelection().removeAllRanges()")
	s.until("%s.innerText != %q", nodes, held)
}
