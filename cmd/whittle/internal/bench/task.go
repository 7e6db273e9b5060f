package bench

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/miplib"
)

// task is one instance with one seed.
type task struct {
	*Settings
	Instance
	seed    uint64
	scratch string   // a folder of its own
	flags   []string // of the Whittle that runs it

	maximize bool
	// hasIntegers is true also if only logical constraints call for a search.
	hasIntegers bool
	logical     census.Logical
}

func (t *task) seedText() string { return strconv.FormatUint(t.seed, 10) }

func (t *task) limitText() string { return strconv.FormatFloat(t.TimeLimit, 'f', -1, 64) }

// prepare learns what judging needs to know of the model, and makes the copy that the solvers read.
func (b *Bench) prepare(ctx context.Context, t *task) error {
	if err := os.Mkdir(t.scratch, 0o700); err != nil {
		return err
	}
	type statsReport struct {
		Sense    string         `json:"sense"`
		Integers int            `json:"integers"`
		Logical  census.Logical `json:"logical"`
	}
	stats, err := decode[statsReport](execute(ctx, command{path: b.Judge, args: []string{"stats", "--json", "--quiet", t.Path}}))
	if err != nil {
		return err
	}
	isLinear := stats.Integers+stats.Logical.Total() == 0
	t.maximize, t.hasIntegers, t.logical = stats.Sense == "maximize", !isLinear && t.Mode != Relax, stats.Logical
	if t.Mode == Relax && !isLinear && !t.ofRelaxation {
		t.Reference = miplib.Reference{Objective: math.NaN()} // it is the answer to another question
	}
	// Not every solver reads packed files. If one gets a plain file all do, so that none pays for unpacking.
	plain := slices.ContainsFunc(b.Peers, func(peer Peer) bool { return !peer.isWhittle })
	switch {
	case t.Shuffle && plain:
		return b.convert(ctx, t, "shuffled.mps", "--shuffle", t.seedText())
	case t.Shuffle:
		return b.convert(ctx, t, "shuffled.mps.gz", "--shuffle", t.seedText())
	case plain:
		return b.unpack(ctx, t)
	default:
		return nil
	}
}

// convert points the task at a copy of its model that Whittle writes.
func (b *Bench) convert(ctx context.Context, t *task, name string, flags ...string) error {
	original := t.Path
	t.Path = filepath.Join(t.scratch, name)
	args := slices.Concat([]string{"convert", "--quiet"}, flags, []string{original, t.Path})
	return execute(ctx, command{path: b.Judge, args: args}).failure()
}

// unpack points the task at a plain copy of its model, if that is packed or in AMPL's format. Only gzip is
// unpacked here: the others need much memory, which would count toward each run's peak.
func (b *Bench) unpack(ctx context.Context, t *task) error {
	name := strings.ToLower(filepath.Base(t.Path))
	packing := filepath.Ext(name)
	if !slices.Contains([]string{".gz", ".bz2", ".xz", ".zst", ".nl"}, packing) {
		return nil
	}
	format := filepath.Ext(strings.TrimSuffix(name, packing))
	if packing == ".gz" && (format == ".mps" || format == ".lp") {
		plain := filepath.Join(t.scratch, "model"+format)
		err := gunzip(t.Path, plain)
		if !errors.Is(err, gzip.ErrHeader) { // Whittle reads a file whose name misleads.
			t.Path = plain
			return err
		}
	}
	return b.convert(ctx, t, "model.mps")
}

func gunzip(from, to string) error {
	packed, err := os.Open(from)
	if err != nil {
		return err
	}
	defer packed.Close()
	in, err := gzip.NewReader(packed)
	if err != nil {
		return err
	}
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Close())
}
