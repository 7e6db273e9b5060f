// Package undo keeps the old values of an array's entries, so that going back costs what has changed.
package undo

// Entry is the value that an entry had at the mark.
type Entry[T any] struct {
	At  int32
	Old T
}

// Log holds each entry that has changed since the last mark, once. The zero Log has no mark, and wants nothing.
type Log[T any] struct {
	entries []Entry[T]
	logged  []bool
}

// Mark empties the log, for an array of n entries.
func (l *Log[T]) Mark(n int) {
	if len(l.logged) != n {
		l.logged, l.entries = make([]bool, n), l.entries[:0]
	}
	for _, e := range l.entries {
		l.logged[e.At] = false
	}
	l.entries = l.entries[:0]
}

// Wants reports whether entry j must be kept before it changes.
func (l *Log[T]) Wants(j int32) bool { return int(j) < len(l.logged) && !l.logged[j] }

// Keep notes the old value of an entry that the log wants.
func (l *Log[T]) Keep(j int32, old T) {
	l.logged[j] = true
	l.entries = append(l.entries, Entry[T]{j, old})
}

// Rewind returns the entries to put back, which are good until the next Keep, and starts again at the same mark.
func (l *Log[T]) Rewind() []Entry[T] {
	entries := l.entries
	l.Mark(len(l.logged))
	return entries
}
