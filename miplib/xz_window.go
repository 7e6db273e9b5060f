package miplib

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"github.com/ulikunitz/xz/lzma"
)

// maxBlockHeader is the length of the longest header of an xz block.
const maxBlockHeader = 1024

var errWindow = fmt.Errorf("the compressed file needs a window above the limit of %d MiB; unpack it first", maxWindow>>20)

// xzGuard passes an xz file on, up to a block that asks for more than maxWindow:
// the decoder would allocate up to 4 GiB, and has no limit of its own. A block's
// header starts at a multiple of four bytes, and its checksum tells it from data.
type xzGuard struct {
	in      *bufio.Reader
	checked int // bytes that may be passed on
}

func (g *xzGuard) Read(p []byte) (int, error) {
	if g.checked == 0 {
		data, err := g.in.Peek(g.in.Size())
		if len(data) == 0 {
			return 0, err
		}
		end := len(data)
		if err == nil {
			end -= maxBlockHeader
		}
		for at := 0; at < end; at += 4 {
			if xzWindow(data[at:]) > maxWindow {
				return 0, errWindow
			}
		}
		g.checked = end
	}
	n, err := g.in.Read(p[:min(len(p), g.checked)])
	g.checked -= n
	return n, err
}

// xzWindow returns the window that a block's header at the start of data asks for, or 0 if there is none.
func xzWindow(data []byte) int64 {
	const moreFilters, lzma2 = 0x3f, "\x21\x01"
	length := 4 * int(data[0]) // without the checksum
	if length == 0 || length+4 > len(data) || data[1]&moreFilters != 0 ||
		crc32.ChecksumIEEE(data[:length]) != binary.LittleEndian.Uint32(data[length:]) {
		return 0
	}
	rest := data[2:length]
	for sizes := data[1] >> 6; sizes != 0; sizes &= sizes - 1 {
		_, n := binary.Uvarint(rest)
		rest = rest[max(n, 0):]
	}
	if !opens(rest, lzma2) || len(rest) == len(lzma2) {
		return 0
	}
	window, _ := lzma.DecodeDictCap(rest[len(lzma2)]) // the decoder refuses what this does
	return window
}
