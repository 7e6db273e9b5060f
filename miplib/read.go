package miplib

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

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
)

// ReadOptions adjusts the reading of a file. The zero value is the default.
type ReadOptions struct {
	// Format forces a model's format. Auto reads MPS as free, then if that fails as fixed.
	Format Format
	// Threads, if above 1, lets a second thread decompress a model while the first parses it.
	Threads int
	// Partial makes the columns that a solution leaves out NaN, for unknown, in place of 0.
	Partial bool
	// Warn receives what was doubtful in a file that could be read all the same.
	Warn func(*Error)
}

// ReadModel reads the model in the named file.
func ReadModel(ctx context.Context, path string, options ReadOptions) (*mip.Model, error) {
	return fromFile(path, func(r io.Reader) (*mip.Model, error) { return DecodeModel(ctx, r, path, options) })
}

// DecodeModel reads a model from r. Messages call the input name.
func DecodeModel(ctx context.Context, r io.Reader, name string, options ReadOptions) (*mip.Model, error) {
	input := newRewinder(r)
	model, in, err := decodeAs(ctx, input.first, name, options.Format, options.Threads)
	if options.Format == Auto && errors.Is(err, errMaybeFixed) {
		if again, rewindErr := input.again(); rewindErr == nil {
			fixedModel, fixedIn, fixedErr := decodeAs(ctx, again, name, FixedMPS, options.Threads)
			// The reading that got further is the one that the file's writer meant.
			if fixedErr == nil || ctx.Err() != nil || lineOf(fixedErr) > lineOf(err) {
				model, in, err = fixedModel, fixedIn, fixedErr
			}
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

func decodeAs(ctx context.Context, r io.Reader, name string, format Format, threads int) (*mip.Model, *lines, error) {
	in, err := newLines(ctx, r, name)
	if err != nil {
		return nil, nil, err
	}
	if threads > 1 && in.packed {
		ahead := overlap(in.in)
		defer ahead.stop()
		in.in = ahead
	}
	if format == Auto {
		if format, err = sniffFormat(in); err != nil {
			return nil, nil, err
		}
	}
	if format == LP {
		model, err := readLP(in)
		return model, in, err
	}
	model, err := readMPS(in, format == FixedMPS)
	if err != nil && in.err == nil && in.text != nil {
		err = errors.Join(err, errMaybeFixed)
	}
	return model, in, err
}

func lineOf(err error) int {
	if fault, ok := errors.AsType[*Error](err); ok {
		return fault.Line
	}
	return 0
}

// sniffFormat tells the format from the first line that is not blank, and leaves that line unread.
func sniffFormat(in *lines) (Format, error) {
	in.limit = maxLPLineLength
	var f fields
	for in.next() {
		words := f.split(in.text)
		if len(words) == 0 {
			continue
		}
		format := FreeMPS
		switch word := words[0]; {
		case word[0] == '\\' || startsWith(word, "min") || startsWith(word, "max"):
			format = LP
		case word[0] == '<':
			return Auto, in.errorf("this is an HTML or XML page, not a model; a download may have failed")
		case word[0] != '*' && !is(word, "name") && !is(word, "rows") && !startsWith(word, "obj"):
			return Auto, in.errorf("this is neither an MPS file, which starts with NAME or ROWS, " +
				"nor an LP file, which starts with Minimize or Maximize")
		}
		in.back()
		return format, nil
	}
	if in.err != nil {
		return Auto, in.err
	}
	return Auto, &Error{File: in.file, Err: errors.New("the file is empty")}
}

// fromFile opens the named file for decode.
func fromFile[T any](path string, decode func(io.Reader) (T, error)) (T, error) {
	file, err := os.Open(path)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		var none T
		return none, &Error{File: path, Err: err}
	}
	defer file.Close()
	return decode(file)
}

// rewinder lets an input be read twice: by seeking, or else by keeping what was read.
type rewinder struct {
	first io.Reader
	again func() (io.Reader, error)
}

func newRewinder(r io.Reader) rewinder {
	if seeker, ok := r.(io.Seeker); ok {
		if start, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			return rewinder{r, func() (io.Reader, error) {
				_, err := seeker.Seek(start, io.SeekStart)
				return r, err
			}}
		}
	}
	kept := new(bytes.Buffer)
	return rewinder{io.TeeReader(r, kept), func() (io.Reader, error) { return io.MultiReader(kept, r), nil }}
}
