// Package vipr checks certificates in the format VIPR 1.1 (Cheung, Gleixner and Steffy, 2017), in exact
// arithmetic. It shares no code with the solver or the prover, so that their mistakes cannot be its own.
//
// Each number of a model is taken as the shortest decimal that reads back as the same float.
package vipr

import (
	"bufio"
	"context"
	"io"
	"math/big"

	"github.com/whittle/whittle/mip"
)

// Claim is what a certificate has proved of a model, in its own sense and with its constant.
type Claim struct {
	Infeasible bool
	// Objective is that of the best solution, and no solution beats Bound. Either may be nil.
	Objective, Bound *big.Rat
	// Values is that solution, with nil for 0.
	Values      []*big.Rat
	Derivations int
}

// checker reads a certificate once, from its first line to its last.
type checker struct {
	scanner
	model *model

	integer   []bool
	objective *form
	// better is the sense in which an objective is better than another.
	better sense
	// constraints has nil for those past their last use. expiring lists them by that.
	constraints []*constraint
	expiring    map[int][]int

	// goal is what the derivations must show, or nil for nothing. attained is the objective that a solution must reach, or nil.
	goal     *constraint
	attained *big.Rat
	best     []*big.Rat
	sum      sum
}

// Check returns what a certificate proves of the valid model m. An error of the certificate's is a [*Fault].
func Check(ctx context.Context, r io.Reader, m *mip.Model) (*Claim, error) {
	c := &checker{scanner: scanner{in: bufio.NewReaderSize(r, 1<<16), line: 1}, expiring: map[int][]int{}}
	c.model = newModel(m, &c.scanner)
	derivations := 0
	for _, section := range []func(){
		c.readVersion, c.readColumns, c.readObjective, func() { c.readConstraints(ctx) }, c.readClaim,
		func() { c.readSolutions(ctx) }, func() { derivations = c.readDerivations(ctx) },
	} {
		if section(); c.err != nil {
			return nil, c.err
		}
	}
	claim := &Claim{Infeasible: c.goal != nil && c.goal.form != c.objective, Derivations: derivations}
	if c.best != nil {
		claim.Values, claim.Objective = c.model.point(c.best), c.model.objectiveOf(c.objective.at(c.best))
	}
	if c.goal != nil && !claim.Infeasible {
		claim.Bound = c.model.objectiveOf(c.goal.side)
	}
	return claim, nil
}

// goesOn reports whether there is no error yet, and the context has not ended.
func (c *checker) goesOn(ctx context.Context) bool {
	if c.err == nil {
		c.err = ctx.Err()
	}
	return c.err == nil
}

func (c *checker) readVersion() {
	c.expect("VER")
	if version := string(c.word()); version != "1.0" && version != "1.1" {
		c.expected("the version 1.0 or 1.1")
	}
}

func (c *checker) readColumns() {
	c.expect("VAR")
	names := make([]string, c.model.NumCols())
	if count := c.count(); count != len(names) {
		c.reject("the certificate is of another model: it has %d columns, not %d", count, len(names))
	}
	for j := range names {
		names[j] = string(c.word())
	}
	c.model.matchColumns(names)
	c.expect("INT")
	c.integer = make([]bool, len(names))
	for range c.between("a count", 0, len(names)) {
		c.integer[c.between("a column", 0, len(names)-1)] = true
	}
	c.model.matchIntegers(c.integer)
}

func (c *checker) readObjective() {
	c.expect("OBJ")
	switch string(c.word()) {
	case "min":
		c.better = atMost
	case "max":
		c.better = atLeast
	default:
		c.expected(`"min" or "max"`)
	}
	if c.objective = c.readForm(len(c.integer)); c.err == nil {
		c.model.matchObjective(c.objective, c.better)
	}
}

// readConstraint reads a name, a sense, a side and terms.
func (c *checker) readConstraint() *constraint {
	read := &constraint{form: c.objective}
	c.word()
	switch string(c.word()) {
	case "L":
		read.sense = atMost
	case "G":
		read.sense = atLeast
	case "E":
	default:
		c.expected(`the sense "L", "E" or "G"`)
	}
	read.side = c.rational()
	if !c.takes("OBJ") {
		read.form = c.readForm(len(c.integer))
	}
	return read
}

func (c *checker) readConstraints(ctx context.Context) {
	c.expect("CON")
	count := c.count()
	c.count() // that of the bounds, which are constraints like any other
	for len(c.constraints) < count && c.goesOn(ctx) {
		read := c.readConstraint()
		if c.constraints = append(c.constraints, read); c.err == nil {
			c.model.matchConstraint(read)
		}
	}
	c.model.matchRest()
}

func (c *checker) readClaim() {
	c.expect("RTP")
	if c.takes("infeas") {
		c.goal = &constraint{form: &form{denominator: big.NewInt(1)}, sense: atLeast, side: big.NewRat(1, 1)}
		return
	}
	c.expect("range")
	var proved, attained *big.Rat
	if !c.takes("-inf") {
		proved = c.rational()
	}
	if !c.takes("inf") {
		attained = c.rational()
	}
	if c.better == atLeast {
		proved, attained = attained, proved
	}
	if c.attained = attained; proved != nil {
		c.goal = &constraint{form: c.objective, sense: -c.better, side: proved}
	}
}

func (c *checker) readSolutions(ctx context.Context) {
	c.expect("SOL")
	for left := c.count(); left > 0 && c.goesOn(ctx); left-- {
		x := c.readSolution()
		if c.best == nil || sense(c.objective.at(x).Cmp(c.objective.at(c.best))) == c.better {
			c.best = x
		}
	}
	switch {
	case c.attained != nil && (c.best == nil || sense(c.objective.at(c.best).Cmp(c.attained)) == -c.better):
		c.reject("no solution reaches the claimed objective %s", shown(c.attained))
	case c.best != nil && c.goal != nil && !c.goal.admits(c.goal.at(c.best)):
		c.reject("a solution contradicts the claim")
	}
}

func (c *checker) readSolution() []*big.Rat {
	c.word()
	x := make([]*big.Rat, len(c.integer))
	for range c.between("a count of values", 0, len(x)) {
		j := c.between("a column", 0, len(x)-1)
		if x[j] = c.rational(); c.integer[j] && !x[j].IsInt() {
			c.reject("the solution gives the integer column %s the value %s", c.model.name(j), shown(x[j]))
		}
	}
	for k, given := range c.constraints {
		if c.err == nil && !given.admits(given.at(x)) {
			c.reject("the solution violates constraint %d", k)
		}
	}
	return x
}

// shown returns a number for a message: exactly if that is short.
func shown(v *big.Rat) string {
	if text := v.RatString(); len(text) <= quoted {
		return text
	}
	return "about " + new(big.Float).SetRat(v).Text('g', 17)
}
