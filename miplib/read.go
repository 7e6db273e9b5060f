package miplib

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/whittle/whittle/mip"
)

// Format is a file format for models.
type Format int

// The formats.
const (
	// Auto tells the format from a file's content on reading, and from its name on writing.
	Auto Format = iota
	FreeMPS
	FixedMPS
	LP
	// NL is the text form of AMPL's .nl, for linear models.
	NL
)

// ReadOptions adjusts the reading of a file. The zero value is the default.
type ReadOptions struct {
	// Format forces a model's format. Auto reads MPS as free, then if that fails as fixed.
	Format Format
	// Threads, if above 1, lets a second thread decompress a model while the first parses it.
	Threads int
	// MaxBytes, if above 0, refuses a text that is longer once unpacked.
	MaxBytes int64
	// Partial makes the columns that a solution leaves out NaN, for unknown, in place of 0.
	Partial bool
	// Objective chooses among the objectives of a .nl file, from 1, or if negative none. At 0 several are refused.
	Objective int
	// Extras, if set, receives what a .nl file holds beside its model.
	Extras func(NLExtras)
	// Warn receives what was doubtful in a file that could be read all the same.
	Warn func(*Error)
}

// ReadModel reads the model in the named file. The names of STUB.nl are in STUB.row and STUB.col, if those exist.
func ReadModel(ctx context.Context, path string, options ReadOptions) (*mip.Model, error) {
	return fromFile(path, func(r io.Reader) (*mip.Model, error) { return decodeModel(ctx, r, path, path, options) })
}

// DecodeModel reads a model from r. Messages call the input name. If ctx ends
// while r is blocked, DecodeModel returns and leaves that one Read behind.
func DecodeModel(ctx context.Context, r io.Reader, name string, options ReadOptions) (*mip.Model, error) {
	return decodeModel(ctx, r, name, "", options)
}

// decodeModel is told the path of r, or "" if it must open no file beside it.
func decodeModel(ctx context.Context, r io.Reader, name, path string, options ReadOptions) (*mip.Model, error) {
	if options.Format < Auto || options.Format > NL {
		return nil, fmt.Errorf("there is no format %d", options.Format)
	}
	from := newSource(ctx, r)
	from.keep(options.Format == Auto || options.Format == LP)
	model, in, err := decodeAs(from, name, reading{format: options.Format, path: path}, options)
	if errors.Is(err, errDigitNames) && from.rewind() == nil {
		model, in, err = decodeAs(from, name, reading{format: LP, digitNames: true}, options)
	}
	if options.Format == Auto && errors.Is(err, errMaybeFixed) && from.rewind() == nil {
		fixedModel, fixedIn, fixedErr := decodeAs(from, name, reading{format: FixedMPS}, options)
		// The reading that got further is the one that the file's writer meant.
		if fixedErr == nil || ctx.Err() != nil || lineOf(fixedErr) > lineOf(err) {
			model, in, err = fixedModel, fixedIn, fixedErr
		}
	}
	if fault, ok := errors.AsType[*Error](err); ok {
		return nil, fault
	}
	if err == nil {
		in.report(options.Warn)
	}
	return model, err
}

// errMaybeFixed accompanies an error that a reading as fixed MPS might not meet.
var errMaybeFixed = errors.New("the file is not free MPS")

// reading is one way to read a model's text.
type reading struct {
	format Format
	// digitNames takes a word of an LP file such as 2030_build for a name.
	digitNames bool
	// path, unless empty, is where a .nl file's names are looked for.
	path string
}

func decodeAs(from *source, name string, as reading, options ReadOptions) (*mip.Model, *lines, error) {
	format := as.format
	in, err := newLines(from, name, options.MaxBytes)
	if err != nil {
		return nil, nil, err
	}
	if format == Auto {
		if format, err = sniffFormat(in); err != nil {
			return nil, nil, in.blameArchive(err)
		}
	}
	read := func(in *lines) (*mip.Model, error) { return readMPS(in, format == FixedMPS) }
	if format == LP {
		read = func(in *lines) (*mip.Model, error) { return readLP(in, as.digitNames) }
		from.keepAtMost(maxKeptLP)
	}
	if format == NL {
		read = func(in *lines) (*mip.Model, error) { return readNL(in, as.path, options) }
		from.keep(false)
	}
	if options.Threads > 1 && in.packed {
		ahead := overlap(in.in)
		defer ahead.stop()
		in.in = ahead
	}
	model, err := read(in)
	if err == nil {
		return model, in, nil
	}
	inLine := in.err == nil && in.text != nil
	if fault, ok := errors.AsType[*Error](err); ok && inLine && in.unended && in.start == in.end {
		fault.Err = fmt.Errorf("%w; the file ends in this line, and may be cut off", fault.Err)
	}
	if err = in.blameArchive(err); inLine && format != LP && format != NL {
		err = errors.Join(err, errMaybeFixed)
	}
	return nil, nil, err
}

func lineOf(err error) int {
	if fault, ok := errors.AsType[*Error](err); ok {
		return fault.Line
	}
	return 0
}

// sniffFormat tells the format from the first line that is not blank, and leaves that line unread.
func sniffFormat(in *lines) (Format, error) {
	in.inPieces = true
	var f fields
	for in.next() {
		words := f.split(in.text)
		if len(words) == 0 {
			continue
		}
		format := FreeMPS
		switch word := words[0]; {
		case word[0] == '\\' || startsWith(word, "min") || startsWith(word, "max"), opens(word, "/*"), opens(word, "//"):
			format = LP
		case opensNL(word):
			format = NL
		case word[0] == '<':
			return Auto, in.errorf("this is an HTML or XML page, not a model; a download may have failed")
		case word[0] != '*' && !is(word, "name") && !is(word, "rows") && !startsWith(word, "obj"):
			return Auto, in.errorf("this is neither an MPS file, which starts with NAME or ROWS, " +
				"nor an LP file, which starts with Minimize or Maximize, nor a .nl file, which starts with g")
		}
		in.back()
		return format, nil
	}
	if in.err != nil {
		return Auto, in.err
	}
	return Auto, &Error{File: in.file, Err: errors.New("the file is empty")}
}
