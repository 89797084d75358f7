package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

var licenceFile = regexp.MustCompile(`(?i)^((third_party_)?licen[cs]es?|copying|notice|patents)([-_.].*)?$`)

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

// licencesIn returns the licence files, and folders of them, at the top of a module.
func licencesIn(dir string) (string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	var names []string
	for _, entry := range entries {
		if licenceFile.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	files, err := collect(os.DirFS(dir), names...)
	if err != nil {
		return "", err
	}
	if files == nil {
		return "", fmt.Errorf("no licence file in %s", dir)
	}
	var text strings.Builder
	for _, f := range files {
		fmt.Fprintf(&text, "\n--- %s\n\n%s\n", f.name, f.content)
	}
	return text.String(), nil
}
