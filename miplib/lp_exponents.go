package miplib

import (
	"bytes"
	"strings"
)

// By the rules of LP, 3e1 is 30 and 3e+2x is 300 x. With a column called e1 or e,
// the writer may have meant 3 e1 or 3 e + 2 x, which shows only at the end of the file.

// noteExponent is called at a number in a sum.
func (r *lpReader) noteExponent() {
	// In "3e1 x" the number can only be a coefficient.
	if next := skipBlanks(r.rest); !r.joined && len(next) > 0 && nameLength(next[:1]) > 0 || len(r.exponents) == maxNotedWords {
		return
	}
	if number := r.in.text[len(r.in.text)-r.fromEnd : len(r.in.text)-len(r.rest)]; bytes.ContainsAny(number, "eE") {
		r.exponents = append(r.exponents, r.currentWord())
	}
}

// judgeExponents warns of each noted word whose exponent starts a column's name.
func (r *lpReader) judgeExponents() {
	for _, word := range r.exponents {
		at := strings.IndexAny(word.text, "eE")
		name := []byte(word.text[at:])
		if name = name[:nameLength(name)]; r.isColumn(name) {
			r.in.warnAtf(word.line, "%s is read with an exponent, not as %s times the column %s; write a blank after a coefficient",
				excerpt([]byte(word.text)), excerpt([]byte(word.text[:at])), excerpt(name))
		}
	}
}
