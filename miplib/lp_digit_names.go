package miplib

import (
	"errors"
	"fmt"
)

// A word such as 2x or 2030_build is a product by the rules of LP, but PuLP
// writes names that start with a digit as they are. A file is read with all such
// words as products first, and again with all as names if it turns out to mean that.

// errDigitNames accompanies an error that asks for the second reading.
var errDigitNames = errors.New("names that start with a digit need a second reading, which a long pipe does not allow")

// digitWord is a word that starts with a number, and its line.
type digitWord struct {
	text string
	line int
}

// parts returns the two factors that the word has as a product.
func (w digitWord) parts() (number, name string) {
	_, n := scanNumber([]byte(w.text), false)
	return w.text[:n], w.text[n:]
}

// digitWords is what a file has shown of the meaning of such words.
type digitWords struct {
	// first is the first product, and underscored the first whose name starts with an underscore.
	first, underscored digitWord
	// onlyInProducts counts the columns that have the flag onlyInProduct.
	onlyInProducts int
	// standsAlone says that the name in some product occurs by itself too.
	standsAlone bool
	// names lists the words that the second reading made columns of.
	names []digitWord
}

// currentWord returns the word that the current token, a number, starts.
func (r *lpReader) currentWord() digitWord {
	word := r.in.text[len(r.in.text)-r.fromEnd:]
	return digitWord{string(word[:len(word)-len(r.rest)+nameLength(r.rest)]), r.in.number}
}

// noteProduct is called at a number that is joined to a name.
func (r *lpReader) noteProduct() {
	if r.digits.first.line == 0 {
		r.digits.first = r.currentWord()
	}
	if r.rest[0] == '_' && r.digits.underscored.line == 0 {
		r.digits.underscored = r.currentWord()
	}
}

// noteUse records that column j occurs, in a product or by itself.
func (r *lpReader) noteUse(j int32, isNew, inProduct bool) {
	d := &r.digits
	switch flagged := r.given[j]&onlyInProduct != 0; {
	case inProduct && isNew:
		r.given[j] |= onlyInProduct
		d.onlyInProducts++
	case inProduct && !flagged:
		d.standsAlone = true
	case !inProduct && flagged:
		r.given[j] &^= onlyInProduct
		d.onlyInProducts--
		d.standsAlone = true
	}
}

// nameInPlaceOfProduct is the error for a word that stands where no product can.
func (r *lpReader) nameInPlaceOfProduct() error {
	return fmt.Errorf("%s can only be a name here; %w", excerpt([]byte(r.currentWord().text)), errDigitNames)
}

// judgeProducts ends the first reading.
func (r *lpReader) judgeProducts() error {
	d := &r.digits
	word := d.first
	if d.underscored.line > 0 {
		word = d.underscored
	}
	switch number, name := word.parts(); {
	case word.line == 0:
	case r.likePuLP && d.onlyInProducts > 0, !d.standsAlone && d.underscored.line > 0:
		return &Error{File: r.in.file, Line: word.line, Err: fmt.Errorf("%s seems to be a name; %w", word.text, errDigitNames)}
	case r.likePuLP, !d.standsAlone, d.underscored.line > 0:
		r.in.warnAtf(word.line, "%s is read as %s times the column %s, not as a name; write a blank after a coefficient", word.text, number, name)
	}
	return nil
}

// judgeDigitNames ends the second reading.
func (r *lpReader) judgeDigitNames() error {
	for k, word := range r.digits.names {
		number, name := word.parts()
		couldBeProduct := name != "" && r.isColumn([]byte(name))
		if couldBeProduct && !r.likePuLP {
			return &Error{File: r.in.file, Line: word.line, Text: excerpt([]byte(word.text)), Err: fmt.Errorf(
				"%s could be a name or %s times the column %s; put a blank after each coefficient, and give a bound none",
				word.text, number, name)}
		}
		if k == 0 || couldBeProduct {
			r.in.warnAtf(word.line, "%s is read as a name, not as %s times %s, and so is each word that starts with a number", word.text, number, name)
		}
	}
	return nil
}

func startsWithNumber(word []byte) bool {
	_, n := scanNumber(word, false)
	return n > 0
}
