package bench

import (
	"cmp"
	"errors"
	"strings"
)

var errNoStatus = errors.New("its log gives no status")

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
		{"gap limit", optimal},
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
		run.Seconds = end - start
	}
}

// cbcFinalBound has more digits than the bound in CBC's summary.
const cbcFinalBound = `^Cbc0005I .*best possible ([^\s)]+)`

// readCoin reads the log of CBC or Clp.
func readCoin(t *task, log *timedLog, run *Run) {
	const lpSummary = `^(\w+) objective \S+ - \d+ iterations`
	run.Status = statusFrom(cmp.Or(log.last(`^Result - (.+)$`), log.last(`^(?:Problem is|Pre-processing says) (.+)$`)))
	if run.Status != "" {
		run.Objective = log.number(`^Objective value: +(\S+)`)
		if run.Status == timeLimit {
			run.Bound = scaled(cbcSign(t, log), log.number(cbcFinalBound))
		}
		run.Nodes, run.Iterations = log.count(`^Enumerated nodes: +(\d+)`), log.count(`^Total iterations: +(\d+)`)
		return
	}
	if run.Status = statusFrom(log.last(lpSummary)); run.Status == optimal {
		run.Objective = log.number(`^Optimal objective (\S+)`)
	}
	run.Iterations = log.count(`^\w+ objective \S+ - (\d+) iterations`)
}

func readScip(_ *task, log *timedLog, run *Run) {
	run.Status = statusFrom(log.last(`^SCIP Status +: .*\[(.+)\]`))
	run.Objective, run.Bound = log.number(`^Primal Bound +: (\S+)`), log.number(`^Dual Bound +: (\S+)`)
	run.Nodes = cmp.Or(log.count(`^Solving Nodes .*total of (\d+)`), log.count(`^Solving Nodes +: (\d+)`))
	for _, kind := range [...]string{"primal LP", "dual LP", "barrier LP", "diving/probing LP", "strong branching"} {
		run.Iterations += log.count(`^  ` + kind + ` *: +\S+ +\d+ +(\d+)`)
	}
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
