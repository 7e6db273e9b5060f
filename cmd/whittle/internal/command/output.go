package command

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/mip"
)

// number is a float64 that JSON shows as null when it is infinite or NaN.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 0) || math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n) + 0) // adding 0 turns -0 into 0
}

// printJSON prints the command's one JSON object.
func printJSON[T any](c *cli.Context, report T) error {
	encoder := json.NewEncoder(c.App.Writer)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// printf prints a result. A failure to write it is reported when the command ends.
func printf(c *cli.Context, format string, args ...any) { fmt.Fprintf(c.App.Writer, format, args...) }

// progressWriter returns the command's log, or else standard error, or with --quiet a writer that discards.
func progressWriter(c *cli.Context) io.Writer {
	if log := logOf(c); log != nil {
		return log
	}
	if c.Bool("quiet") {
		return io.Discard
	}
	return c.App.ErrWriter
}

// warnf prints one line of warning.
func warnf(c *cli.Context, format string, args ...any) {
	fmt.Fprintf(progressWriter(c), "warning: "+format+"\n", args...)
}

// checkedWriter keeps its first error.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if w.err == nil {
		w.err = err
	}
	return n, err
}

// shown formats a number that may be unknown.
func (n number) shown(format string) string {
	if math.IsNaN(float64(n)) {
		return "-"
	}
	return fmt.Sprintf(format, float64(n)+0)
}

func finite(v float64, format string) string {
	if math.IsInf(v, 0) {
		return "-"
	}
	return number(v).shown(format)
}

func percent(gap float64) string {
	if gap >= 100 && !math.IsInf(gap, 1) {
		return "large"
	}
	return finite(100*gap, "%.2f%%")
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

type modelSize struct {
	Rows     int            `json:"rows"`
	Columns  int            `json:"columns"`
	Nonzeros int            `json:"nonzeros"`
	Integers int            `json:"integers"`
	Logical  census.Logical `json:"logical"`
}

func sizeOfModel(m *mip.Model) *modelSize {
	if m == nil {
		return &modelSize{}
	}
	return &modelSize{m.NumRows(), m.NumCols(), m.NumNonzeros(), m.NumIntegers(), census.LogicalOf(m)}
}

func (s *modelSize) String() string {
	text := fmt.Sprintf("%d rows, %d columns (%d integer), %d nonzeros", s.Rows, s.Columns, s.Integers, s.Nonzeros)
	if s.Logical.Total() > 0 {
		text += ", " + s.Logical.String()
	}
	return text
}
