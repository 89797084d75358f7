package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFile(t *testing.T, path, want string, filesBeside int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != want || len(entries) != 1+filesBeside {
		t.Errorf("the file holds %.20q among %d files, want %q among %d", got, len(entries), want, 1+filesBeside)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	must(t, WriteBytes(path, []byte("old")))
	broken := errors.New("broken")
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 3*bufferSize))
		must(t, err)
		wantFile(t, path, "old", 1)
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want the producer's error", err)
	}
	wantFile(t, path, "old", 0)
	must(t, WriteBytes(path, []byte("new")))
	wantFile(t, path, "new", 0)
}

func TestPanicLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	defer func() {
		if entries, _ := os.ReadDir(folder); recover() == nil || len(entries) > 0 {
			t.Errorf("want the panic and an empty folder, got %d files", len(entries))
		}
	}()
	must(t, Write(filepath.Join(folder, "a"), func(io.Writer) error { panic("stop") }))
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has neither for ordinary users")
	}
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	must(t, os.Symlink("target", link))
	must(t, WriteBytes(link, []byte("first")))
	must(t, os.Chmod(target, 0o600))
	must(t, WriteBytes(link, []byte("second")))
	wantFile(t, target, "second", 1)
	info, err := os.Stat(target)
	must(t, err)
	if _, err := os.Readlink(link); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("link: %v, mode %v", err, info.Mode())
	}
}

func TestErrorsGiveTheRemedy(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		"": "name is empty", folder: "it is a folder", filepath.Join(folder, "none", "a.csv"): "does not exist; create it",
	} {
		if err := WriteBytes(path, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", path, err, want)
		}
	}
}
