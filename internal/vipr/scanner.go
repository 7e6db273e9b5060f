package vipr

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
)

const (
	// maxWord limits a name, and so the digits of a number. The exact solution of a large LP has some ten thousands.
	maxWord = 1 << 18
	// maxExponent limits that of a decimal, and maxCount any count.
	maxExponent, maxCount = 10_000, 1<<31 - 1
	// quoted is how much of a word an error repeats.
	quoted = 40
)

// Fault is what is wrong with a certificate.
type Fault struct {
	Line int
	// Malformed is set if the text is no certificate. Otherwise it is one that does not hold, or not of this model.
	Malformed bool
	Cause     string
}

func (f *Fault) Error() string { return fmt.Sprintf("line %d: %s", f.Line, f.Cause) }

// scanner reads words. After its first error every call returns a zero value, so a caller need only look in its loops.
type scanner struct {
	in   *bufio.Reader
	line int
	// ended counts the line ends that have been read after the last word.
	ended int
	last  []byte
	// again has the next call return the last word once more.
	again bool
	err   error
}

func (s *scanner) fail(malformed bool, format string, args ...any) {
	if s.err == nil {
		s.err = &Fault{s.line, malformed, fmt.Sprintf(format, args...)}
	}
}

func (s *scanner) malformed(format string, args ...any) { s.fail(true, format, args...) }
func (s *scanner) reject(format string, args ...any)    { s.fail(false, format, args...) }

func (s *scanner) expected(what string) {
	if len(s.last) == 0 {
		s.malformed("the file ends before %s", what)
	} else {
		s.malformed("expected %s, not %q", what, s.last[:min(len(s.last), quoted)])
	}
}

// word returns the next one, which is empty at the end. A word that starts with % opens a comment.
func (s *scanner) word() []byte {
	if s.again {
		s.again = false
		return s.last
	}
	s.last = s.last[:0]
	for inComment := false; s.err == nil; {
		c, err := s.in.ReadByte()
		switch {
		case err != nil:
			if !errors.Is(err, io.EOF) {
				s.err = err
			}
			return s.last
		case c <= ' ':
			if c == '\n' {
				s.ended, inComment = s.ended+1, false
			}
			if len(s.last) > 0 {
				return s.last
			}
		case inComment || c == '%' && len(s.last) == 0:
			inComment = true
		case len(s.last) == maxWord:
			s.malformed("a word is longer than the limit of %d characters", maxWord)
		default:
			s.line, s.ended, s.last = s.line+s.ended, 0, append(s.last, c)
		}
	}
	return nil
}

// takes reads the next word if it is this one.
func (s *scanner) takes(word string) bool {
	taken := string(s.word()) == word
	s.again = !taken
	return taken
}

func (s *scanner) expect(word string) {
	if string(s.word()) != word {
		s.expected(strconv.Quote(word))
	}
}

// between reads an integer from least to most.
func (s *scanner) between(what string, least, most int) int {
	n, err := strconv.Atoi(string(s.word()))
	if err != nil || n < least || n > most {
		s.expected(fmt.Sprintf("%s from %d to %d", what, least, most))
		return 0
	}
	return n
}

func (s *scanner) count() int { return s.between("a count", 0, maxCount) }

// fraction reads a number into f, as 0 after an error.
func (s *scanner) fraction(f *fraction) {
	if !f.parse(s.word()) {
		s.expected("a fraction or a decimal")
		f.top.SetInt64(0)
		f.bottom.SetInt64(1)
	}
}

func (s *scanner) rational() *big.Rat {
	var f fraction
	s.fraction(&f)
	return new(big.Rat).SetFrac(&f.top, &f.bottom)
}
