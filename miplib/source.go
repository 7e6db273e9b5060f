package miplib

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
)

// fromFile opens the named file for decode.
func fromFile[T any](path string, decode func(io.Reader) (T, error)) (T, error) {
	file, err := os.Open(path)
	if err != nil {
		var none T
		return none, &Error{File: path, Err: withoutPath(err)}
	}
	defer file.Close()
	return decode(file)
}

// withoutPath drops the file's name from a system error, since an [Error] has it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// source is an input that heeds a context, and can be read twice: by seeking,
// or else by keeping what was read.
type source struct {
	ctx    context.Context // lives for one call
	in     io.Reader
	seeker io.Seeker // nil for a stream
	start  int64

	keeping      bool
	room         int64 // how much more may be kept
	kept, replay [][]byte
	spare        []byte
}

func newSource(ctx context.Context, r io.Reader) *source {
	s := &source{ctx: ctx, in: r}
	if seeker, ok := r.(io.Seeker); ok {
		if start, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			s.seeker, s.start = seeker, start
		}
	}
	return s
}

// keep says whether rewind may yet be called.
func (s *source) keep(on bool) { s.keeping, s.kept, s.room = on && s.seeker == nil, nil, math.MaxInt64 }

// keepAtMost gives up the second reading of a stream that goes on for more than size bytes.
func (s *source) keepAtMost(size int64) { s.room = size }

// rewind goes back to the start, once.
func (s *source) rewind() error {
	if s.seeker != nil {
		_, err := s.seeker.Seek(s.start, io.SeekStart)
		return err
	}
	if !s.keeping {
		return errors.New("the stream was not kept")
	}
	s.replay = s.kept
	s.keep(false)
	return nil
}

func (s *source) Read(p []byte) (int, error) {
	switch {
	case s.ctx.Err() != nil:
		return 0, s.ctx.Err()
	case s.seeker != nil:
		n, err := s.in.Read(p)
		return n, withoutPath(err)
	case len(s.replay) > 0:
		n := copy(p, s.replay[0])
		if s.replay[0] = s.replay[0][n:]; len(s.replay[0]) == 0 {
			s.replay[0], s.replay = nil, s.replay[1:]
		}
		return n, nil
	}
	data, err := s.await(len(p))
	if s.room -= int64(len(data)); s.room < 0 {
		s.keep(false)
	}
	if s.keeping && len(data) > 0 {
		s.kept = append(s.kept, bytes.Clone(data))
	}
	return copy(p, data), withoutPath(err)
}

// await reads up to size bytes of a stream, which may be silent for ever. If the
// context ends first, the read is left behind with a buffer that is its alone.
func (s *source) await(size int) ([]byte, error) {
	s.spare = reserve(s.spare[:0], size)[:size]
	done := make(chan block, 1)
	go func(in io.Reader, buffer []byte) {
		n, err := in.Read(buffer)
		done <- block{buffer[:n], err}
	}(s.in, s.spare)
	select {
	case b := <-done:
		return b.data, b.err
	case <-s.ctx.Done():
		return nil, s.ctx.Err()
	}
}
