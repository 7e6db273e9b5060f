package vipr

import (
	"context"
	"math/big"
	"slices"
)

// readDerivations checks every one, and returns their count.
func (c *checker) readDerivations(ctx context.Context) int {
	c.expect("DER")
	count, proved := c.count(), c.goal == nil
	for k := 0; k < count && c.goesOn(ctx); k++ {
		derived := c.readDerivation()
		proved = proved || c.err == nil && len(derived.assumptions) == 0 && derived.implies(c.goal)
	}
	if len(c.word()) > 0 {
		c.expected("the end of the file")
	}
	if !proved {
		c.reject("no derivation shows the claim without an assumption")
	}
	return count
}

func (c *checker) readDerivation() *constraint {
	claimed, id := c.readConstraint(), len(c.constraints)
	c.expect("{")
	switch reason := string(c.word()); reason {
	case "asm":
		claimed.assumptions = []int{id}
	case "lin", "rnd":
		c.checkSum(claimed, reason == "rnd")
	case "uns":
		c.checkSplit(claimed)
	case "sol":
		c.checkCutoff(claimed)
	default:
		c.expected(`the reason "asm", "lin", "rnd", "uns" or "sol"`)
	}
	c.expect("}")
	c.constraints = append(c.constraints, claimed)
	if last := c.between("the last use", -1, maxCount); last >= 0 {
		c.expiring[max(last, id)] = append(c.expiring[max(last, id)], id)
	}
	for _, k := range c.expiring[id] {
		c.constraints[k] = nil
	}
	delete(c.expiring, id)
	if c.ended == 0 {
		c.takes("global") // SCIP marks some lines so
	}
	return claimed
}

// readCited returns an earlier constraint and its number. After an error it is nil.
func (c *checker) readCited() (*constraint, int) {
	id := c.count()
	switch {
	case c.err != nil:
	case id >= len(c.constraints):
		c.reject("constraint %d does not come before this one", id)
	case c.constraints[id] == nil:
		c.reject("constraint %d is past its last use", id)
	default:
		return c.constraints[id], id
	}
	return nil, 0
}

func (c *checker) checkSum(claimed *constraint, rounds bool) {
	if c.takes("weak") || c.takes("incomplete") {
		c.reject("the derivation is %s; VIPR's viprcomp completes such a certificate", c.last)
	}
	c.sum.reset(len(c.integer))
	for left := c.count(); left > 0 && c.err == nil; left-- {
		if cited, id := c.readCited(); cited != nil {
			c.sum.read(&c.scanner, cited, id)
		}
	}
	if c.err != nil {
		return
	}
	derived := c.sum.total(&c.scanner)
	if rounds {
		c.round(derived)
	}
	claimed.assumptions = derived.assumptions
	switch {
	case c.err != nil || derived.implies(claimed):
	case derived.equals(claimed.form):
		c.reject("the sum has the side %s and the sense %c, which do not give the claim", shown(derived.side), "LEG"[derived.sense+1])
	default:
		c.reject("the sum's terms differ from the claim's, at column %s", c.model.name(firstDifference(derived.form, claimed.form)))
	}
}

func firstDifference(a, b *form) int {
	for k := range min(len(a.terms), len(b.terms)) {
		if s, t := a.terms[k], b.terms[k]; s.col != t.col || a.coef(s).Cmp(b.coef(t)) != 0 {
			return min(s.col, t.col)
		}
	}
	if len(a.terms) > len(b.terms) {
		return a.terms[len(b.terms)].col
	}
	return b.terms[len(a.terms)].col
}

func (c *checker) round(derived *constraint) {
	if !derived.isIntegral(c.integer) {
		c.reject("the sum cannot be rounded: it has a continuous column or a fractional coefficient")
	}
	derived.side = rounded(derived.side, derived.sense)
}

func (c *checker) checkSplit(claimed *constraint) {
	var branches [2]*constraint
	for k := range branches {
		conclusion, conclusionID := c.readCited()
		assumption, assumptionID := c.readCited()
		if c.err != nil {
			return
		}
		if !conclusion.implies(claimed) {
			c.reject("constraint %d does not give the claim", conclusionID)
		}
		for _, id := range conclusion.assumptions {
			if id != assumptionID {
				claimed.assumptions = append(claimed.assumptions, id)
			}
		}
		branches[k] = assumption
	}
	slices.Sort(claimed.assumptions)
	claimed.assumptions = slices.Compact(claimed.assumptions)
	down, up := branches[0], branches[1]
	if down.sense == atLeast {
		down, up = up, down
	}
	adjacent := down.side.IsInt() && new(big.Rat).Sub(up.side, down.side).Cmp(big.NewRat(1, 1)) == 0
	if down.sense != atMost || up.sense != atLeast || !adjacent || !down.equals(up.form) || !down.isIntegral(c.integer) {
		c.reject("the two assumptions do not cover all integer points")
	}
}

// checkCutoff lets a derivation leave out what is no better than the best solution. The claim holds there, as it does for that solution.
func (c *checker) checkCutoff(claimed *constraint) {
	if c.best == nil {
		c.reject("there is no solution to cut off by")
		return
	}
	cutoff := &constraint{form: c.objective, sense: c.better, side: c.objective.at(c.best)}
	if c.objective.isIntegral(c.integer) {
		cutoff.side.Add(cutoff.side, big.NewRat(int64(c.better), 1))
	}
	if c.err == nil && !cutoff.implies(claimed) {
		c.reject("the best solution gives only the cutoff %s", shown(cutoff.side))
	}
}
