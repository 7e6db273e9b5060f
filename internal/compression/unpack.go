package compression

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// packedBuffer is the size of one read from the disk.
	packedBuffer = 1 << 16
	// headLength reaches the mark of a tar archive.
	headLength = 262
	// maxNesting allows for a file that was packed again on download.
	maxNesting = 3
	// maxWindow bounds the memory that an archive's header may ask for. It is twice
	// what the highest levels of xz and zstd use.
	maxWindow = 1 << 28
)

// Unpack returns the text in r, decompressed and with ASCII as single bytes.
func Unpack(ctx context.Context, r io.Reader) (text io.Reader, packed bool, err error) {
	for depth := range maxNesting {
		in := bufio.NewReaderSize(r, packedBuffer)
		head, err := in.Peek(headLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, false, err
		}
		inner, err := decompressor(in, head)
		if err != nil {
			return nil, false, archiveError(err)
		}
		if inner == nil {
			text, err = decodeText(in, head)
			return text, depth > 0, err
		}
		r = archive{ctx, inner}
	}
	return nil, false, errors.New("the file is compressed too many times over")
}

// decompressor returns nil if head does not open an archive.
func decompressor(in *bufio.Reader, head []byte) (io.Reader, error) {
	switch {
	case opens(head, "\x1f\x8b"):
		return newGzipMembers(in)
	case opens(head, "BZh") && len(head) >= 10 && (opens(head[4:], "1AY&SY") || opens(head[4:], "\x17rE8P\x90")):
		return bzip2.NewReader(in), nil
	case opens(head, "\xfd7zXZ\x00"):
		return xz.NewReader(bufio.NewReader(&xzGuard{in: in}))
	case opens(head, "\x28\xb5\x2f\xfd"), opensSkippableFrame(head):
		// With a concurrency of 1 the decoder starts no goroutine and needs no Close.
		return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	return nil, nil
}

// opensSkippableFrame reports whether head has one of the 16 marks of a zstd frame to skip, as pzstd's files do.
func opensSkippableFrame(head []byte) bool {
	return len(head) > 0 && head[0]&0xf0 == 0x50 && opens(head[1:], "\x2a\x4d\x18")
}

// decodeText drops a byte-order mark and turns UTF-16 into UTF-8.
func decodeText(in *bufio.Reader, head []byte) (io.Reader, error) {
	utf16 := func(order unicode.Endianness) io.Reader {
		return transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
	}
	switch {
	case opens(head, "PK\x03\x04"):
		return nil, errors.New("this is a zip archive; unpack it first")
	case len(head) == headLength && bytes.HasSuffix(head, []byte("\x00ustar")):
		return nil, errors.New("this is a tar archive; unpack it first")
	case opens(head, "\xff\xfe\x00\x00"), opens(head, "\x00\x00\xfe\xff"):
		return nil, errors.New("the text is in UTF-32; save it as UTF-8")
	case opens(head, "\xef\xbb\xbf"):
		_, err := in.Discard(3)
		return in, err
	case opens(head, "\xff\xfe"), len(head) >= 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return utf16(unicode.LittleEndian), nil
	case opens(head, "\xfe\xff"), len(head) >= 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return utf16(unicode.BigEndian), nil
	}
	return in, nil
}

// archive says of a decompressor's errors where they come from.
type archive struct {
	ctx context.Context // lives for one call
	in  io.Reader
}

func (a archive) Read(p []byte) (int, error) {
	n, err := a.in.Read(p)
	switch {
	case a.ctx.Err() != nil:
		err = a.ctx.Err()
	case err != nil && !errors.Is(err, io.EOF):
		err = archiveError(err)
	}
	return n, err
}

var (
	// ErrDamaged is wrapped by the errors for an archive whose data or checksum is wrong.
	ErrDamaged = errors.New("the compressed file is damaged")
	errCutOff  = errors.New("the compressed file is cut off")
)

func archiveError(err error) error {
	switch {
	case errors.Is(err, ErrDamaged), errors.Is(err, errCutOff), errors.Is(err, errFilter): // in an outer archive
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return errCutOff
	case errors.Is(err, errWindow), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return errWindow
	}
	return fmt.Errorf("%w: %w", ErrDamaged, err)
}

func opens(text []byte, mark string) bool { return bytes.HasPrefix(text, []byte(mark)) }
