package command

import (
	"io"
	"os"

	"golang.org/x/term"
)

// style is a terminal's code for a way to show text.
type style string

const (
	bold    style = "1"
	boldRed style = "1;31"
)

// isTerminal reports whether w is a terminal on which a line can be redrawn.
func isTerminal(w io.Writer) bool {
	if checked, ok := w.(*checkedWriter); ok {
		w = checked.Writer
	}
	file, ok := w.(*os.File)
	return ok && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd()))
}

// paint styles text for w, unless w is no terminal or NO_COLOR is set. Windows'
// old console, which would show the codes themselves, sets neither of the other variables.
func (s style) paint(w io.Writer, text string) string {
	if !isTerminal(w) || os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "" && os.Getenv("WT_SESSION") == "" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}
