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

	"github.com/whittle/whittle/mip"
)

// longestLimit is as good as none, and fits a time.Duration.
const longestLimit = 1e9 // seconds

// form reads the settings of a task, notes them in words, and keeps the first mistake in them.
type form struct {
	values   url.Values
	threads  int
	settings []string
	err      error
}

func (f *form) failf(format string, args ...any) { f.err = cmp.Or(f.err, fmt.Errorf(format, args...)) }

func (f *form) notef(format string, args ...any) {
	f.settings = append(f.settings, fmt.Sprintf(format, args...))
}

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

// timeLimit returns usual if none is given. A usual limit of 0 is none.
func (f *form) timeLimit(usual time.Duration) time.Duration {
	limit := usual
	if seconds, given := f.number("time-limit"); given {
		limit = max(time.Duration(min(seconds, longestLimit)*float64(time.Second)), 1)
	}
	if limit == 0 {
		f.notef("no time limit")
	} else {
		f.notef("time limit %.6g s", limit.Seconds())
	}
	return limit
}

func (f *form) presolve() bool {
	if !f.checked("presolve") {
		f.notef("no presolve")
		return false
	}
	f.notef("presolve first")
	return true
}

// gap returns a mip.Tolerances.RelativeGap. The field "gap" is a fraction, and "gap-percent" a percentage.
func (f *form) gap() float64 {
	gap, isFraction := f.number("gap")
	percent, isPercent := f.number("gap-percent")
	switch {
	case isFraction && isPercent:
		f.failf("give either gap or gap-percent, not both")
	case isPercent:
		gap = percent / 100
	case !isFraction:
		f.notef("gap %.6g%%", defaultGapPercent())
		return 0
	}
	f.notef("gap %.6g%%", 100*gap)
	return cmp.Or(gap, -1) // 0 would mean the default
}

func defaultGapPercent() float64 { return 100 * mip.Tolerances{}.OrDefaults().RelativeGap }

// choice returns one of choices, the first by default.
func (f *form) choice(name string, choices ...string) string {
	value := cmp.Or(f.values.Get(name), choices[0])
	if !slices.Contains(choices, value) {
		f.failf("the %s is %q; it must be one of %s", name, value, strings.Join(choices, ", "))
		return choices[0]
	}
	return value
}
