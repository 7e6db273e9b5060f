package bench

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var errNoStatus = errors.New("its log gives no status")

// last returns the group of pattern's last match in the log, or "". ^ and $ match at each line.
func (l *timedLog) last(pattern string) string {
	matches := regexp.MustCompile("(?m)"+pattern).FindAllSubmatch(l.text, -1)
	if len(matches) == 0 {
		return ""
	}
	return strings.TrimSpace(string(matches[len(matches)-1][1]))
}

// number returns nil unless last gives a finite number.
func (l *timedLog) number(pattern string) *float64 {
	const coinInfinity = 1e50
	value, err := strconv.ParseFloat(l.last(pattern), 64)
	if err != nil || !(math.Abs(value) < coinInfinity) {
		return nil
	}
	return &value
}

func (l *timedLog) count(pattern string) int64 {
	count, _ := strconv.ParseInt(l.last(pattern), 10, 64) // 0 if absent
	return count
}

// statusFrom puts a peer's phrase in our words. An unknown phrase is kept.
func statusFrom(phrase string) string {
	phrase = strings.ToLower(phrase)
	for _, rule := range [...]struct{ part, status string }{
		{"infeasible or unbounded", infeasibleOrUnbounded},
		{"unbounded or infeasible", infeasibleOrUnbounded},
		{"dualinfeasible", unbounded},
		{"infeasible", infeasible},
		{"unbounded", unbounded},
		{"optimal", optimal},
		{"time", timeLimit},
		{"stopped", timeLimit},
		{"to empty", solvedByPresolve},
		{"reduced", reduced},
		{"finished", reduced},
	} {
		if strings.Contains(phrase, rule.part) {
			return rule.status
		}
	}
	return strings.ReplaceAll(phrase, " ", "_")
}

func readHighs(t *task, log *timedLog, run *Run) {
	if t.Mode == Presolve {
		readHighsPresolve(log, run)
		return
	}
	if run.Status = statusFrom(log.last(`^  Status +(.+)$`)); run.Status != "" {
		run.Objective, run.Bound = log.number(`^  Primal bound +(\S+)`), log.number(`^  Dual bound +(\S+)`)
		run.Nodes, run.Iterations = log.count(`^  Nodes +(\d+)`), log.count(`^  LP iterations +(\d+)`)
		return
	}
	if run.Status = statusFrom(log.last(`^Model status +:(.+)$`)); run.Status == optimal {
		run.Objective = log.number(`^Objective value +: +(\S+)`)
	}
	run.Iterations = log.count(`^Simplex +iterations: (\d+)`) + log.count(`^IPM +iterations: (\d+)`)
}

// readHighsPresolve times presolve by the arrival of the lines around it, since
// the log gives only whole seconds.
func readHighsPresolve(log *timedLog, run *Run) {
	if run.Status = statusFrom(log.last(`^Presolve status:(.+)$`)); run.Status == "" || run.Status == timeLimit {
		return
	}
	run.Reduced = &Size{
		Rows:     log.count(`^Presolve reductions: rows (\d+)`),
		Columns:  log.count(`^Presolve reductions: .*columns (\d+)`),
		Nonzeros: log.count(`^Presolve reductions: .*nonzeros (\d+)`),
	}
	start, started := log.when("Presolving model")
	end, ended := log.when("Presolve reductions")
	if !ended {
		end, _ = log.when("Presolve status")
	}
	if started {
		run.Seconds = end.Sub(start).Seconds()
	}
}

// readCoin reads the log of CBC or Clp.
func readCoin(_ *task, log *timedLog, run *Run) {
	const lpSummary = `^(\w+) objective \S+ - \d+ iterations`
	run.Status = statusFrom(cmp.Or(log.last(`^Result - (.+)$`), log.last(`^(?:Problem is|Pre-processing says) (.+)$`)))
	if run.Status != "" {
		run.Objective = log.number(`^Objective value: +(\S+)`)
		run.Nodes, run.Iterations = log.count(`^Enumerated nodes: +(\d+)`), log.count(`^Total iterations: +(\d+)`)
		return
	}
	if run.Status = statusFrom(log.last(lpSummary)); run.Status == optimal {
		run.Objective = log.number(`^Optimal objective (\S+)`)
	}
	run.Iterations = log.count(`^\w+ objective \S+ - (\d+) iterations`)
}

func readPapilo(_ *task, log *timedLog, run *Run) {
	seconds := log.number(`^presolving .* after (\S+) seconds`)
	if seconds == nil {
		return
	}
	run.Status, run.Seconds = statusFrom(log.last(`^presolving (.*) after \S+ seconds`)), *seconds
	run.Reduced = &Size{
		Rows:     log.count(`^  reduced rows: +(\d+)`),
		Columns:  log.count(`^  reduced columns: +(\d+)`),
		Nonzeros: log.count(`^  reduced nonzeros: +(\d+)`),
	}
}
