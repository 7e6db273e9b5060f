package web

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// patience is for a loaded machine; a step takes milliseconds.
const patience = time.Minute

// browser is one tab of a headless Chromium.
type browser struct {
	*testing.T
	ctx       context.Context
	downloads string
}

func newBrowser(t *testing.T) browser {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, _ = exec.LookPath(name); path != "" {
			break
		}
	}
	if path == "" {
		t.Skip("no Chromium is on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.WindowSize(1200, 900))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // or it does not start as root
	}
	b := browser{T: t, downloads: t.TempDir()}
	ctx, closeAllocator := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(closeAllocator)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b.ctx = ctx
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	behavior := cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: b.downloads}
	if _, err := chromedp.CallBrowser(ctx, cdpbrowser.SetDownloadBehavior, behavior); err != nil {
		t.Fatal(err)
	}
	return b
}

// open returns another tab at an address, and the means to close it before the test ends.
func (b browser) open(address string) (tab browser, closeTab func()) {
	b.Helper()
	ctx, closeTab := chromedp.NewContext(b.ctx)
	b.Cleanup(closeTab)
	if err := chromedp.Do(ctx); err != nil {
		b.Fatal(err)
	}
	tab = browser{b.T, ctx, b.downloads}
	faults := consoleFaults(tab)
	b.Cleanup(func() {
		for _, fault := range faults() {
			b.Error(fault)
		}
	})
	tab.do(chromedp.Navigate(address))
	return tab, closeTab
}

func (b browser) front() {
	b.Helper()
	must(chromedp.Call(b.ctx, cdppage.BringToFront, cdp.Empty{}))(b)
}

func (b browser) address() string {
	b.Helper()
	return result(b, chromedp.Evaluate[string]("location.href"))
}

func result[T any](b browser, action chromedp.Action[T]) T {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	result(b, chromedp.Steps(steps...))
}

func (b browser) script(format string, args ...any) {
	b.Helper()
	b.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf(format, args...)))
}

func (b browser) click(selectors ...string) {
	b.Helper()
	b.front()
	for _, selector := range selectors {
		b.do(chromedp.Click(chromedp.CSS(selector)))
	}
}

// until waits for a condition in JavaScript.
func (b browser) until(format string, args ...any) {
	b.Helper()
	condition := fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(patience); !result(b, chromedp.Evaluate[bool]("Boolean("+condition+")")); time.Sleep(15 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatalf("%s does not come true on:\n%s", condition, result(b, chromedp.Evaluate[string]("document.body.innerText")))
		}
	}
}

// sees waits for a visible element whose text matches a regular expression.
func (b browser) sees(selector, pattern string) {
	b.Helper()
	b.until("[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && new RegExp(%q).test(e.innerText))", selector, pattern)
}

func (b browser) fill(selector, value string) {
	b.Helper()
	b.script("document.querySelector(%q).value = %q", selector, value)
}

// drop lets go of a file over the page.
func (b browser) drop(name, content string) {
	b.Helper()
	b.script(`{
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%q], %q));
		for (const type of ["dragover", "drop"]) document.body.dispatchEvent(new DragEvent(type, {dataTransfer, bubbles: true, cancelable: true}));
	}`, content, name)
}

func link(task, key string) string { return fmt.Sprintf(`#%s a[href*="/%s?"]`, task, key) }

// saved downloads a file and returns its text. It removes the file, so that the name is free again.
func (b browser) saved(task, key, name string) string {
	b.Helper()
	path := b.download(task, key, name)
	text := must(os.ReadFile(path))(b)
	if err := os.Remove(path); err != nil {
		b.Fatal(err)
	}
	return string(text)
}

// download clicks a link, and returns the path of the file that it must save under the given name.
func (b browser) download(task, key, name string) string {
	b.Helper()
	b.click(link(task, key))
	path := filepath.Join(b.downloads, name)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(15 * time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		}
	}
	b.Fatalf("%s was not saved", name)
	return ""
}

// cutNumbers lists the visible numbers that span two lines, or reach beyond their card or table.
const cutNumbers = `{
	const cut = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
	for (let text; text = walker.nextNode();) {
		const box = text.parentElement.closest(".scroll, .card, .facts, body").getBoundingClientRect();
		if (!text.parentElement.checkVisibility() || text.parentElement.closest("thead")) continue;
		for (const found of text.data.matchAll(/(?<![\w.])-?\d[\d.,]*(e[-+]\d+)?\b/g)) {
			range.setStart(text, found.index);
			range.setEnd(text, found.index + found[0].length);
			const parts = [...range.getClientRects()];
			if (parts.some(part => part.top != parts[0].top || part.left < box.left || part.right > box.right)) cut.push(found[0]);
		}
	}
	cut.join(" ");
}`

// fits checks that the page needs no sideways scrolling and cuts no number, on a phone or a desk.
// If WHITTLE_SCREENSHOTS names a folder, pictures of both go there.
func (b browser) fits(name string) {
	b.Helper()
	for _, width := range []int64{360, 1200} {
		b.do(chromedp.EmulateViewport(width, 900))
		b.until("innerWidth == %d && document.documentElement.scrollWidth <= innerWidth", width)
		if cut := result(b, chromedp.Evaluate[string](cutNumbers)); cut != "" {
			b.Errorf("%s at %d px cuts the numbers %.200s", name, width, cut)
		}
		if folder := os.Getenv("WHITTLE_SCREENSHOTS"); folder != "" {
			path := filepath.Join(folder, fmt.Sprintf("%s-%d.png", name, width))
			if err := os.WriteFile(path, result(b, chromedp.FullScreenshot(100)), 0o600); err != nil {
				b.Fatal(err)
			}
		}
	}
}
