package prover

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unicode"
)

const bufferSize = 1 << 16

// fact is a constraint of the certificate.
type fact struct {
	id int
	// assumed is nil, or has a bit for the depth of each branching that the fact rests on.
	assumed *big.Int
	// support is nil, or has a bit for each of the model's constraints that the fact rests on.
	support *big.Int
	// absurd is set for 0 ≥ 1, and equation for a row of the model with equal sides.
	absurd, equation bool
}

func (f *fact) assumes(depth int) bool { return f.assumed != nil && f.assumed.Bit(depth) == 1 }

func (f *fact) inherit(from *fact) {
	if from.assumed == nil {
		return
	}
	if f.assumed == nil {
		f.assumed = new(big.Int)
	}
	f.assumed.Or(f.assumed, from.assumed)
}

// absurdity is the statement 0 ≥ 1.
func absurdity() statement { return statement{newRow(nil, nil), 'G', one()} }

// certificate writes the derivations as the search makes them. They wait in a spool, since
// VIPR wants their number first, and with each the last one that cites it.
type certificate struct {
	problem *problem
	out     *bufio.Writer
	// lastUse has an entry for each constraint.
	lastUse []int
	// tracesSupport has each derived fact keep its support.
	tracesSupport bool
	line          []byte
	fractions     fractionWriter
	err           error
}

func newCertificate(p *problem, spool io.Writer) *certificate {
	return &certificate{problem: p, out: bufio.NewWriterSize(spool, bufferSize), lastUse: make([]int, len(p.statements))}
}

func (c *certificate) appendNumber(n int) {
	c.line = strconv.AppendInt(append(c.line, ' '), int64(n), 10)
}

func (c *certificate) appendTerms(r *row) {
	c.appendNumber(len(r.index))
	c.fractions.setDenominator(r.scale)
	for p, j := range r.index {
		c.appendNumber(int(j))
		c.line = c.fractions.append(append(c.line, ' '), &r.scaled[p])
	}
}

// startLine writes a constraint with this number.
func (c *certificate) startLine(id int, s statement) {
	c.line = strconv.AppendInt(append(c.line[:0], 'C'), int64(id), 10)
	c.line = append(append(c.line, ' ', s.sense, ' '), s.side.RatString()...)
	if s.row == c.problem.objective {
		c.line = append(c.line, " OBJ"...)
	} else {
		c.appendTerms(s.row)
	}
}

func (c *certificate) begin(s statement, reason string) *fact {
	f := &fact{id: len(c.lastUse), absurd: len(s.row.index) == 0 && s.sense == 'G' && s.side.Sign() > 0}
	c.lastUse = append(c.lastUse, f.id)
	c.startLine(f.id, s)
	c.line = append(append(c.line, " { "...), reason...)
	return f
}

func (c *certificate) cite(in, premise *fact) {
	c.lastUse[premise.id] = in.id
	c.appendNumber(premise.id)
	if !c.tracesSupport {
		return
	}
	if in.support == nil {
		in.support = new(big.Int)
	}
	if premise.id < len(c.problem.statements) {
		in.support.SetBit(in.support, premise.id, 1)
	} else if premise.support != nil {
		in.support.Or(in.support, premise.support)
	}
}

func (c *certificate) end(f *fact) *fact {
	if _, err := c.out.Write(append(c.line, " }\n"...)); err != nil && c.err == nil {
		c.err = err
	}
	return f
}

// assume opens a branch. A split that is closed before any other step needs no depth, and has 0.
func (c *certificate) assume(s statement, depth int) *fact {
	f := c.begin(s, "asm")
	f.assumed = new(big.Int).SetBit(new(big.Int), depth, 1)
	return c.end(f)
}

// cutOff states that the objective is no worse than a solution's.
func (c *certificate) cutOff(objective *big.Rat) *fact {
	return c.end(c.begin(statement{c.problem.objective, 'L', objective}, "sol"))
}

