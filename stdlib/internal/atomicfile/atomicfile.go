// Package atomicfile writes files whole or not at all: after an error, an
// interrupt or a crash, the path holds either its old content or all of the
// new. It is not offered as a Go API.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	bufferSize = 1 << 16
	maxLinks   = 40
)

// Write stores at path what produce writes. An existing file keeps its
// permissions, and a symbolic link keeps pointing at it. A device or a pipe
// cannot be replaced, and is written directly.
func Write(path string, produce func(io.Writer) error) error {
	if path == "" {
		return errors.New("the file name is empty")
	}
	if err := write(path, produce); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func write(path string, produce func(io.Writer) error) error {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(followLinks(path), nil, produce)
	}
	if err != nil {
		return err
	}
	if old.IsDir() {
		return errors.New("it is a folder; give a file name")
	}
	// Renaming would replace a read-only file too, so ask for permission first.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if !old.Mode().IsRegular() {
		return errors.Join(fill(file, produce), file.Close())
	}
	if err := file.Close(); err != nil {
		return err
	}
	return replace(followLinks(path), old, produce)
}

// replace fills a new file beside path and renames it into place.
func replace(path string, old fs.FileInfo, produce func(io.Writer) error) error {
	folder, _ := filepath.Split(path)
	temporary := folder + ".hasten-" + rand.Text() + ".tmp"
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder %s does not exist; create it first", filepath.Dir(path))
	}
	if err != nil {
		return err
	}
	// Both fail harmlessly once the file has been closed and renamed.
	defer func() { _, _ = file.Close(), os.Remove(temporary) }()
	if old != nil {
		// Some file systems have no permissions, which is no reason to lose the content.
		_ = file.Chmod(old.Mode().Perm())
	}
	if err := fill(file, produce); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

func fill(file *os.File, produce func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, bufferSize)
	if err := produce(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// followLinks returns the file that path leads to, which need not exist yet.
func followLinks(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return path
}

// cause drops the system call and the temporary name from an error.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
