package web

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// longestLimit is as good as none, and fits a time.Duration.
const longestLimit = 1e9 // seconds

// form reads the settings of a task, and keeps the first mistake in them.
type form struct {
	values  url.Values
	threads int
	err     error
}

func (f *form) failf(format string, args ...any) { f.err = cmp.Or(f.err, fmt.Errorf(format, args...)) }

func (f *form) checked(name string) bool { return f.values.Has(name) }

// number returns a number from 0, and whether one was given.
func (f *form) number(name string) (value float64, given bool) {
	text := strings.TrimSpace(f.values.Get(name))
	if text == "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 1) {
		f.failf("the %s is %q; it must be a number from 0", strings.ReplaceAll(name, "-", " "), text)
		return 0, false
	}
	return value, true
}

// timeLimit returns 0 for none.
func (f *form) timeLimit() time.Duration {
	seconds, given := f.number("time-limit")
	if !given {
		return 0
	}
	return max(time.Duration(min(seconds, longestLimit)*float64(time.Second)), 1)
}

// choice returns one of choices, the first by default.
func (f *form) choice(name string, choices ...string) string {
	value := cmp.Or(f.values.Get(name), choices[0])
	if !slices.Contains(choices, value) {
		f.failf("the %s is %q; it must be one of %s", name, value, strings.Join(choices, ", "))
		return choices[0]
	}
	return value
}
