package miplib_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/whittle/whittle/miplib"
)

// endless repeats its text for ever, and counts.
type endless struct {
	text  string
	count int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, strings.Repeat(e.text, len(p)/len(e.text)+2)[e.count%len(e.text):])
	e.count += n
	return n, nil
}

func TestEndlessText(t *testing.T) {
	const rows, name, line, filler = "NAME\nROWS\n N ", "a name is longer", "the line is longer", "32 MiB of blanks, comments and repeats"
	wide := strings.Repeat(" ", 200)
	for _, test := range []struct{ start, repeated, want string }{
		{"", "x", "neither"}, {rows, "x", line}, {rows, " ", line}, {"min\n ", "x", name}, {"min\n ", "1", "a number is longer"},
		{"", " ", filler}, {"", wide + "\n", filler}, {"min\n ", " ", filler}, {"min\n \\", "x", filler},
		{"", "* a comment" + wide + "\n", filler}, {"", "\\ a comment" + wide + "\n", filler},
		{"min\n", "+ x" + wide, filler}, {mps(""), "a note" + wide + "\n", filler}, {lp(""), wide + "\n", filler},
		{strings.TrimSuffix(mps("BOUNDS"), "ENDATA\n"), " UP b x 1" + wide + "\n", filler},
	} {
		text := &endless{text: test.repeated}
		_, err := miplib.DecodeModel(t.Context(), io.MultiReader(strings.NewReader(test.start), text), "m", miplib.ReadOptions{})
		if err == nil || !strings.Contains(err.Error(), test.want) || text.count > 34<<20 {
			t.Errorf("%q, then %.12q: after %d bytes: %v", test.start, test.repeated, text.count, err)
		}
	}
	_, err := miplib.DecodeSolution(t.Context(), &endless{text: "# a comment" + wide + "\n"}, "s", smallModel(), miplib.ReadOptions{})
	if err == nil || !strings.Contains(err.Error(), filler) {
		t.Errorf("a solution: %v", err)
	}
	_, err = miplib.ReadSolu(t.Context(), writeTemporary(t, strings.Repeat("=inf= a\n", 1_000_001)))
	if err == nil || !strings.Contains(err.Error(), "more entries than the limit") {
		t.Errorf("a .solu file: %v", err)
	}
}

func TestMaxBytes(t *testing.T) {
	text := mps("")
	for _, file := range []string{text, gzipped(text)} {
		for limit, fits := range map[int]bool{len(text): true, len(text) - 1: false} {
			_, err := miplib.DecodeModel(t.Context(), strings.NewReader(file), "m", miplib.ReadOptions{MaxBytes: int64(limit)})
			if (err == nil) != fits {
				t.Errorf("a limit of %d for %d bytes: %v", limit, len(text), err)
			}
		}
	}
}

// The text that a model may take grows with the model.
func TestLongestNames(t *testing.T) {
	var text strings.Builder
	text.WriteString("min\n")
	for j := range 9000 {
		text.WriteString("+ " + strings.Repeat("x", 4094) + string(rune('Ā'+j%1000)) + strings.Repeat("\n", j%2))
		text.WriteString(" + y" + string(rune('一'+j)))
	}
	if m, _, err := decode(text.String() + "\nend"); err != nil || m.NumCols() != 10_000 || m.Cost[0] != 9 {
		t.Fatal(err)
	}
}

// A long line is read in pieces, whose ends fall on every part of a term in turn.
func TestLongLine(t *testing.T) {
	const terms, term = 150_000, "-2.5e+0x[-1]+3 y"
	for shift := range len(term) {
		comment := "\\" + strings.Repeat("a comment ", shift/15*300_000)
		m, _, err := decode("min " + strings.Repeat(" ", shift) + strings.Repeat(term, terms) + comment + "\nst\n r: y >= 1\nend")
		if err != nil || describe(m) != "min 0; -375000 x[-1] [0,+Inf]; 450000 y [0,+Inf] r:1; r [1,+Inf]" {
			t.Fatalf("shift %d: got %v, %v", shift, m, err)
		}
	}
	_, _, err := decode("\nmin " + strings.Repeat(term, terms) + " + 1,5 z\nend")
	if fault, ok := errors.AsType[*miplib.Error](err); !ok || fault.Line != 2 || !strings.HasSuffix(fault.Text, "+3 y + 1,5 z") {
		t.Error(err)
	}
}

func packed(t testing.TB, text string, packer func(io.Writer) (io.WriteCloser, error)) []byte {
	var archive bytes.Buffer
	w, err := packer(&archive)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	if err != nil || w.Close() != nil {
		t.Fatal("cannot pack:", err)
	}
	return archive.Bytes()
}

func xzWriter(w io.Writer) (io.WriteCloser, error) {
	return xz.WriterConfig{DictCap: 1 << 12}.NewWriter(w)
}

func zstdWriter(w io.Writer) (io.WriteCloser, error) {
	return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<12))
}

func TestHugeWindow(t *testing.T) {
	sound := packed(t, mps(""), xzWriter)
	greedy := bytes.Clone(sound)
	header := greedy[12:24]
	header[4] = 40 // 4 GiB
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	for name, archive := range map[string]string{
		"xz":           string(greedy),
		"xz, far down": string(sound) + strings.Repeat("\x00", 1<<16-1024-len(sound)-16) + string(greedy) + strings.Repeat("\x00", 1<<12),
		"zstd":         "\x28\xb5\x2f\xfd\x00\xa0\x09\x00\x00*", // 1 GiB
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := decode(archive)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "window above the limit") || used > 1<<26 {
			t.Errorf("%s: %d bytes and %v", name, used, err)
		}
	}
}

// silent ends a context when it is first read, and then blocks.
type silent struct {
	cancel  func()
	release chan struct{}
}

func (s silent) Read([]byte) (int, error) {
	s.cancel()
	<-s.release
	return 0, io.EOF
}

func TestCancelWhileBlocked(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	_, text := generated(t, 8000, miplib.FreeMPS)
	archive := gzipped(string(text))
	for _, start := range []string{"", string(text[:len(text)/2]), archive[:len(archive)/2]} {
		ctx, cancel := context.WithCancel(t.Context())
		stream := io.MultiReader(strings.NewReader(start), silent{cancel, release})
		if _, err := miplib.DecodeModel(ctx, stream, "m", miplib.ReadOptions{Threads: 2}); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d bytes: %v", len(start), err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := miplib.DecodeSolution(ctx, silent{cancel, release}, "s", smallModel(), miplib.ReadOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a solution: %v", err)
	}
}
