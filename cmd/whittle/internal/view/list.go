package view

import (
	"github.com/whittle/whittle/cmd/whittle/internal/explain"
	"github.com/whittle/whittle/internal/seq"
)

const (
	// shownLines of one kind, and shownStems, are as many as one reads.
	shownLines, shownStems = 40, 12
	// maxLineRunes holds a row's ten terms, unless their names are very long.
	maxLineRunes = 1000
)

// newList shows the first lines, and sums up a longer list by the names, of which each line has one.
func newList(caption string, lines, names []string) List {
	list := List{Caption: caption + " (" + count(len(lines)) + ")"}
	for _, line := range lines[:min(len(lines), shownLines)] {
		list.Lines = append(list.Lines, cutTo(line, maxLineRunes))
	}
	if more := len(lines) - shownLines; more > 0 {
		list.Summary, list.More = "By name: "+byStem(names), "And "+count(more)+" more."
	}
	return list
}

// byStem counts the names that differ only in their indices.
func byStem(names []string) string {
	return explain.List(seq.Map(explain.Stems(names), func(s explain.Stem) string {
		return shortened(s.Stem) + " (" + count(s.Count) + ")"
	}), shownStems)
}
