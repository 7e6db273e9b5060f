package saved

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Version is that of the format. Format 1 lacks some fields, whose zero values give its meaning.
const Version = 2

// Message is a value that is stored or sent. Its form is the line
// "whittle KIND VERSION", a gob stream, and the SHA-256 of both.
type Message interface{ kind() string }

func (*Search) kind() string    { return "checkpoint" }
func (*Job) kind() string       { return "job" }
func (*Subtree) kind() string   { return "subtree" }
func (*Incumbent) kind() string { return "incumbent" }
func (*Report) kind() string    { return "report" }

// Encode returns the bytes of m.
func Encode(m Message) ([]byte, error) {
	var data bytes.Buffer
	if err := Write(&data, m, nil); err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

// Write streams the bytes of m to w. Unless nodes is nil, m is a checkpoint with a tree, and they
// follow in its gob stream as further lists of the tree's nodes. So all of them are never held at once.
func Write(w io.Writer, m Message, nodes iter.Seq[Node]) error {
	digest := sha256.New()
	both := io.MultiWriter(w, digest)
	if _, err := fmt.Fprintf(both, "whittle %s %d\n", m.kind(), Version); err != nil {
		return err
	}
	encoder := gob.NewEncoder(both)
	if err := encoder.Encode(m); err != nil {
		return err
	}
	if err := writeNodes(encoder, nodes); err != nil {
		return err
	}
	_, err := w.Write(digest.Sum(nil))
	return err
}

func writeNodes(encoder *gob.Encoder, nodes iter.Seq[Node]) error {
	const listLength = 1024
	if nodes == nil {
		return nil
	}
	list := make([]Node, 0, listLength)
	for n := range nodes {
		if len(list) == listLength {
			if err := encoder.Encode(list); err != nil {
				return err
			}
			list = list[:0]
		}
		list = append(list, n)
	}
	return encoder.Encode(list)
}

// readNodes appends the lists that follow a checkpoint to its tree.
func readNodes(decoder *gob.Decoder, m Message) error {
	s, _ := m.(*Search)
	for s != nil && s.Stage != nil && s.Stage.Tree != nil {
		var list []Node
		if err := decoder.Decode(&list); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		s.Stage.Tree.Nodes = append(s.Stage.Tree.Nodes, list...)
	}
	return nil
}

// Decode fills m from what Encode or Write gave.
func Decode(data []byte, m Message) error {
	header, body, _ := bytes.Cut(data, []byte("\n"))
	version, isKind := bytes.CutPrefix(header, []byte("whittle "+m.kind()+" "))
	end := len(body) - sha256.Size
	switch {
	case !isKind:
		return fmt.Errorf("it is not a Whittle %s", m.kind())
	case end < 0 || sha256.Sum256(data[:len(data)-sha256.Size]) != [sha256.Size]byte(body[end:]):
		return errors.New("it is damaged or cut off: the checksum does not match")
	case string(version) != "1" && string(version) != fmt.Sprint(Version):
		return fmt.Errorf("it is of another version of Whittle: its format is %.20q, and this one reads up to %d", version, Version)
	}
	decoder := gob.NewDecoder(bytes.NewReader(body[:end]))
	err := decoder.Decode(m)
	if err == nil {
		err = readNodes(decoder, m)
	}
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

// Fingerprint digests all of a model but its names and the order of each column's entries.
func Fingerprint(m *mip.Model) [sha256.Size]byte {
	digest, buffer := sha256.New(), []byte(nil)
	put := func(values ...float64) {
		buffer = buffer[:0]
		for _, v := range values {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(v+0))
		}
		digest.Write(buffer)
	}
	put(m.Sense.Sign(), m.Offset, float64(m.NumRows()), float64(m.NumCols()))
	for j := range m.NumCols() {
		integer := 0.0
		if m.Integer[j] {
			integer = 1
		}
		put(integer, m.Cost[j], m.ColLower[j], m.ColUpper[j])
	}
	// Transposing sorts the entries.
	columns := sparse.Matrix(m.Matrix)
	rows := columns.Transpose(m.NumRows())
	for i := range m.NumRows() {
		index, value := rows.Line(i)
		put(m.RowLower[i], m.RowUpper[i], float64(len(index)))
		for p, j := range index {
			put(float64(j), value[p])
		}
	}
	digestLogical(m, put)
	return [sha256.Size]byte(digest.Sum(nil))
}

// digestLogical puts nothing for a linear model. Each constraint starts with a number for its kind.
func digestLogical(m *mip.Model, put func(...float64)) {
	for _, set := range m.SOS {
		put(float64(set.Order), float64(len(set.Members)))
		put(seq.Map(set.Members, func(v mip.Var) float64 { return float64(v) })...)
	}
	for _, c := range m.Indicators {
		put(3, float64(c.If), float64(c.Value), c.Then.Lower, c.Then.Upper, float64(len(c.Then.Terms)))
		for _, t := range c.Then.Terms {
			put(float64(t.Var), t.Coef)
		}
	}
	for _, c := range m.Semicontinuous {
		put(4, float64(c.Var), c.Lower, c.Upper)
	}
}
