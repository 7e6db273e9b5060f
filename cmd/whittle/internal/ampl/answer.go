package ampl

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// Answer is what a .sol file says.
type Answer struct {
	Model  *mip.Model
	Extras miplib.NLExtras
	Result *bnb.Result
	// Objective is the one that was optimised, from 1, or 0 for none.
	Objective int
	// ReducedCosts asks for them in the suffix rc.
	ReducedCosts bool
}

// ending is a status in words, with its result code if there is a solution and if there is none.
// Callers go by the hundreds: solved, infeasible, unbounded, limit and failure.
type ending struct {
	words         string
	with, without int
}

func endingOf(status mip.Status) ending {
	return cmp.Or(map[mip.Status]ending{
		mip.Optimal:          {"optimal solution", 0, 500},
		mip.Infeasible:       {"infeasible problem", 200, 200},
		mip.Unbounded:        {"unbounded problem", 300, 300},
		mip.Interrupted:      {"interrupted", 401, 471},
		mip.TimeLimit:        {"time limit", 402, 472},
		mip.NodeLimit:        {"node limit", 404, 474},
		mip.ObjectiveLimit:   {"objective cutoff", 405, 475},
		mip.SolutionLimit:    {"solution limit", 408, 478},
		mip.WorkLimit:        {"work limit", 409, 479},
		mip.MemoryLimit:      {"memory limit", 410, 480},
		mip.NumericalTrouble: {"numerical trouble", 550, 550},
	}[status], ending{"failure", 500, 500})
}

func (a Answer) code() int {
	if a.Result.Solution == nil {
		return endingOf(a.Result.Status).without
	}
	return endingOf(a.Result.Status).with
}

// message holds no blank line, which would end it. JuMP looks for "time limit, feasible solution".
func (a Answer) message() string {
	r := a.Result
	text := "Whittle: " + endingOf(r.Status).words
	switch {
	case r.Status == mip.Infeasible, r.Status == mip.Unbounded:
		return text
	case r.Solution == nil:
		text += ", no solution"
	case r.Status == mip.Optimal:
		text += fmt.Sprintf("; objective %.15g", r.Solution.Objective+0)
	default:
		text += fmt.Sprintf(", feasible solution; objective %.15g", r.Solution.Objective+0)
	}
	if r.Gap != 0 && !math.IsNaN(r.Bound) && !math.IsInf(r.Bound, 0) {
		text += fmt.Sprintf("; bound %.15g", r.Bound+0)
	}
	if r.Trouble != "" {
		text += "\n" + r.Trouble
	}
	return text + fmt.Sprintf("\n%d nodes, %d iterations", r.Nodes, r.LPIterations+r.IPMIterations)
}

// Encode writes the .sol file. It gives all values or none, and all duals or none, as JuMP requires.
func (a Answer) Encode(out io.Writer) error {
	w, solution := bufio.NewWriter(out), cmp.Or(a.Result.Solution, &mip.Solution{})
	fmt.Fprintf(w, "%s\n\n", a.message())
	a.writeCounts(w, solution)
	for _, numbers := range [...][]float64{solution.Duals, solution.Values} {
		for _, value := range numbers {
			fmt.Fprintln(w, number(value))
		}
	}
	fmt.Fprintf(w, "objno %d %d\n", a.Objective-1, a.code())
	if a.ReducedCosts && len(solution.ReducedCosts) > 0 {
		// Real values for columns; their count; the name's length with a zero byte; no table of words.
		fmt.Fprintf(w, "suffix 4 %d 3 0 0\nrc\n", len(solution.ReducedCosts))
		for j, value := range solution.ReducedCosts {
			fmt.Fprintln(w, j, number(value))
		}
	}
	return w.Flush()
}

// writeCounts repeats the options of the .nl file, and says how many numbers follow.
func (a Answer) writeCounts(w io.Writer, solution *mip.Solution) {
	options, tolerance := a.Extras.Options, a.Extras.Tolerance
	if len(options) == 0 {
		options = []string{"1", "1", "0"} // no reader but AMPL does without them
	}
	count := len(options)
	if tolerance != "" {
		count += 2
	}
	fmt.Fprintf(w, "Options\n%d\n", count)
	for _, option := range options {
		fmt.Fprintln(w, option)
	}
	fmt.Fprintf(w, "%d\n%d\n%d\n%d\n", a.Model.NumRows(), len(solution.Duals), a.Model.NumCols(), len(solution.Values))
	if tolerance != "" {
		fmt.Fprintln(w, tolerance)
	}
}

// number is the shortest text that reads back as value, and never -0.
func number(value float64) string { return strconv.FormatFloat(value+0, 'g', -1, 64) }
