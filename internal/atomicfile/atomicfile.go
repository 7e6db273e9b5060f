// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const (
	bufferSize = 1 << 16
	// maxLinks is how many symbolic links are followed, as in Linux.
	maxLinks = 40
)

// Write gives write a buffered temporary file beside path, and renames it to
// path if all went well. Otherwise path is left as it was. A symbolic link is
// followed, and a device or a pipe is written directly.
func Write(path string, write func(io.Writer) error) error {
	return describe(path, replace(path, write))
}

// Check returns the error that Write would meet at its first byte.
// It also removes the temporary files that killed runs have left for path.
func Check(path string) error {
	if IsStream(path) {
		return nil
	}
	removeAbandoned(Target(path))
	file, _, err := createTemporary(path)
	if err == nil {
		defer file.release()
		_, err = file.Write([]byte{0}) // a full disk may still take an empty file
		err = errors.Join(err, file.Close(), os.Remove(file.Name()))
	}
	return describe(path, err)
}

func replace(path string, write func(io.Writer) error) error {
	if file := standardFile(path); file != nil {
		return fill(file, write) // opened again, it would have two positions, and lose what is written at one
	}
	if IsStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(file, write), file.Close())
	}
	file, target, err := createTemporary(path)
	if err != nil {
		return err
	}
	defer file.release()
	if err = fill(file.File, write); err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, bufferSize)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// IsStream reports whether Write would add to path rather than replace it. The
// name of a descriptor may lead to a regular file, which its opener would lose.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() &&
		(!info.Mode().IsRegular() || standardFile(path) != nil || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/"))
}

func standardFile(path string) *os.File {
	switch path {
	case "/dev/stdout", "/dev/fd/1":
		return os.Stdout
	case "/dev/stderr", "/dev/fd/2":
		return os.Stderr
	}
	return nil
}

// createTemporary returns a new file and the name that it is to take.
func createTemporary(path string) (file *temporary, target string, err error) {
	if path == "" {
		return nil, "", errors.New("the file's name is empty")
	}
	target = Target(path)
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, "", err
	case old.IsDir():
		return nil, "", errors.New("it is a directory")
	case old.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only")
	}
	file, err = newTemporary(target)
	if err == nil && old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return file, target, err
}

// Target returns the name that Write would replace. It also follows a link to a file that does not exist yet.
func Target(path string) string {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = dir + next
		}
		path = next
	}
	return path
}

// describe names the user's file in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
