package view

import (
	_ "embed" // for the template and the style sheet
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"
	"unicode"
)

// Style is the style sheet of the sections.
//
//go:embed style.css
var Style string

//go:embed sections.html
var source string

// templates is parsed on first use, so that other commands do not pay for it.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{"pieces": pieces}).Parse(source))
})

// Section is one topic of a page. Its parts are shown in this order, and any may be missing.
type Section struct {
	Title string
	Facts []Fact
	// Settings are those that a result was made with.
	Settings []string
	Warnings []string
	Text     string
	Pictures []Picture
	Chart    *Chart
	Keys     []Key
	Lists    []List
	Tables   []Table
	Note     string
}

// Tone colours a value by what it means.
type Tone string

// The tones.
const (
	good    Tone = "good"
	caution Tone = "caution"
	bad     Tone = "bad"
	faint   Tone = "faint"
)

// Fact is a headline figure.
type Fact struct {
	Label, Value, Detail string
	Tone                 Tone
}

// Key says what a colour stands for.
type Key struct {
	Label string
	Color template.CSS
}

// List is lines of a model's text, such as rows.
type List struct {
	Caption, Summary string
	Lines            []string
	// More says what is left out.
	More string
}

// Table has a first column of names, and others that are aligned as numbers.
type Table struct {
	Caption string
	Heads   []string
	Rows    [][]Cell
}

// Cell is an entry of a table.
type Cell struct {
	Text, Hint string
	Tone       Tone
	// Bar is the length, in percent, of a bar behind the text.
	Bar float64
}

func (t *Table) add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Labels hands the heads to the style sheet, with which a narrow window shows each row as a block of labelled cells.
// It is empty for a table that fits as it is, or that has more columns than the style sheet has rules for.
func (t Table) Labels() template.CSS {
	const fewest, most = 4, 12
	if len(t.Heads) < fewest || len(t.Heads) > most {
		return ""
	}
	var style strings.Builder
	for k, head := range t.Heads {
		fmt.Fprintf(&style, "--head%d:'", k)
		for _, r := range head {
			if unicode.IsLetter(r) {
				style.WriteRune(r)
			} else {
				fmt.Fprintf(&style, `\%x `, r)
			}
		}
		style.WriteString("';")
	}
	return template.CSS(style.String())
}

// Render writes sections as a part of a page.
func Render(w io.Writer, sections []Section) error {
	return templates().ExecuteTemplate(w, "sections", sections)
}

// Report is a page that needs no other file and runs no script.
type Report struct {
	// Command made the report about Title, with Whittle's Version.
	Command, Title, Version string
	// Warnings are the reader's. They come first, since the model may not be the one that was meant.
	Warnings []string
	Sections []Section
}

// Write writes the page.
func (r *Report) Write(w io.Writer) error {
	return templates().ExecuteTemplate(w, "report", struct {
		*Report
		Style template.CSS
	}{r, template.CSS(Style)})
}
