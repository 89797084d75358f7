package docs

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "hasten/bindings" // declares the modules
	"hasten/bindings/bind"
)

var rewrite = flag.Bool("rewrite", false, "rewrite the reference pages from the declarations")

const referenceDir = "reference"

func TestReferenceIsCurrent(t *testing.T) {
	pages := bind.Reference()
	if *rewrite {
		writeReference(t, pages)
	}
	const remedy = "run `go generate ./docs`"
	for name, want := range pages {
		got, err := os.ReadFile(filepath.Join(referenceDir, name))
		if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("docs/%s/%s is stale; %s", referenceDir, name, remedy)
		}
	}
	entries, _ := os.ReadDir(referenceDir)
	for _, entry := range entries {
		if _, ok := pages[entry.Name()]; !ok {
			t.Errorf("docs/%s/%s describes no module; %s", referenceDir, entry.Name(), remedy)
		}
	}
}

func writeReference(t *testing.T, pages map[string]string) {
	if err := os.RemoveAll(referenceDir); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir(referenceDir, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, page := range pages {
		if err := os.WriteFile(filepath.Join(referenceDir, name), []byte(page), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
