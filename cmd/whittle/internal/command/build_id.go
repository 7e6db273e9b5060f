package command

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"strings"
)

// unstamped is the version of a build for which Go knew no tag or commit.
const unstamped = "(devel)"

// buildID is the same for two builds only if their source is. A version that names a tag or a
// commit does that on any platform. Any other is completed by a digest of the executable.
func buildID(version string, executable func() (string, error)) (string, error) {
	if version != unstamped && !strings.HasSuffix(version, "dirty") {
		return version, nil
	}
	path, err := executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, file); err != nil {
		return "", err
	}
	return fmt.Sprintf("%s build %x", version, digest.Sum(nil)[:8]), nil
}
