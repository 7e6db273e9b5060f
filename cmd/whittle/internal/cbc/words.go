package cbc

import (
	"os"
	"slices"
	"strings"
	"unicode"
)

// A word is written as CBC lists it: what is in parentheses may be cut short or left out.
type word struct {
	spelling string
	kind     kind
	run      func(s *session, value string) error
}

type kind int

const (
	parameter kind = iota // takes a value, and only changes the settings
	action                // takes none, and does no more than that
	file                  // takes a file's name
	solving               // solves the model
	ending                // ends the command line
)

func (k kind) takesValue() bool { return k == parameter || k == file }

// decisive reports whether a word of this kind shows that a command line is CBC's.
func (k kind) decisive() bool { return k == solving || k == ending }

func words() []word { return slices.Concat(actionWords(), parameterWords(), unmetWords()) }

func fullName(spelling string) string {
	return strings.TrimSuffix(strings.Replace(spelling, "(", "", 1), ")")
}

// matches reports whether text is spelling, perhaps cut short, in any letter case.
func matches(spelling, text string) bool {
	shortest, _, _ := strings.Cut(spelling, "(")
	if len(text) < len(shortest) || !strings.EqualFold(text[:len(shortest)], shortest) {
		return false
	}
	full := fullName(spelling)
	return len(text) <= len(full) && strings.EqualFold(text, full[:len(text)])
}

// find returns the word that arg names, with or without dashes, and the value after its "=".
func find(known []word, arg string) (found *word, value string, hasValue bool) {
	name, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	for k := range known {
		if matches(known[k].spelling, name) {
			return &known[k], value, hasValue
		}
	}
	return nil, "", false
}

// Recognizes reports whether args, which do not start with one of Whittle's
// commands, are meant for CBC rather than mistyped.
func Recognizes(args []string) bool {
	known := actionWords()
	for _, arg := range args {
		if found, _, _ := find(known, arg); found != nil && found.kind.decisive() && !strings.HasPrefix(arg, "--") {
			if strings.HasPrefix(arg, "-") || looksLikeFile(args[0]) {
				return true
			}
		}
	}
	return false
}

func looksLikeFile(arg string) bool {
	_, err := os.Stat(arg)
	return err == nil || !strings.HasPrefix(arg, "-") && strings.ContainsFunc(arg, func(r rune) bool { return !unicode.IsLetter(r) })
}
