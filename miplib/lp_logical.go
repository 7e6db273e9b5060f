package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

// indicator reads the row after an arrow. The terms pushed so far and condition are what stood before it.
func (r *lpReader) indicator(label int32, condition interval, keep bool) error {
	line, terms := r.in.number, r.takeTerms()
	if value := condition.lower; len(terms) != 1 || terms[0].Coef != 1 || value != condition.upper || value != 0 && value != 1 {
		return errors.New("an indicator must start with a binary column and its value, as in b = 1 -> x + y <= 3")
	}
	r.advance()
	sides, err := r.rowBody()
	if err == nil {
		err = r.checkRowEnd()
	}
	if err != nil {
		return err
	}
	then := mip.Row{Terms: r.takeTerms(), Lower: sides.lower, Upper: sides.upper}
	if !keep {
		return nil
	}
	if label >= 0 {
		then.Name = toUTF8(string(r.rows.name(label)))
	}
	return r.addIndicator(r.in, mip.Indicator{If: terms[0].Var, Value: int(condition.lower), Then: then}, line)
}

// takeTerms removes the terms pushed since the last row, and returns those that are not zero.
func (r *lpReader) takeTerms() (terms []mip.Term) {
	a := &r.byRow
	for p := int(a.Start[len(a.Start)-1]); p < len(a.Index); p++ {
		if a.Value[p] != 0 {
			terms = append(terms, mip.Var(a.Index[p]).Times(a.Value[p]))
		}
	}
	r.dropTerms()
	return terms
}

// setEntry reads "[label:] S1::", which opens a set, or the member "column[:weight]".
func (r *lpReader) setEntry() error {
	switch {
	case r.opensSet():
		return r.setHeading(nil)
	case r.kind == tokenLabel:
		return r.labelledSetEntry()
	case r.kind == tokenName && r.isColumn(r.text):
		if err := r.member(r.text, math.NaN()); err != nil {
			return err
		}
		r.advance()
		return nil
	case r.kind == tokenName:
		return fmt.Errorf("%s is no column; write a set as name: S1:: x:1 y:2", excerpt(r.text))
	case r.kind == tokenNumber && r.joined:
		return r.nameInPlaceOfProduct()
	}
	return errors.New("expected a set such as name: S1:: x:1 y:2")
}

// opensSet reports whether the current token is S1 or the like, with two colons after it.
func (r *lpReader) opensSet() bool {
	return r.kind == tokenLabel && isSetKind(r.text) && opens(skipBlanks(r.rest), ":")
}

func (r *lpReader) setHeading(name []byte) error {
	if err := r.openSet(r.in, r.text, name); err != nil {
		return err
	}
	r.rest = skipBlanks(r.rest)[len(":"):]
	r.advance()
	return nil
}

// labelledSetEntry reads on from a label, which is a set's name or a member's.
func (r *lpReader) labelledSetEntry() error {
	name := bytes.Clone(r.text)
	if r.advance(); r.opensSet() {
		return r.setHeading(name)
	}
	sign, _ := r.signs()
	if r.kind != tokenNumber || r.joined {
		return fmt.Errorf("expected a weight, S1:: or S2:: after %s", excerpt(name))
	}
	if err := r.member(name, sign*r.value); err != nil {
		return err
	}
	r.advance()
	return nil
}

func (r *lpReader) member(name []byte, weight float64) error {
	r.text = name
	j, isNew, err := r.namedColumn(false)
	if err != nil {
		return err
	}
	if isNew {
		r.in.warnf("the set's member %s is in no row, objective or bound so far; it is created", name)
	}
	return r.addMember(r.in, j, weight)
}