// derive states what a sum shows: its lower bound, or with the sense L the same negated. The reason is "lin", or "rnd" to round the side.
func (c *certificate) derive(s statement, reason string, sum *combination) *fact {
	f := c.begin(s, reason)
	c.appendNumber(len(sum.premises))
	c.fractions.setDenominator(sum.denominator)
	for k := range sum.premises {
		p := &sum.premises[k]
		if s.sense == 'L' {
			p.weight.Neg(&p.weight)
		}
		c.cite(f, p.fact)
		c.line = c.fractions.append(append(c.line, ' '), &p.weight)
		f.inherit(p.fact)
	}
	return c.end(f)
}

// branch is one side of a split: its assumption, and what has been shown under that.
type branch struct{ assumption, conclusion *fact }

// join states what both sides of the split at a depth have shown.
func (c *certificate) join(s statement, depth int, branches [2]branch) *fact {
	f := c.begin(s, "uns")
	for _, b := range branches {
		c.cite(f, b.conclusion)
		c.cite(f, b.assumption)
		f.inherit(b.conclusion)
	}
	if f.assumed != nil {
		f.assumed.SetBit(f.assumed, depth, 0)
	}
	return c.end(f)
}

// encode writes the whole certificate of a claim.
func (c *certificate) encode(ctx context.Context, w io.Writer, spool io.ReadSeeker, claim *Claim) error {
	if err := errors.Join(c.err, c.out.Flush()); err != nil {
		return err
	}
	if _, err := spool.Seek(0, io.SeekStart); err != nil {
		return err
	}
	out, in := bufio.NewWriterSize(w, bufferSize), bufio.NewReaderSize(spool, bufferSize)
	c.encodeProblem(out)
	c.encodeClaim(out, claim)
	c.lastUse[len(c.lastUse)-1] = -1
	fmt.Fprintln(out, "DER", len(c.lastUse)-len(c.problem.statements))
	for id := len(c.problem.statements); id < len(c.lastUse) && ctx.Err() == nil; {
		text, err := in.ReadSlice('\n')
		if err == nil {
			c.line = append(c.line[:0], text[:len(text)-1]...)
			c.appendNumber(c.lastUse[id])
			text, id = append(c.line, '\n'), id+1
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
		if _, err := out.Write(text); err != nil {
			return err
		}
	}
	return errors.Join(ctx.Err(), out.Flush())
}

func (c *certificate) encodeProblem(out io.Writer) {
	p := c.problem
	fmt.Fprintf(out, "VER 1.1\nVAR %d\n", p.NumCols())
	for j := range p.NumCols() {
		fmt.Fprintln(out, token(p.ColName(j)))
	}
	fmt.Fprintln(out, "INT", p.NumIntegers())
	for j, integer := range p.Integer {
		if integer {
			fmt.Fprintln(out, j)
		}
	}
	c.line = c.line[:0]
	c.appendTerms(p.objective)
	fmt.Fprintf(out, "OBJ min\n%s\nCON %d %d\n", c.line[1:], len(p.statements), p.numBounds)
	for id, s := range p.statements {
		c.startLine(id, s)
		fmt.Fprintf(out, "%s\n", c.line)
	}
}

// token makes one word of a name. It must not open a comment.
func token(name string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r == '%' || unicode.IsSpace(r) {
			return '_'
		}
		return r
	}, name)
}

func (c *certificate) encodeClaim(out io.Writer, claim *Claim) {
	if claim.Values == nil {
		fmt.Fprint(out, "RTP infeas\nSOL 0\n")
		return
	}
	var terms []string
	for j, value := range claim.Values {
		if value != nil && value.Sign() != 0 {
			terms = append(terms, fmt.Sprint(" ", j, " ", value.RatString()))
		}
	}
	fmt.Fprintf(out, "RTP range %s %s\nSOL 1\nbest %d%s\n", claim.Bound.RatString(), claim.Objective.RatString(), len(terms), strings.Join(terms, ""))
}
