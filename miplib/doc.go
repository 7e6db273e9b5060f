// Package miplib reads and writes models, solutions and instance sets as files.
//
// Models are fixed or free MPS, CPLEX LP, or AMPL's text .nl. On reading, the format, the
// compression (gzip, bzip2, xz, zstd) and the encoding (UTF-8, UTF-16,
// Windows-1252) are told from the content. On writing, the file's name chooses
// format and compression, and the file appears whole or not at all.
//
// A fault in a file is an [*Error] with the file, the line and the cause. Where
// solvers disagree on what a file means, docs/formats.md gives the rule followed.
package miplib
