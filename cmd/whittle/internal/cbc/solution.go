package cbc

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
)

const (
	// standardOutput is CBC's name for it as a file.
	standardOutput = "stdout"
	// digits hides a float's last bits, so that 2.9999999999999996 reads as 3.
	digits = 15
	// Below this size, CBC's eight decimals would keep too few figures of an objective.
	smallObjective = 0.01
	// With fewer columns than this, CBC lists those that are 0 too.
	fewColumns = 50
)

func (s *session) writeSolution(path string) error {
	write := func(w io.Writer) error { return encodeSolution(w, s.last, s.printing) }
	if path == standardOutput {
		return write(s.log.out)
	}
	return atomicfile.Write(path, write)
}

// encodeSolution writes the status, then "index name value dual" for the rows and the columns that printing asks for.
func encodeSolution(out io.Writer, result *outcome, printing string) error {
	w := bufio.NewWriter(out)
	m, solution := result.model, result.solution
	if printing == "csv" {
		fmt.Fprintln(w, "name,solution")
		for j, value := range solution.Values {
			fmt.Fprintf(w, "%s,%s\n", m.ColName(j), numberText(value))
		}
		return w.Flush()
	}
	fmt.Fprintf(w, "%s - objective value %s\n", result.heading(), objectiveText(solution.Objective))
	margin := mip.Tolerances{}.OrDefaults().Feasibility
	line := func(k int, name string, value, lower, upper float64, duals []float64) {
		// Pyomo stops at the heading of an infeasible model; elsewhere the mark would confuse it.
		if result.status == mip.Infeasible && (value < lower-margin || value > upper+margin) {
			fmt.Fprint(w, "** ")
		}
		dual := 0.0
		if duals != nil {
			dual = duals[k]
		}
		fmt.Fprintf(w, "%7d %-8s %15s %23s\n", k, name, numberText(value), numberText(dual))
	}
	if printing == "all" || printing == "rows" {
		for i, activity := range m.Activities(solution.Values) {
			line(i, m.RowName(i), activity, m.RowLower[i], m.RowUpper[i], solution.Duals)
		}
	}
	for j, value := range solution.Values {
		if printing == "all" || (value != 0 || m.NumCols() < fewColumns) && (printing != "integer" || m.Integer[j]) {
			line(j, m.ColName(j), value, m.ColLower[j], m.ColUpper[j], solution.ReducedCosts)
		}
	}
	return w.Flush()
}

// heading is the status as the solution file words it. PuLP takes "Stopped on X -" for a solution.
func (o *outcome) heading() string {
	switch {
	case o.status == mip.Optimal:
		return "Optimal" + o.withinGap()
	case o.status == mip.Infeasible && o.searched && o.relaxationFeasible:
		return "Integer infeasible"
	case o.status == mip.Infeasible:
		return "Infeasible"
	case o.status == mip.Unbounded:
		return "Unbounded"
	}
	reason := "difficulties"
	switch o.status {
	case mip.TimeLimit:
		reason = "time"
	case mip.NodeLimit, mip.SolutionLimit:
		reason = "iterations"
	case mip.Interrupted:
		reason = "ctrl-c"
	}
	if !o.found {
		reason += " (no integer solution - continuous used)"
	}
	return "Stopped on " + reason
}

func (o *outcome) withinGap() string {
	tolerances := mip.Tolerances{}.OrDefaults()
	if o.searched && o.gap > roundOff && math.Abs(o.solution.Objective-o.bound) > tolerances.AbsoluteGap {
		return " (within gap tolerance)"
	}
	return ""
}

func numberText(v float64) string { return strconv.FormatFloat(v+0, 'g', digits, 64) }

func objectiveText(v float64) string {
	if v != 0 && math.Abs(v) < smallObjective {
		return numberText(v)
	}
	return strconv.FormatFloat(v+0, 'f', 8, 64)
}
