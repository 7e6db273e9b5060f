package compression

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/ulikunitz/xz/lzma"
)

// maxBlockHeader is the length of the longest header of an xz block.
const maxBlockHeader = 1024

var errWindow = fmt.Errorf("the compressed file needs a window above the limit of %d MiB; unpack it first", maxWindow>>20)

var errFilter = errors.New("the xz file uses a filter that is not supported")

// xzGuard passes an xz file on, up to a block that asks for more than maxWindow:
// the decoder would allocate up to 4 GiB, and has no limit of its own. It also names
// a filter that the decoder lacks, which would pass for damage. A block's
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
			if err := checkFilters(blockFilters(data[at:])); err != nil {
				return 0, err
			}
		}
		g.checked = end
	}
	n, err := g.in.Read(p[:min(len(p), g.checked)])
	g.checked -= n
	return n, err
}

// blockFilters returns the list of filters in a block's header at the start of data, or nil if there is none.
func blockFilters(data []byte) []byte {
	const reservedFlags = 0x3c
	length := 4 * int(data[0]) // without the checksum
	// The stream's own header and its index have checksums too, but are shorter or start with 0.
	if length < 8 || length+4 > len(data) || data[1]&reservedFlags != 0 ||
		crc32.ChecksumIEEE(data[:length]) != binary.LittleEndian.Uint32(data[length:]) {
		return nil
	}
	rest := data[2:length]
	for sizes := data[1] >> 6; sizes != 0; sizes &= sizes - 1 {
		_, n := binary.Uvarint(rest)
		rest = rest[max(n, 0):]
	}
	return rest
}

// checkFilters looks at the first filter, since LZMA2 can only be the last.
func checkFilters(filters []byte) error {
	const delta, firstBCJ, lastBCJ, lzma2 = 0x03, 0x04, 0x0b, 0x21
	const advice = "unpack it with xz -d, or pack it with xz's defaults"
	switch {
	case len(filters) < 3:
	case filters[0] == delta:
		return fmt.Errorf("%w, delta; %s", errFilter, advice)
	case filters[0] >= firstBCJ && filters[0] <= lastBCJ:
		return fmt.Errorf("%w, BCJ (such as --x86); %s", errFilter, advice)
	case filters[0] == lzma2:
		// The decoder refuses what DecodeDictCap does.
		if window, _ := lzma.DecodeDictCap(filters[2]); window > maxWindow {
			return errWindow
		}
	}
	return nil
}
