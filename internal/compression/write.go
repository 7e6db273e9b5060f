// Package compression reads and writes text files that may be compressed.
package compression

import (
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/whittle/whittle/internal/atomicfile"
)

// Write has encode write the named file, through the compressor that the name asks for. It appears whole or not at all.
func Write(path string, encode func(io.Writer) error) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		var (
			packer io.WriteCloser
			err    error
		)
		switch strings.ToLower(filepath.Ext(path)) {
		case ".gz":
			packer = gzip.NewWriter(w)
		case ".xz":
			packer, err = xz.NewWriter(w)
		case ".zst":
			packer, err = zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
		case ".bz2":
			err = errors.New("bzip2 is read but not written; use .gz, .xz or .zst")
		default:
			return encode(w)
		}
		if err != nil {
			return err
		}
		return errors.Join(encode(packer), packer.Close())
	})
}
