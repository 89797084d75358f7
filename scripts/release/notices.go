package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-_.].*)?$`)

// thirdPartyNotices gathers the licences of Go and of every module in a target's binary.
func thirdPartyNotices(target string) (file, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{"\t"}}{{.Dir}}{{end}}{{end}}`
	listed, err := run("", environment(target), "go", "list", "-deps", "-f", format, "./cmd/hasten")
	if err != nil {
		return file{}, err
	}
	root, err := run("", nil, "go", "env", "GOROOT")
	if err != nil {
		return file{}, err
	}
	modules := strings.FieldsFunc("Go\t"+root+listed, func(r rune) bool { return r == '\n' || r == '\r' })
	slices.Sort(modules)
	text := "Hasten's binary includes the software below, each part under its own licence.\n"
	for _, module := range slices.Compact(modules) {
		name, dir, _ := strings.Cut(module, "\t")
		licences, err := licencesIn(dir)
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", name, err)
		}
		text += "\n" + strings.Repeat("=", 78) + "\n" + name + "\n" + licences
	}
	return file{name: "THIRD-PARTY-NOTICES.txt", content: []byte(text)}, nil
}

// licencesIn returns the licence files at the top of a module, and those of the
// code that it took from others.
func licencesIn(dir string) (string, error) {
	borrowed, _ := filepath.Glob(filepath.Join(dir, "THIRD_PARTY_LICENSES", "*")) // the pattern is well formed
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	var paths []string
	for _, entry := range entries {
		if !entry.IsDir() && licenceFile.MatchString(entry.Name()) && filepath.Ext(entry.Name()) != ".go" {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	if paths == nil {
		return "", fmt.Errorf("no licence file in %s", dir)
	}
	var text strings.Builder
	for _, path := range append(paths, borrowed...) {
		content, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&text, "\n--- %s\n\n%s\n", filepath.Base(path), content)
	}
	return text.String(), nil
}
