package docs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "hasten/bindings" // declares the modules
	"hasten/bindings/bind"
)

const referenceDir = "reference"

func TestReferenceIsCurrent(t *testing.T) {
	pages := bind.Reference()
	for name, want := range pages {
		got, err := os.ReadFile(filepath.Join(referenceDir, name))
		if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("docs/%s/%s is stale; run `go generate ./docs`", referenceDir, name)
		}
	}
	entries, _ := os.ReadDir(referenceDir)
	for _, entry := range entries {
		if _, ok := pages[entry.Name()]; !ok {
			t.Errorf("docs/%s/%s describes no module; remove it", referenceDir, entry.Name())
		}
	}
}
