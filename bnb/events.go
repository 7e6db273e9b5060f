package bnb

import (
	"fmt"
	"strings"
	"time"

	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/presolve"
)

// This file words the events of a solve for the caller's log.

func (m *monitor) listening() bool { return m.solver.options.Progress != nil }
func (m *monitor) verbose() bool   { return m.listening() && m.solver.options.Verbose }

func (m *monitor) Note(event string) { m.report("", event) }

func (m *monitor) eventf(format string, args ...any) {
	if m.listening() {
		m.Note(fmt.Sprintf(format, args...))
	}
}

func (m *monitor) presolved(result *presolve.Result, took time.Duration) {
	if !m.listening() {
		return
	}
	for _, r := range result.Rules {
		if changes := r.Bounds + r.Sides + r.Coefficients; m.verbose() && (r.Rows != 0 || r.Columns != 0 || r.Nonzeros != 0 || changes != 0) {
			m.eventf("  %s: %+d rows, %+d columns, %+d nonzeros, %d changes, %.2fs", r.Name, -r.Rows, -r.Columns, -r.Nonzeros, changes, r.Time.Seconds())
		}
	}
	left := result.Model
	if left == nil {
		m.eventf("presolve: %v, %.2fs", result.Status, took.Seconds())
		return
	}
	logical := ""
	if left.NumLogical() > 0 {
		logical = fmt.Sprintf(", %d logical constraints", left.NumLogical())
	}
	m.eventf("presolved: %d rows, %d columns (%d integer), %d nonzeros%s, %.2fs",
		left.NumRows(), left.NumCols(), left.NumIntegers(), left.NumNonzeros(), logical, took.Seconds())
}

func (m *monitor) SolvedRootLP(lp search.RootLP) {
	if lp.InteriorIterations > 0 {
		m.eventf("root LP: interior point, %d iterations, and %d of the simplex, %.2fs", lp.InteriorIterations, lp.Iterations, lp.Time.Seconds())
	} else {
		m.eventf("root LP: dual simplex, %d iterations, %.2fs", lp.Iterations, lp.Time.Seconds())
	}
}

func (m *monitor) EndedCutRound(r search.CutRound) {
	if m.listening() {
		m.eventf("cut round %d: %d added, %d in the LP, %d fractional%s", r.Number, r.Added, r.InLP, r.Fractional, m.newCuts())
	}
}

// newCuts lists, for a verbose log, each separator's cuts since the last call.
func (m *monitor) newCuts() string {
	if !m.verbose() {
		return ""
	}
	if m.cutsLogged == nil {
		m.cutsLogged = map[string]int64{}
	}
	var list strings.Builder
	for _, separator := range cuts.Separators() {
		name := separator.Name()
		found := m.solver.Stats.Timer(name).Found
		if found > m.cutsLogged[name] {
			fmt.Fprintf(&list, "; %s %d", name, found-m.cutsLogged[name])
		}
		m.cutsLogged[name] = found
	}
	return list.String()
}

func (m *monitor) RanRootHeuristic(name string, took time.Duration) {
	if m.verbose() {
		m.eventf("  %s: ran for %.2fs", name, took.Seconds())
	}
}

func (m *monitor) RanFirstOrder(relativeError float64) {
	m.eventf("first-order method: error %.1e", relativeError)
}

func (m *monitor) Restarting(reason string) {
	m.eventf("restart %d: %s", m.solver.History.Restarts, reason)
}

func (m *monitor) enteringTree() {
	s := m.solver
	if s.options.Cluster == nil && s.options.Threads > 1 {
		m.eventf("tree search, on up to %d threads", s.options.Threads)
	} else {
		m.Note("tree search")
	}
}
