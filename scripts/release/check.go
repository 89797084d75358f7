package main

import (
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// checkArchive runs every example with the binary from an archive.
func checkArchive(path, dir string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	binary, err := extract(file{name: filepath.Base(path), content: content}, binaryName(native))
	if err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o755); err != nil {
		return err
	}
	unpacked := filepath.Join(dir, binaryName(native))
	if err := os.WriteFile(unpacked, binary.content, binary.mode()); err != nil {
		return err
	}
	return runExamples(unpacked, path)
}

// checkClone runs every example with a binary installed from a clone, which is
// removed first so that the binary cannot depend on it.
func checkClone(dir string) error {
	checkout, err := os.Getwd()
	if err != nil {
		return err
	}
	origin := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(checkout), "/")}
	source := filepath.Join(dir, "source")
	if _, err := run("", nil, "git", "clone", "--quiet", origin.String(), source); err != nil {
		return err
	}
	if _, err := run(source, []string{"GOBIN=" + dir}, "go", "install", "./cmd/hasten"); err != nil {
		return err
	}
	if err := os.RemoveAll(source); err != nil {
		return err
	}
	return runExamples(filepath.Join(dir, binaryName(native)), "a clone of "+origin.String())
}

// runExamples prints each example and runs it, in an empty folder of its own.
func runExamples(binary, origin string) error {
	listing, err := run(filepath.Dir(binary), nil, binary, "examples")
	if err != nil {
		return err
	}
	names := exampleNames(listing)
	if len(names) == 0 {
		return fmt.Errorf("the binary from %s lists no examples", origin)
	}
	var failures []error
	for _, name := range names {
		if err := runExample(binary, name); err != nil {
			failures = append(failures, fmt.Errorf("example %s, from %s: %w", name, origin, err))
		}
	}
	log.Printf("%d of %d examples ran with the binary from %s", len(names)-len(failures), len(names), origin)
	return errors.Join(failures...)
}

func exampleNames(listing string) []string {
	var names []string
	for line := range strings.Lines(listing) {
		if words := strings.Fields(line); len(words) > 0 {
			names = append(names, words[0])
		}
	}
	return names
}

func runExample(binary, name string) error {
	dir, err := os.MkdirTemp(filepath.Dir(binary), "example")
	if err != nil {
		return err
	}
	script, err := run(dir, nil, binary, "examples", name)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "example.lua"), []byte(script), 0o644); err != nil {
		return err
	}
	_, err = run(dir, nil, binary, "run", "example.lua")
	return err
}
