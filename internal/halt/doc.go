// Package halt turns the end of a context into a solver status.
package halt
