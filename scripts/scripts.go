// Package scripts holds the runnable analyses that are built into the command.
// It is not offered as a Go API.
package scripts

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed examples/*.lua papers/*.lua
var files embed.FS

// A Script runs anywhere: it reads no file but Hasten's example data.
type Script struct {
	Name    string // of its file, without ".lua"
	Summary string // its first line, which is a comment
	Source  string
}

// All returns the examples and then the papers, each in order of name.
func All() []Script {
	var all []Script
	for _, folder := range []string{"examples", "papers"} {
		paths, _ := fs.Glob(files, folder+"/*.lua") // the pattern is well formed
		for _, file := range paths {
			source, _ := files.ReadFile(file) // it was just listed
			first, _, _ := strings.Cut(string(source), "\n")
			all = append(all, Script{
				Name:    strings.TrimSuffix(path.Base(file), ".lua"),
				Summary: strings.TrimSpace(strings.TrimLeft(first, "-")), Source: string(source),
			})
		}
	}
	return all
}
