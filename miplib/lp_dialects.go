package miplib

import (
	"bytes"
	"errors"
	"fmt"
)

// What some writers of LP do against its rules. Each habit is taken only where it can mean nothing else.

// skipBlockComment moves past the "/* note */" that starts rest, over any number of lines.
func (x *lexer) skipBlockComment() {
	line := x.in.number
	for x.rest = x.rest[len("/*"):]; ; x.rest = x.in.text {
		if _, after, closed := bytes.Cut(x.rest, []byte("*/")); closed {
			x.rest = after
			return
		}
		if x.in.partial {
			x.in.slide(min(len(x.rest), 1)) // the star may end this piece
		} else {
			x.in.next()
			x.startsLine = true
		}
		if x.in.text == nil {
			x.fail(&Error{File: x.in.file, Line: line, Err: errors.New("the comment that /* opens is not closed by */")})
			return
		}
	}
}

// pulpLabel makes a label of a word that ends in a colon, whatever signs it holds: PuLP writes "a_<=_3: a <= 3".
func (x *lexer) pulpLabel() bool {
	if x.section != lpSOS && x.indent() > 0 {
		return false
	}
	word, _ := cutFirst(x.rest[:min(len(x.rest), maxNameLength+len(": "))])
	name, isLabel := bytes.CutSuffix(word, []byte(":"))
	if !isLabel || len(name) == 0 || len(name) > maxNameLength || name[len(name)-1] == ':' || bytes.IndexByte(name, '\\') >= 0 {
		return false
	}
	if x.section == lpSOS && !x.isColumn(name) {
		return false
	}
	x.kind, x.text, x.rest = tokenLabel, name, x.rest[len(word):]
	return true
}

// colonInName is called at a label where a column should stand. In a file of PuLP's,
// which puts a blank after a label, it makes one name of a word such as load_08:00.
func (x *lexer) colonInName() {
	word := x.in.text[len(x.in.text)-x.fromEnd:]
	n := nameLength(word)
	for n+1 < len(word) && n <= maxNameLength && word[n] == ':' && nameLength(word[n+1:n+2]) > 0 {
		n += 1 + nameLength(word[n+1:])
	}
	if x.likePuLP && n > len(x.text) {
		x.kind, x.text, x.rest, x.spells = tokenName, word[:n], word[n:], lpNone
	}
}

// keywordInLine is called where a statement has ended. A keyword in the middle of a line
// counts there if "subject to" did so after the objective, as in "min x st x >= 2 end".
func (x *lexer) keywordInLine() {
	if x.kind != tokenName || x.startsLine || !x.runsOn && x.section > lpMaximize {
		return
	}
	section, rest := lpKeyword(x.text, x.rest)
	switch {
	case section <= lpMaximize, !x.runsOn && section != lpRows:
	case x.isColumn(x.text):
		x.fail(fmt.Errorf("%s is a column, but could as well open a section here; start each section on a line of its own", x.text))
	case x.section.isList() || !x.usedAsColumn(section):
		x.kind, x.section, x.rest, x.headerIndent = tokenKeyword, section, rest, x.indent()
		x.runsOn, x.couldBeTerm = true, false
	}
}

// withoutLazyLevel drops the 1, 2 or 3 that Gurobi writes after "Lazy Constraints".
func withoutLazyLevel(rest []byte) []byte {
	if level := skipBlanks(rest); len(level) > 0 && level[0]-'1' < 3 && endsLine(level[1:]) {
		return level[1:]
	}
	return rest
}

// lpSolveSigns is what a file has shown of lp_solve's own format, which has "max:" and ends each statement with a semicolon.
type lpSolveSigns struct {
	// hasHeading says that the objective opens as in CPLEX LP.
	hasHeading bool
	// semicolonLine is the line of a name in the objective that ends in one.
	semicolonLine int
}

// blameLPSolve returns fault, or an error that names the format if the file is lp_solve's.
func (r *lpReader) blameLPSolve(fault *Error) *Error {
	switch {
	case r.lpSolve.hasHeading:
	case r.lpSolve.semicolonLine > 0:
		return &Error{File: fault.File, Line: r.lpSolve.semicolonLine, Err: errLPSolve}
	case r.section > lpMaximize:
	case bytes.IndexByte(r.in.text, ';') >= 0, opens(skipBlanks(r.in.text), "//"):
		fault.Err = errLPSolve
	}
	return fault
}
