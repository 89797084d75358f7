package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"time"
)

type file struct {
	name       string // with forward slashes
	content    []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// stamp dates every file, so that one commit always gives the same checksums.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// collect reads files and folders, leaving out Go source.
func collect(from fs.FS, roots ...string) ([]file, error) {
	var files []file
	for _, root := range roots {
		err := fs.WalkDir(from, root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || path.Ext(name) == ".go" {
				return err
			}
			content, err := fs.ReadFile(from, name)
			files = append(files, file{name: name, content: content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func tarred(folder string, files []file) (file, error) {
	var out bytes.Buffer
	compressor := gzip.NewWriter(&out)
	w := tar.NewWriter(compressor)
	for _, f := range files {
		header := &tar.Header{Name: folder + "/" + f.name, Mode: int64(f.mode()), Size: int64(len(f.content)), ModTime: stamp}
		if err := w.WriteHeader(header); err != nil {
			return file{}, err
		}
		if _, err := w.Write(f.content); err != nil {
			return file{}, err
		}
	}
	err := errors.Join(w.Close(), compressor.Close())
	return file{name: folder + ".tar.gz", content: out.Bytes()}, err
}

func zipped(folder string, files []file) (file, error) {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		header := &zip.FileHeader{Name: folder + "/" + f.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(f.mode())
		entry, err := w.CreateHeader(header)
		if err != nil {
			return file{}, err
		}
		if _, err := entry.Write(f.content); err != nil {
			return file{}, err
		}
	}
	err := w.Close()
	return file{name: folder + ".zip", content: out.Bytes()}, err
}

// extract returns a file of an archive's one folder, with the mode it was stored with.
func extract(archive file, name string) (file, error) {
	if folder, ok := strings.CutSuffix(archive.name, ".zip"); ok {
		return unzip(archive.content, folder+"/"+name)
	}
	return untar(archive.content, strings.TrimSuffix(archive.name, ".tar.gz")+"/"+name)
}

func unzip(archive []byte, name string) (file, error) {
	r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return file{}, err
	}
	info, err := fs.Stat(r, name)
	if err != nil {
		return file{}, err
	}
	content, err := fs.ReadFile(r, name)
	return file{name: name, content: content, executable: info.Mode()&0o100 != 0}, err
}

func untar(archive []byte, name string) (file, error) {
	decompressed, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		return file{}, err
	}
	for r := tar.NewReader(decompressed); ; {
		header, err := r.Next()
		if err != nil {
			return file{}, fmt.Errorf("looking for %s: %w", name, err)
		}
		if header.Name == name {
			content, err := io.ReadAll(r)
			return file{name: name, content: content, executable: header.Mode&0o100 != 0}, err
		}
	}
}
