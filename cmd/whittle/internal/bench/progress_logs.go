package bench

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Whittle, HiGHS and SCIP print coarse times but do not buffer, so their lines
// are timed as they arrive. CBC buffers, so its own times count.

// whittleProgress reads the rows that start with nodes, open, bound, incumbent, gap, iterations and time.
func whittleProgress(log *timedLog) (points Trajectory) {
	row := regexp.MustCompile(`^\s*(?:[\d-]+\s+){2}(\S+)\s+(\S+)\s+\S+\s+[\d-]+\s+[\d.]+s(?:\s|$)`)
	for seconds, line := range log.lines() {
		if match := row.FindStringSubmatch(line); match != nil {
			points.add(seconds, finiteNumber(match[2]), finiteNumber(match[1]))
		}
	}
	return points
}

// highsProgress reads the rows in which the bound and the incumbent follow the share of the tree explored.
func highsProgress(_ *task, log *timedLog) (points Trajectory) {
	row := regexp.MustCompile(`^ +(?:[A-Za-z] +)?(?:\d\S* +){3}[\d.]+% +(\S+) +(\S+) .*\ds$`)
	for seconds, line := range log.lines() {
		if match := row.FindStringSubmatch(line); match != nil {
			points.add(seconds, finiteNumber(match[2]), finiteNumber(match[1]))
		}
	}
	return points
}

// scipProgress finds the columns by their heads, since a concurrent solve prints fewer.
func scipProgress(_ *task, log *timedLog) (points Trajectory) {
	beforeTable := regexp.MustCompile(`^feasible solution found by .* objective value (\S+)`)
	var heads []string
	for seconds, line := range log.lines() {
		cells := strings.Split(strings.ReplaceAll(line, " ", ""), "|")
		if match := beforeTable.FindStringSubmatch(line); match != nil {
			points.add(seconds, finiteNumber(match[1]), nil)
		} else if slices.Contains(cells, "primalbound") && slices.Contains(cells, "dualbound") {
			heads = cells
		} else if len(cells) == len(heads) {
			objective, bound := cells[slices.Index(heads, "primalbound")], cells[slices.Index(heads, "dualbound")]
			points.add(seconds, finiteNumber(objective), finiteNumber(bound))
		}
	}
	return points
}

func cbcProgress(t *task, log *timedLog) (points Trajectory) {
	var (
		relaxation = regexp.MustCompile(`^Continuous objective value is (\S+) - ([\d.]+) seconds`)
		solution   = regexp.MustCompile(`^Cbc\d+I Integer solution of (\S+) .*\(([\d.]+) seconds\)`)
		status     = regexp.MustCompile(`^Cbc0010I .* (\S+) best solution, best possible (\S+) \(([\d.]+) seconds\)`)
	)
	sign, reading := cbcSign(t, log), cbcReadingTime(log)
	add := func(seconds string, objective, bound *float64) {
		if at := finiteNumber(seconds); at != nil {
			points.add(reading+*at, objective, bound)
		}
	}
	for _, line := range log.lines() {
		if match := relaxation.FindStringSubmatch(line); match != nil {
			add(match[2], nil, finiteNumber(match[1]))
		} else if match := solution.FindStringSubmatch(line); match != nil {
			add(match[2], scaled(sign, finiteNumber(match[1])), nil)
		} else if match := status.FindStringSubmatch(line); match != nil {
			add(match[3], scaled(sign, finiteNumber(match[1])), scaled(sign, finiteNumber(match[2])))
		}
	}
	return points
}

// cbcReadingTime is the time before the clock of CBC's messages starts, or 0 if the log ends too soon to tell.
func cbcReadingTime(log *timedLog) float64 {
	total, solving := log.number(`^Total time .*Wallclock seconds\): +(\S+)`), log.number(`^Time \(Wallclock seconds\): +(\S+)`)
	if total == nil || solving == nil {
		return 0
	}
	return *total - *solving
}

// cbcSign is -1 if the search's messages negate the objective, as those of CBC
// 2.10.8 do in a maximisation and those of 2.10.13 do not. It tells by a value
// that the log gives both there and in the model's own sense.
func cbcSign(t *task, log *timedLog) float64 {
	if !t.maximize {
		return 1
	}
	for _, pattern := range [...]struct{ inSearch, inModel string }{
		{`^Cbc000[15]I .*best objective ([^\s,]+)`, `^Objective value: +(\S+)`},
		{cbcFinalBound, `^Upper bound: +(\S+)`},
		{`^Cbc0013I .*changed objective from (\S+)`, `^Continuous objective value is (\S+)`},
	} {
		inSearch, inModel := log.number(pattern.inSearch), log.number(pattern.inModel)
		if inSearch != nil && inModel != nil && *inSearch != 0 && *inModel != 0 {
			return math.Copysign(1, *inSearch / *inModel)
		}
	}
	return 1
}

func scaled(factor float64, value *float64) *float64 {
	if value == nil {
		return nil
	}
	return new(factor * *value)
}
