package miplib

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

func isBlank(r rune) bool { return r <= ' ' }

// skipBlanks returns text without the blanks at its start.
func skipBlanks(text []byte) []byte {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// trimBlanks returns text without the blanks at either end.
func trimBlanks(text []byte) []byte {
	for len(text) > 0 && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	return skipBlanks(text)
}

// cutFirst cuts trimmed text after its first word.
func cutFirst(text []byte) (first, after []byte) {
	at := bytes.IndexFunc(text, isBlank)
	if at < 0 {
		return text, nil
	}
	return text[:at], skipBlanks(text[at:])
}

// cutLast cuts trimmed text before its last word. A name may hold blanks, and a number may not.
func cutLast(text []byte) (before, last []byte) {
	at := bytes.LastIndexFunc(text, isBlank)
	return bytes.TrimRightFunc(text[:at+1], isBlank), text[at+1:]
}

// is reports whether word is the given keyword, in any letter case.
func is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && startsWith(word, keyword)
}

// startsWith reports whether word starts with the lower-case keyword, in any letter case.
func startsWith(word []byte, keyword string) bool {
	if len(word) < len(keyword) {
		return false
	}
	for k := range len(keyword) {
		if lower(word[k]) != keyword[k] {
			return false
		}
	}
	return true
}

func lower(c byte) byte {
	if c-'A' < 26 {
		return c + 'a' - 'A'
	}
	return c
}

func opens(text []byte, prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c >= utf8.RuneSelf })
}

// toUTF8 takes text that is not valid UTF-8 to be Windows-1252.
func toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	decoded := make([]byte, 0, 2*len(text))
	for k := range len(text) {
		decoded = utf8.AppendRune(decoded, charmap.Windows1252.DecodeByte(text[k]))
	}
	return string(decoded)
}
