package miplib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/whittle/whittle/mip"
)

// Reference is what a .solu file knows of an instance.
type Reference struct {
	// Status is mip.Optimal, mip.Infeasible, mip.Unbounded or mip.Unknown.
	Status mip.Status
	// Feasible says that a solution is known.
	Feasible bool
	// Objective is the optimum, or the best value known, or NaN.
	Objective float64
}

// ReadSolu reads a MIPLIB .solu file, which has the lines "=opt= name value",
// "=best= name value", and "=inf=", "=unbd=", "=feas=" or "=unkn=" with a name.
// It returns the references by name.
func ReadSolu(ctx context.Context, path string) (map[string]Reference, error) {
	references := map[string]Reference{}
	err := eachLine(ctx, path, func(text []byte) error {
		tag, rest := cutFirst(text)
		if is(tag, "=bestdual=") {
			return nil
		}
		name, reference, err := parseReference(strings.ToLower(string(tag)), rest)
		if err != nil {
			return err
		}
		if old, seen := references[name]; seen && (old.Status != reference.Status || cmp.Compare(old.Objective, reference.Objective) != 0) {
			return fmt.Errorf("%s is listed twice, with different answers", name)
		}
		references[name] = reference
		return nil
	})
	if err != nil {
		return nil, err
	}
	return references, nil
}

func parseReference(tag string, rest []byte) (name string, reference Reference, err error) {
	reference.Objective = math.NaN()
	switch tag {
	case "=opt=", "=best=":
		if reference.Feasible = true; tag == "=opt=" {
			reference.Status = mip.Optimal
		}
		var value []byte
		if rest, value = cutLast(rest); len(rest) == 0 {
			return "", reference, errors.New("expected a name and a value")
		}
		reference.Objective, err = parseFinite(value)
	case "=inf=":
		reference.Status = mip.Infeasible
	case "=unbd=":
		reference.Status, reference.Feasible = mip.Unbounded, true
	case "=feas=":
		reference.Feasible = true
	case "=unkn=":
	default:
		err = errors.New("expected =opt=, =best=, =inf=, =unbd=, =feas= or =unkn=")
	}
	if before, last := cutLast(rest); math.IsNaN(reference.Objective) && len(before) > 0 {
		if _, notNumber := parseNumber(last); notNumber == nil {
			rest = before // a value that the tag has no use for
		}
	}
	if err == nil && len(rest) == 0 {
		err = errors.New("expected a name")
	}
	return toUTF8(string(rest)), reference, err
}

// ReadList reads a list of model files, one a line, and returns their paths. A
// relative path counts from the list's folder. Lines that start with # are comments.
func ReadList(ctx context.Context, path string) ([]string, error) {
	var paths []string
	err := eachLine(ctx, path, func(text []byte) error {
		if len(text) > maxNameLength {
			return errLongName
		}
		entry := filepath.FromSlash(toUTF8(string(text)))
		if !filepath.IsAbs(entry) {
			entry = filepath.Join(filepath.Dir(path), entry)
		}
		paths = append(paths, entry)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return paths, nil
}

// InstanceName returns the name under which a .solu file lists the model at
// path: that of the file, without the extensions of format and compression.
func InstanceName(path string) string {
	name := filepath.Base(path)
	for _, extension := range [...]string{".gz", ".bz2", ".xz", ".zst", ".mps", ".lp", ".nl"} {
		if strings.EqualFold(filepath.Ext(name), extension) {
			name = name[:len(name)-len(extension)]
		}
	}
	return name
}

// eachLine calls visit with each trimmed line of a file, but for blank lines and # comments.
func eachLine(ctx context.Context, path string, visit func(text []byte) error) error {
	_, err := fromFile(path, func(r io.Reader) (*lines, error) {
		in, err := newLines(newSource(ctx, r), path, 0)
		if err != nil {
			return nil, err
		}
		entries := 0
		for text := in.nextText(); text != nil; text = in.nextText() {
			if text[0] == '#' {
				continue
			}
			if entries++; entries > maxListed {
				return nil, in.errorf("there are more entries than the limit of %d", maxListed)
			}
			if err := visit(text); err != nil {
				return nil, in.blameArchive(in.locate(err))
			}
		}
		return in, in.err
	})
	return err
}
