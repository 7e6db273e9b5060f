package compression

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// maxPadding soon ends a file of endless zeros.
const maxPadding = 1 << 25

// gzipMembers reads the members of a gzip file in turn. Like gzip itself it passes
// over zero bytes after a member, with which tapes and some downloads fill a block.
type gzipMembers struct {
	in     *bufio.Reader
	member *gzip.Reader
	// padding counts the zero bytes passed over.
	padding int
	err     error
}

func newGzipMembers(in *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(in)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipMembers{in: in, member: member}, nil
}

func (g *gzipMembers) Read(p []byte) (n int, err error) {
	for n == 0 && g.err == nil && len(p) > 0 {
		if n, g.err = g.member.Read(p); errors.Is(g.err, io.EOF) {
			g.err = g.nextMember()
		}
	}
	return n, g.err
}

// nextMember returns io.EOF if there is none.
func (g *gzipMembers) nextMember() error {
	for ; g.padding <= maxPadding; g.padding++ {
		next, err := g.in.Peek(1)
		if err != nil {
			return err
		}
		if next[0] != 0 {
			err = g.member.Reset(g.in)
			g.member.Multistream(false)
			return err
		}
		_, _ = g.in.Discard(1) // the byte is in the buffer
	}
	return fmt.Errorf("its zero bytes pass the limit of %d MiB", maxPadding>>20)
}
