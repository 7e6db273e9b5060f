package miplib_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/whittle/whittle/miplib"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // a bytes.Buffer does not fail
	_ = w.Close()
	return packed.String()
}

// variants returns text as other editors and tools would have saved it.
func variants(t *testing.T, text string) map[string]string {
	encoded := func(e encoding.Encoding) string {
		out, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	return map[string]string{
		"BOM":             "\ufeff" + text,
		"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":    encoded(charmap.Windows1252),
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"blank lines":     "\n \n" + strings.ReplaceAll(text, "\n", "\n\t\n"),
		"trailing blanks": strings.ReplaceAll(text, "\n", " \t \n"),
		"no last newline": strings.TrimRight(text, "\n"),
		"Ctrl-Z":          text + "\x1a",
		"tabs":            regexp.MustCompile(`  +`).ReplaceAllString(text, "\t"),
		"keyword case":    regexp.MustCompile(`(?m)^[A-Z]{3,}$|^ [A-Z]{1,2} |'[A-Z]+'`).ReplaceAllStringFunc(text, strings.ToLower),
		"gzip":            gzipped(text),
		"xz":              string(packed(t, text, xzWriter)),
		"zstd":            string(packed(t, text, zstdWriter)),
		"pzstd":           "P*M\x18\x04\x00\x00\x00size" + string(packed(t, text, zstdWriter)),
		"UTF-16 in gzip":  gzipped(encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))),
		"gzip twice":      gzipped(gzipped(text)),
		"gzip in parts":   gzipped(text[:len(text)/2]) + gzipped(text[len(text)/2:]),
	}
}

// samples returns the awkward cases, and the files that other programs wrote.
func samples(t testing.TB) map[string]string {
	paths, err := filepath.Glob("testdata/*/*p*")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, path := range paths {
		if _, err := miplib.FormatOf(path); err == nil {
			texts[filepath.Base(path)] = readFile(t, path)
		}
	}
	return texts
}

func readFile(t testing.TB, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// TestVariants reads each variant a byte at a time, so that every line end falls between two reads.
func TestVariants(t *testing.T) {
	texts := samples(t)
	texts["accents.lp"] = "min\n café + 2 €\nst\n année: café + € >= 1\nend\n"
	texts["accents.mps"] = mps(" crème r 1\nBOUNDS\n UP b crème 1")
	for name, text := range texts {
		clean, _, cleanErr := decode(text)
		for kind, variant := range variants(t, text) {
			if kind == "tabs" && name == "names-with-spaces.mps" {
				continue // only its columns tell its fields apart
			}
			m, err := miplib.DecodeModel(t.Context(), iotest.OneByteReader(strings.NewReader(variant)), "m", miplib.ReadOptions{})
			if (err == nil) != (cleanErr == nil) || err == nil && describe(m) != describe(clean) {
				t.Errorf("%s, %s: got %v, %v", name, kind, m, err)
			}
		}
	}
}

func TestSecondThread(t *testing.T) {
	m, text := generated(t, 8000, miplib.FixedMPS)
	// The blank in a name stops the first reading early, with the second thread under way.
	packed := gzipped(strings.ReplaceAll(string(text), "obj", "o j"))
	options := miplib.ReadOptions{Threads: 2}
	got, err := miplib.DecodeModel(t.Context(), strings.NewReader(packed), "m", options)
	if err != nil || !slices.Equal(got.Cost, m.Cost) || !slices.Equal(got.Matrix.Index, m.Matrix.Index) {
		t.Fatal("the model differs:", err)
	}
	if _, err = miplib.DecodeModel(t.Context(), strings.NewReader(packed[:len(packed)-9]), "m", options); err == nil {
		t.Error("read an archive that is cut off")
	}
}

func TestBzip2(t *testing.T) {
	want, _, _ := decode(readFile(t, "testdata/cases/bound-types.mps"))
	got, _, err := decode(readFile(t, "testdata/bound-types.mps.bz2"))
	if err != nil || describe(got) != describe(want) {
		t.Fatalf("got %v, %v", got, err)
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	texts := samples(t)
	for _, text := range []string{texts["bound-types.mps"], texts["aliases.lp"], gzipped(texts["bound-types.mps"])} {
		for n := range len(strings.TrimRight(text, "\n")) {
			if _, _, err := decode(text[:n]); err == nil {
				t.Errorf("read %q", text[:n])
			}
		}
	}
}

// Damage must be named as such, even where it first shows as a fault in the text.
func TestDamagedArchive(t *testing.T) {
	_, text := generated(t, 2000, miplib.FreeMPS)
	for _, archive := range [][]byte{[]byte(gzipped(string(text))), packed(t, string(text), xzWriter), packed(t, string(text), zstdWriter)} {
		for at := 1000; at < len(archive); at += len(archive) / 7 {
			damaged := bytes.Clone(archive)
			damaged[at] ^= 0x55
			if _, _, err := decode(string(damaged)); err == nil || !strings.Contains(err.Error(), "the compressed file is") {
				t.Errorf("%.4q, byte %d: %v", archive, at, err)
			}
		}
	}
}

func TestDamagedChecksum(t *testing.T) {
	packed := []byte(gzipped(mps("")))
	packed[len(packed)-5]++
	if _, _, err := decode(string(packed)); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Fatal(err)
	}
}
