package bench

import (
	"context"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/whittle/whittle/miplib"
)

// relaxationsFile holds the optima of a set's LP relaxations.
const relaxationsFile = "relaxations.solu"

// Instance is a model to run on.
type Instance struct {
	// Name is the model's folder and its name in the .solu file, as in "examples/brewery".
	Name, Path string
	Reference  miplib.Reference
	// ofRelaxation says that Reference is known to be about the LP relaxation, or was named by the user.
	ofRelaxation bool
}

// Collect returns the models in the given folders, lists and model files. Their
// answers come from the file solu, or if that is "", from the .solu files beside them.
func Collect(ctx context.Context, sources []string, solu string, mode Mode) ([]Instance, error) {
	var instances []Instance
	answers, seen := map[string]answerKey{}, map[string]string{}
	for _, source := range sources {
		paths, err := modelsIn(ctx, source)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			if path, err = filepath.Abs(path); err != nil {
				return nil, err
			}
			dir, name := filepath.Dir(path), miplib.InstanceName(path)
			if _, loaded := answers[dir]; !loaded {
				if answers[dir], err = readAnswers(ctx, dir, solu, mode); err != nil {
					return nil, err
				}
			}
			instance := answers[dir].instance(name)
			instance.Name, instance.Path = filepath.Base(dir)+"/"+name, path
			switch seen[instance.Name] {
			case path:
				continue
			case "":
				seen[instance.Name] = path
			default: // another file of the same name
				if seen[path] != "" {
					continue
				}
				instance.Name, seen[path] = path, path
			}
			instances = append(instances, instance)
		}
	}
	return instances, nil
}

// ReferenceOf returns what the .solu files beside a model say of it. The objective is NaN if they give none.
func ReferenceOf(ctx context.Context, path string) (miplib.Reference, error) {
	key, err := readAnswers(ctx, filepath.Dir(path), "", Solve)
	return key.instance(miplib.InstanceName(path)).Reference, err
}

func isModel(path string) bool {
	_, err := miplib.FormatOf(strings.TrimSuffix(strings.ToLower(path), ".bz2"))
	return err == nil
}

func modelsIn(ctx context.Context, source string) (paths []string, err error) {
	info, err := os.Stat(source)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		paths, err = filesIn(source, isModel)
	case isModel(source):
		paths = []string{source}
	default:
		paths, err = miplib.ReadList(ctx, source)
	}
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, &miplib.Error{File: source, Err: errors.New("it holds no model")}
	}
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil {
			return nil, &miplib.Error{File: source, Err: err}
		}
	}
	return paths, nil
}

func filesIn(dir string, wanted func(name string) bool) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var paths []string
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") && wanted(entry.Name()) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths, err
}

// answerKey holds the references of one folder.
type answerKey struct {
	references   map[string]miplib.Reference
	ofRelaxation bool
}

func (k answerKey) instance(name string) Instance {
	reference, listed := k.references[name]
	if !listed {
		reference.Objective = math.NaN()
	}
	return Instance{Reference: reference, ofRelaxation: k.ofRelaxation}
}

func readAnswers(ctx context.Context, dir, solu string, mode Mode) (answerKey, error) {
	key := answerKey{references: map[string]miplib.Reference{}, ofRelaxation: true}
	files := []string{solu}
	if solu == "" {
		all, err := filesIn(dir, func(name string) bool { return strings.EqualFold(filepath.Ext(name), ".solu") })
		if err != nil {
			return key, err
		}
		relaxations := filepath.Join(dir, relaxationsFile)
		if files = []string{relaxations}; mode != Relax || !slices.Contains(all, relaxations) {
			files = slices.DeleteFunc(all, func(path string) bool { return path == relaxations })
			key.ofRelaxation = false
		}
	}
	for _, file := range files {
		references, err := miplib.ReadSolu(ctx, file)
		if err != nil {
			return key, err
		}
		maps.Copy(key.references, references)
	}
	return key, nil
}
