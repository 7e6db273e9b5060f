package cbc

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	// protocolVersion is the CBC whose conventions Whittle follows. Pyomo chooses
	// signs by the first version number in the log, so it comes before Whittle's own.
	protocolVersion = "2.10.8"
	// progressInterval is the time between lines without a new incumbent.
	progressInterval = 2 * time.Second
)

// logger writes the log. Pyomo and others pick its lines apart by the place of
// each word, so their wording is a protocol. Objectives are in the model's own sense.
type logger struct {
	out     io.Writer
	started time.Time
}

func (l logger) printf(format string, args ...any) { fmt.Fprintf(l.out, format+"\n", args...) }

func (l logger) seconds() float64 { return time.Since(l.started).Seconds() }

func (l logger) banner(version string, args []string) {
	l.printf("This is Whittle, speaking the command line of CBC\nVersion: %s\nWhittle's own version: %s\n", protocolVersion, version)
	l.printf("command line - whittle %s (default strategy 1)", strings.Join(args, " "))
}

func (l logger) statistics(m *mip.Model) {
	costly, binaries := 0, 0
	for j, cost := range m.Cost {
		if cost != 0 {
			costly++
		}
		if m.Integer[j] && m.ColLower[j] == 0 && m.ColUpper[j] == 1 {
			binaries++
		}
	}
	l.printf("Problem has %d rows, %d columns (%d with objective) and %d elements", m.NumRows(), m.NumCols(), costly, m.NumNonzeros())
	if m.NumIntegers() > 0 {
		l.printf("Original problem has %d integers (%d of which binary)", m.NumIntegers(), binaries)
	}
	if m.NumLogical() > 0 {
		l.printf("Logical constraints: %d sets, %d indicators, %d semicontinuous columns", len(m.SOS), len(m.Indicators), len(m.Semicontinuous))
	}
}

// sense prints the one line from which Pyomo learns that it maximises.
func (l logger) sense(m *mip.Model) {
	if m.Sense == mip.Maximize {
		l.printf("CoinLpIO::readLp(): Maximization problem reformulated as minimization")
	}
}

func (l logger) result(o *outcome) {
	objective := o.solution.Objective
	if !o.searched && o.found {
		l.printf("Optimal - objective value %s", numberText(objective))
		l.printf("Optimal objective %s - %d iterations time %.3f", numberText(objective), o.iterations, l.seconds())
		return
	}
	hasBound := o.searched && o.status != mip.Infeasible && o.status != mip.Unbounded
	if hasBound {
		l.searchEnd(o)
	}
	l.printf("\nResult - %s\n", o.verdict())
	if o.found {
		l.printf("%-32s%s", "Objective value:", objectiveText(objective))
	} else if o.status != mip.Unbounded {
		l.printf("No feasible solution found")
	}
	if hasBound && (o.status != mip.Optimal || o.withinGap() != "") {
		label := "Lower bound:"
		if o.model.Sense == mip.Maximize {
			label = "Upper bound:"
		}
		l.printf("%-32s%s", label, logNumber(o.bound))
		if o.found {
			l.printf("%-32s%.6g", "Gap:", min(o.gap, endlessObjective))
		}
	}
	l.printf("%-32s%d\n%-32s%d", "Enumerated nodes:", o.nodes, "Total iterations:", o.iterations)
	l.printf("%-32s%.2f\n%-32s%.2f\n", "Time (CPU seconds):", l.seconds(), "Time (Wallclock seconds):", l.seconds())
}

func (l logger) searchEnd(o *outcome) {
	best := logNumber(o.model.Sense.Sign() * math.Inf(1))
	if o.found {
		best = logNumber(o.solution.Objective)
	}
	effort := fmt.Sprintf("took %d iterations and %d nodes (%.2f seconds)", o.iterations, o.nodes, l.seconds())
	if o.status != mip.Optimal {
		l.printf("Cbc0005I Partial search - best objective %s (best possible %s), %s", best, logNumber(o.bound), effort)
		return
	}
	l.nodes(o.nodes, 0, o.solution.Objective, o.bound)
	l.printf("Cbc0001I Search completed - best objective %s, %s", best, effort)
}

func (l logger) nodes(done, open int64, objective, bound float64) {
	l.printf("Cbc0010I After %d nodes, %d on tree, %s best solution, best possible %s (%.2f seconds)",
		done, open, logNumber(objective), logNumber(bound), l.seconds())
}

// totalTime gives the elapsed time for the processor's too.
func (l logger) totalTime() {
	l.printf("Total time (CPU seconds):       %.2f   (Wallclock seconds):       %.2[1]f", l.seconds())
}

// verdict is the status as the log words it.
func (o *outcome) verdict() string {
	switch {
	case o.status == mip.Optimal:
		return "Optimal solution found" + o.withinGap()
	case o.status == mip.Infeasible && o.searched:
		return "Problem proven infeasible"
	case o.status == mip.Infeasible:
		return "Linear relaxation infeasible"
	case o.status == mip.Unbounded:
		return "Linear relaxation unbounded"
	case o.status == mip.TimeLimit:
		return "Stopped on time limit"
	case o.status == mip.NodeLimit:
		return "Stopped on node limit"
	case o.status == mip.SolutionLimit:
		return "Stopped on solution limit"
	case o.status == mip.Interrupted:
		return "User ctrl-c"
	default:
		return "Stopped on numerical difficulties"
	}
}

// logNumber shows an infinite objective as CBC does.
func logNumber(v float64) string { return numberText(min(max(v, -endlessObjective), endlessObjective)) }

// progressLog prints a line for each incumbent, and now and then another.
type progressLog struct {
	logger
	quiet bool
	next  time.Time
}

func (l *progressLog) show(p bnb.Progress) {
	switch now := time.Now(); {
	case l.quiet:
	case p.Found != nil:
		l.printf("Cbc0012I Integer solution of %s found by %s after %d iterations and %d nodes (%.2f seconds)",
			logNumber(p.Objective), p.Source, p.LPIterations+p.IPMIterations, p.Nodes, l.seconds())
	case now.After(l.next):
		l.nodes(p.Nodes, p.Open, p.Objective, p.Bound)
		l.next = now.Add(progressInterval)
	}
}
