package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/http"
	"strings"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/presolve"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed script
	scripts embed.FS
)

// joinScripts returns the page's script. Its parts share one scope, and each is set up after those before it.
func joinScripts() (string, error) {
	script := `"use strict";`
	for _, name := range []string{"common", "patch", "question", "running", "tabs", "panel", "model", "rules", "start"} {
		part, err := scripts.ReadFile("script/" + name + ".js")
		if err != nil {
			return "", err
		}
		script += "\n" + string(part)
	}
	// A browser hashes the script with plain line ends, whatever a checkout made of them.
	return strings.ReplaceAll(script, "\r\n", "\n"), nil
}

// page is the one document, with its style and script inside.
type page struct {
	html []byte
	// policy lets a browser run that script and no other, and load nothing from elsewhere.
	policy string
}

func newPage(options Options) (page, error) {
	layout, err := template.New("page").Parse(pageSource)
	if err != nil {
		return page{}, err
	}
	script, err := joinScripts()
	if err != nil {
		return page{}, err
	}
	var html bytes.Buffer
	err = layout.Execute(&html, struct {
		Options
		MaxSize                string
		GapPercent, WhySeconds float64
		Rules                  []presolve.RuleInfo
		Style                  template.CSS
		Script                 template.JS
	}{
		options, sizeText(options.MaxBytes), defaultGapPercent(), whyLimit.Seconds(), presolve.Rules(),
		template.CSS(view.Style + pageStyle), template.JS(script),
	})
	hash := sha256.Sum256([]byte(script))
	policy := "default-src 'none'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'; " +
		"style-src 'unsafe-inline'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
	return page{html.Bytes(), policy}, err
}

func (p *page) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = w.Write(p.html) // No one is left to tell of a failure.
}

// Megabyte is the unit in which sizes are given and shown.
const Megabyte = 1 << 20

func sizeText(size int64) string {
	const kilobyte = 1 << 10
	switch {
	case size < kilobyte:
		return fmt.Sprintf("%d bytes", size)
	case size < Megabyte:
		return fmt.Sprintf("%d kB", size/kilobyte)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(size)/Megabyte), ".0") + " MB"
}
