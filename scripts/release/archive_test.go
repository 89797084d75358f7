package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestArchivesKeepContentAndMode(t *testing.T) {
	manual, err := collect(fstest.MapFS{"docs/a.md": {Data: []byte("page")}, "docs/a_test.go": {}}, "docs")
	if err != nil || len(manual) != 1 {
		t.Fatalf("collected %v, %v; want the page alone", manual, err)
	}
	files := append(manual, file{name: "hasten", content: []byte{0, 1, 2}, executable: true})
	for _, format := range []func(string, []file) (file, error){tarred, zipped} {
		archive, err := format("hasten-1.2.3", files)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range files {
			got, err := extract(archive, want.name)
			if err != nil || !bytes.Equal(got.content, want.content) || got.executable != want.executable {
				t.Errorf("%s: got %v, %v; want %v", archive.name, got, err, want)
			}
		}
		if _, err := extract(archive, "absent"); err == nil {
			t.Errorf("%s holds a file that was never added", archive.name)
		}
	}
}

func TestAModuleWithoutALicenceStopsTheRelease(t *testing.T) {
	dir := t.TempDir()
	if _, err := licencesIn(dir); err == nil {
		t.Error("no error without a licence")
	}
	if err := os.WriteFile(filepath.Join(dir, "LICENSE-SIL"), []byte("terms"), 0o644); err != nil {
		t.Fatal(err)
	}
	if text, err := licencesIn(dir); err != nil || !strings.Contains(text, "terms") {
		t.Errorf("got %q, %v", text, err)
	}
}
