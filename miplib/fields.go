package miplib

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"
)

// maxFields is one more than a line of an MPS file has, so that an excess shows.
const maxFields = 7

// fields holds the parts of one line.
type fields [maxFields][]byte

// split cuts a line at its blanks: spaces, tabs and other control characters.
// It looks at eight bytes at a time, so the line must come from [lines].
func (f *fields) split(line []byte) [][]byte {
	const low, high = 0x7f7f7f7f7f7f7f7f, 0x8080808080808080
	padded := line[:len(line)+slack]
	count, start := 0, 0
	inField := uint64(0)
	for at := 0; at <= len(line); at += 8 {
		word := binary.LittleEndian.Uint64(padded[at:])
		// The top bit of each byte above ' '.
		filled := ((word&low + 0x5f5f5f5f5f5f5f5f) | word) & high
		if left := len(line) - at; left < 8 {
			filled &= 1<<(8*uint(left)&63) - 1
		}
		edges := filled ^ (filled<<8 | inField)
		inField = filled >> 56
		for ; edges != 0; edges &= edges - 1 {
			place := at + bits.TrailingZeros64(edges)>>3
			if edges&-edges&filled != 0 {
				start = place
				continue
			}
			f[count] = padded[start:place]
			if count++; count == maxFields {
				return f[:]
			}
		}
	}
	return f[:count]
}

// splitFixed cuts a line at the columns of fixed MPS and leaves out the blank
// fields. It reports whether the gaps between the fields are blank.
func (f *fields) splitFixed(line []byte) ([][]byte, bool) {
	parts, ok := f.cutColumns(line, false)
	if !ok && utf8.Valid(line) {
		// An editor lines up characters, where a program lines up bytes.
		return f.cutColumns(line, true)
	}
	return parts, ok
}

func (f *fields) cutColumns(line []byte, byCharacter bool) ([][]byte, bool) {
	take := func(width int) []byte {
		n := min(width, len(line))
		if byCharacter {
			for n = 0; width > 0 && n < len(line); width-- {
				_, size := utf8.DecodeRune(line[n:])
				n += size
			}
		}
		part := line[:n]
		line = line[n:]
		return trimBlanks(part)
	}
	count := 0
	// The rest of a comment need not keep to the columns.
	inComment := func() bool { return slices.ContainsFunc(f[:count], func(part []byte) bool { return part[0] == '$' }) }
	for _, column := range [...]struct{ gap, width int }{{1, 2}, {1, 8}, {2, 8}, {2, 12}, {3, 8}, {2, 12}} {
		if len(take(column.gap)) > 0 {
			return f[:count], inComment()
		}
		if part := take(column.width); len(part) > 0 {
			f[count] = part
			count++
		}
	}
	// Columns 73 to 80 once numbered the cards.
	return f[:count], len(take(11)) == 0 || inComment()
}
