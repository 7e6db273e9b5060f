package miplib

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/maphash"
	"math/bits"
	"unicode/utf8"
)

var errLongName = fmt.Errorf("a name is longer than the limit of %d bytes", maxNameLength)

// nameTable numbers names in the order of their arrival. It is a hash table
// with open addressing over one block of text, so a name costs no allocation.
// Make one with newNameTable.
type nameTable struct {
	text  []byte
	ends  []int // name k is text[ends[k]:ends[k+1]]
	slots []nameSlot
	shift uint // leaves as many bits as slots needs
	seed  maphash.Seed
}

// nameSlot is free while its key is 0. A name of up to eight bytes is its own
// key, so finding it touches no other memory. The key of a longer name is a
// hash whose low byte is 0, as the first byte of no name is.
type nameSlot struct {
	key   uint64
	index int32
}

// newNameTable returns a table that holds the expected number of names without growing.
func newNameTable(expected int) *nameTable {
	sizeBits := uint(bits.Len(uint(expected+expected/2) | 32))
	return &nameTable{ends: make([]int, 1, expected+1), slots: make([]nameSlot, 1<<sizeBits), shift: 64 - sizeBits, seed: maphash.MakeSeed()}
}

func (t *nameTable) len() int { return len(t.ends) - 1 }

func (t *nameTable) name(k int32) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

func (t *nameTable) key(name []byte) uint64 {
	if len(name) > 8 {
		return maphash.Bytes(t.seed, name)<<9 | 1<<8
	}
	if cap(name) < 8 {
		var padded [8]byte
		copy(padded[:], name)
		return binary.LittleEndian.Uint64(padded[:])
	}
	return binary.LittleEndian.Uint64(name[:8]) & (^uint64(0) >> (64 - 8*uint(len(name))))
}

func (t *nameTable) home(key uint64) int {
	const golden = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key, golden)
	return int((high ^ low) * golden >> (t.shift & 63))
}

// slot returns the slot that holds name, or else the free one where it belongs.
func (t *nameTable) slot(name []byte, key uint64) *nameSlot {
	for at := t.home(key); ; at = (at + 1) & (len(t.slots) - 1) {
		s := &t.slots[at]
		if s.key == 0 || s.key == key && (len(name) <= 8 || bytes.Equal(t.name(s.index), name)) {
			return s
		}
	}
}

// find returns the number of a name, or -1.
func (t *nameTable) find(name []byte) int32 {
	if s := t.slot(name, t.key(name)); s.key != 0 {
		return s.index
	}
	return -1
}

// add returns the number of a name that is not empty, and whether the name is new.
func (t *nameTable) add(name []byte) (index int32, isNew bool, err error) {
	key := t.key(name)
	s := t.slot(name, key)
	switch {
	case s.key != 0:
		return s.index, false, nil
	case len(name) > maxNameLength:
		return 0, false, errLongName
	case t.len() == maxCount:
		return 0, false, fmt.Errorf("there are more names than the limit of %d", maxCount)
	}
	index = int32(t.len())
	*s = nameSlot{key, index}
	t.text = append(reserve(t.text, len(name)), name...)
	t.ends = push(t.ends, len(t.text))
	if 3*t.len() > 2*len(t.slots) {
		t.grow()
	}
	return index, true, nil
}

// grow doubles the table. Homes are the hash's top bits, so it writes in order.
func (t *nameTable) grow() {
	old := t.slots
	t.slots, t.shift = make([]nameSlot, 2*len(old)), t.shift-1
	for _, s := range old {
		if s.key == 0 {
			continue
		}
		at := t.home(s.key)
		for t.slots[at].key != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		t.slots[at] = s
	}
}

// strings returns the names in UTF-8. They share one allocation.
func (t *nameTable) strings() ([]string, error) {
	text, names := string(t.text), make([]string, t.len())
	ascii := isASCII(t.text)
	for k := range names {
		names[k] = text[t.ends[k]:t.ends[k+1]]
		if ascii || utf8.ValidString(names[k]) {
			continue
		}
		names[k] = toUTF8(names[k])
		if _, isNew, err := t.add([]byte(names[k])); !isNew {
			return nil, cmp.Or(err, fmt.Errorf("the name %s is spelt both in UTF-8 and in Windows-1252; save the file in one encoding", names[k]))
		}
	}
	return names, nil
}

// unused adds and returns a name that is base, if need be with underscores after it.
func (t *nameTable) unused(base string) (string, error) {
	for name := base; ; name += "_" {
		if _, isNew, err := t.add([]byte(name)); isNew || err != nil {
			return name, err
		}
	}
}
