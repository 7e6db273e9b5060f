package cache

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/whittle/whittle/miplib"
)

const (
	// Variable names the environment variable that moves the cache.
	Variable = "WHITTLE_CACHE"
	// extension follows a model's name, on a mirror and in the cache.
	extension     = ".mps.gz"
	maxNameLength = 200
)

// Cache is a folder of models. It need not exist yet.
type Cache struct{ Dir string }

// Open returns the user's cache.
func Open() (Cache, error) {
	if dir := os.Getenv(Variable); dir != "" {
		return Cache{dir}, nil
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return Cache{}, fmt.Errorf("there is no folder for the cache (%w); set %s", err, Variable)
	}
	return Cache{filepath.Join(dir, "whittle")}, nil
}

// IsName reports whether text could name a model, as against a file. Such a
// name is safe as one part of a path or a URL.
func IsName(text string) bool {
	for k, r := range text {
		plain := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
		if !plain && (k == 0 || !strings.ContainsRune("-_.", r)) {
			return false
		}
	}
	return text != "" && len(text) <= maxNameLength && miplib.InstanceName(text) == text
}

// Find returns the file of the named model, if the cache has it.
func (c Cache) Find(name string) (path string, ok bool) {
	if !IsName(name) {
		return "", false
	}
	if info, err := os.Stat(c.path(name)); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	return c.path(name), true
}

// Names lists the models in the cache, in the order of their files' names.
func (c Cache) Names() ([]string, error) {
	entries, err := os.ReadDir(c.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), extension); ok && IsName(name) && !entry.IsDir() {
			names = append(names, name)
		}
	}
	return names, err
}

func (c Cache) path(name string) string { return filepath.Join(c.Dir, name+extension) }
