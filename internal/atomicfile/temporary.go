package atomicfile

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const temporarySuffix = ".tmp"

// temporary is a file that is to be renamed. Its writer holds a lock on it until
// release, even past Close, by which other runs tell it from an abandoned one.
type temporary struct {
	*os.File
	release func()
}

// temporaryPrefix returns where the names of target's temporary files start. A hash stands for the name, which may be too long to add to.
func temporaryPrefix(target string) (dir, prefix string) {
	dir, name := filepath.Split(target)
	hash := sha256.Sum256([]byte(name))
	return dir, fmt.Sprintf(".whittle-%x-", hash[:6])
}

func newTemporary(target string) (*temporary, error) {
	dir, prefix := temporaryPrefix(target)
	for {
		file, err := os.OpenFile(dir+prefix+rand.Text()[:12]+temporarySuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
		t := &temporary{file, lock(file)}
		// Another run may have removed it just before the lock.
		if _, err := os.Stat(file.Name()); !errors.Is(err, fs.ErrNotExist) {
			return t, nil
		}
		t.release()
		_ = file.Close() // nothing was written
	}
}

// removeAbandoned removes target's temporary files that no run is writing. What it cannot remove does no harm.
func removeAbandoned(target string) {
	dir, prefix := temporaryPrefix(target)
	entries, _ := os.ReadDir(dir + ".")
	for _, entry := range entries {
		if name := entry.Name(); entry.Type().IsRegular() && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, temporarySuffix) {
			removeUnlocked(dir + name)
		}
	}
}
