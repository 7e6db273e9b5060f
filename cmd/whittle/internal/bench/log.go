package bench

import (
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// infinity is how SCIP prints it. CBC prints more.
const infinity = 1e20

// timedLog keeps a process's output and the time at which each piece of it came.
type timedLog struct {
	start time.Time
	text  []byte
	// Piece k ends at ends[k] in text, and came seconds[k] after start.
	ends    []int
	seconds []float64
}

func (l *timedLog) Write(p []byte) (int, error) {
	l.add(time.Since(l.start).Seconds(), p)
	return len(p), nil
}

func (l *timedLog) add(seconds float64, piece []byte) {
	l.text = append(l.text, piece...)
	l.ends, l.seconds = append(l.ends, len(l.text)), append(l.seconds, seconds)
}

// lines yields each complete line, and the time at which its end came. A killed process may leave half of one.
func (l *timedLog) lines() iter.Seq2[float64, string] {
	return func(yield func(float64, string) bool) {
		piece, end := 0, 0
		for line := range strings.Lines(string(l.text)) {
			end += len(line)
			for l.ends[piece] < end {
				piece++
			}
			if !strings.HasSuffix(line, "\n") || !yield(l.seconds[piece], strings.TrimRight(line, "\r\n")) {
				return
			}
		}
	}
}

// when returns the time of the first line that holds text.
func (l *timedLog) when(text string) (seconds float64, found bool) {
	for seconds, line := range l.lines() {
		if strings.Contains(line, text) {
			return seconds, true
		}
	}
	return 0, false
}

// last returns the group of pattern's last match in the log, or "". ^ and $ match at each line.
func (l *timedLog) last(pattern string) string {
	matches := regexp.MustCompile("(?m)"+pattern).FindAllSubmatch(l.text, -1)
	if len(matches) == 0 {
		return ""
	}
	return strings.TrimSpace(string(matches[len(matches)-1][1]))
}

func (l *timedLog) number(pattern string) *float64 { return finiteNumber(l.last(pattern)) }

func (l *timedLog) count(pattern string) int64 {
	count, _ := strconv.ParseInt(l.last(pattern), 10, 64) // 0 if absent
	return count
}

// finiteNumber returns nil unless text is a finite number.
func finiteNumber(text string) *float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(value) < infinity) {
		return nil
	}
	return &value
}
