// Package cbc speaks the command line, the log and the solution file of the
// solver CBC, so that programs written to call CBC can call Whittle.
//
// A command line is a list of words that are carried out in order: parameters
// with their values, and actions. docs/python.md lists those that have an effect.
package cbc
