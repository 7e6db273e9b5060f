package view

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/whittle/whittle/mip"
)

const (
	// maxNameRunes keeps a table of long names small.
	maxNameRunes = 80
	// A number below tiny is mostly round-off, and is shown in few digits.
	tiny = 1e-9
	// unknown stands for a number that there is none of.
	unknown = "–"
)

// count writes a whole number with commas between its thousands.
func count[T int | int64](n T) string {
	if -1000 < n && n < 1000 {
		return strconv.Itoa(int(n))
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), max(n%1000, -(n%1000)))
}

// counted writes a count with its noun, whose plural is regular.
func counted[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

func countCell[T int | int64](n T) Cell {
	if n == 0 {
		return Cell{Text: "0", Tone: faint}
	}
	return Cell{Text: count(n)}
}

// barCell shows n as a part of whole.
func barCell(n, whole int) Cell {
	cell := countCell(n)
	cell.Bar = share(float64(n), float64(whole))
	return cell
}

// share returns a percentage from 0 to 100, to one decimal.
func share(part, whole float64) float64 {
	if !(whole > 0) {
		return 0
	}
	return math.Round(1000*min(max(part/whole, 0), 1)) / 10
}

func finite(v float64) bool { return !math.IsInf(v, 0) && !math.IsNaN(v) }

func number(v float64) string {
	if !finite(v) {
		return unknown
	}
	if math.Abs(v) < tiny {
		return fmt.Sprintf("%.3g", v+0) // adding 0 turns -0 into 0
	}
	return fmt.Sprintf("%.10g", v)
}

// limit writes an end of a range, which may be infinite.
func limit(v float64) string {
	switch {
	case math.IsInf(v, 1):
		return "∞"
	case math.IsInf(v, -1):
		return "-∞"
	}
	return number(v)
}

// piece is prose up to a number with an exponent, at whose sign a browser would break the line.
type piece struct{ Text, Number string }

var withExponent = regexp.MustCompile(`-?\b\d{1,20}(\.\d{1,20})?e[-+]\d{1,3}\b`)

func pieces(text string) (all []piece) {
	from := 0
	for _, span := range withExponent.FindAllStringIndex(text, -1) {
		all, from = append(all, piece{text[from:span[0]], text[span[0]:span[1]]}), span[1]
	}
	return append(all, piece{Text: text[from:]})
}

func percent(fraction float64) string {
	switch {
	case !finite(fraction):
		return unknown
	case fraction >= 100:
		return "large"
	}
	return fmt.Sprintf("%.2f%%", 100*fraction)
}

func seconds(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return fmt.Sprintf("%.1f ms", 1000*d.Seconds())
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// shortened cuts a name from a model to a length that a page can show.
func shortened(name string) string { return cutTo(name, maxNameRunes) }

func cutTo(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

// words turns a status such as "time_limit" into prose.
func words(status string) string { return strings.ReplaceAll(status, "_", " ") }

func statusFact(status mip.Status, elapsed time.Duration) Fact {
	fact := Fact{Label: "Status", Value: words(status.String()), Detail: "after " + seconds(elapsed), Tone: caution}
	switch status {
	case mip.Unknown:
		fact.Value, fact.Tone = "running", ""
	case mip.Optimal:
		fact.Tone = good
	case mip.Infeasible, mip.Unbounded, mip.NumericalTrouble:
		fact.Tone = bad
	}
	return fact
}

func senseOf(m *mip.Model) string {
	if m.Sense == mip.Maximize {
		return "maximised"
	}
	return "minimised"
}
