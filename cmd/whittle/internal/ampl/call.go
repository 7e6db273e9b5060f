package ampl

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Call is a command line of the protocol.
type Call struct {
	// Stub is the model's file, with or without ".nl".
	Stub string
	// AsCBC says that the caller takes the program for CBC.
	AsCBC bool
	// Probe says that the caller only asks whether the protocol is spoken.
	Probe bool
	// List asks for the list of options.
	List bool

	program string
	words   []string
}

// LookupEnv is os.LookupEnv, or stands in for it.
type LookupEnv func(name string) (value string, found bool)

// Recognize returns the call that args make, the program's name first, or false if they make none.
func Recognize(args []string, lookup LookupEnv) (Call, bool) {
	call := Call{program: args[0]}
	switch {
	case len(args) == 2 && args[1] == "-=":
		call.List = true
		return call, true
	case len(args) < 3:
		return call, false
	case args[2] == "-AMPL", args[2] == "-s" && strings.HasSuffix(args[1], ".nl"):
		call.Stub = args[1]
	case args[1] == "-s":
		call.Stub = args[2]
	default:
		return call, false
	}
	call.words = slices.DeleteFunc(slices.Clone(args[3:]), func(word string) bool { return word == "-AMPL" })
	call.Probe = slices.Equal(call.words, []string{"-stop"})
	// Pyomo's plug-in for CBC sets cbc_options for good. That for AMPL's solvers sets one of the others, if only to "".
	isSet := func(name string) bool { _, found := lookup(name + "_options"); return found }
	call.AsCBC = call.name() == "cbc" || isSet("cbc") && !isSet("whittle") && !isSet(call.name()) && !isSet(call.program)
	return call, true
}

func (c Call) name() string { return strings.TrimSuffix(filepath.Base(c.program), ".exe") }

// Files returns the paths of the model and of the answer. The model's may be that of a compressed file.
func Files(stub string) (model, answer string) {
	for _, extension := range [...]string{".nl", ".nl.gz", ".nl.bz2", ".nl.xz", ".nl.zst"} {
		if base, ok := strings.CutSuffix(stub, extension); ok {
			return stub, base + ".sol"
		}
	}
	return stub + ".nl", stub + ".sol"
}

// Flags turns the options of the environment, and then those of the command line, into flags of the form
// --NAME=VALUE, of which the last counts. It also returns the names of CBC's options that it has passed over.
func (c Call) Flags(options []Option, lookup LookupEnv) (flags, ignored []string, err error) {
	t := translator{options: options, asCBC: c.AsCBC}
	if c.AsCBC {
		t.flags = []string{"--gap=0", "--threads=1"} // CBC's defaults
	}
	for _, name := range slices.Compact([]string{"whittle_options", c.name() + "_options"}) {
		text, _ := lookup(name)
		words, err := splitWords(text)
		if err == nil {
			err = t.translate(words)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	err = t.translate(c.words)
	return t.flags, t.ignored, err
}

// splitWords cuts text at the blanks outside quotes, and drops the quotes.
func splitWords(text string) ([]string, error) {
	var (
		words []string
		word  strings.Builder
		quote rune
	)
	for _, c := range text + " " {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 || !unicode.IsSpace(c):
			word.WriteRune(c)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is not closed")
	}
	return words, nil
}
