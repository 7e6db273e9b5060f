package view

import (
	_ "embed" // for the template and the style sheet
	"html/template"
	"io"
	"sync"
)

// Style is the style sheet of the sections.
//
//go:embed style.css
var Style string

//go:embed sections.html
var source string

// templates is parsed on first use, so that other commands do not pay for it.
var templates = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(source)) })

// Section is one topic of a page. Its parts are shown in this order, and any may be missing.
type Section struct {
	Title    string
	Facts    []Fact
	Warnings []string
	Text     string
	Pictures []Picture
	Chart    *Chart
	Keys     []Key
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

// Render writes sections as a part of a page.
func Render(w io.Writer, sections []Section) error {
	return templates().ExecuteTemplate(w, "sections", sections)
}

// Report is a page that needs no other file and runs no script.
type Report struct {
	// Command made the report about Title, with Whittle's Version.
	Command, Title, Version string
	Sections                []Section
}

// Write writes the page.
func (r *Report) Write(w io.Writer) error {
	return templates().ExecuteTemplate(w, "report", struct {
		*Report
		Style template.CSS
	}{r, template.CSS(Style)})
}
