package journal

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func open(t *testing.T, dir string) *Journal {
	t.Helper()
	j, err := Open(dir, ThisBuild("test"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = j.Close() })
	return j
}

func entry(slot int, text string) []byte {
	data := append(BeginEntry(nil, slot), text...)
	EndEntry(data)
	return data
}

func read(t *testing.T, j *Journal) map[int]string {
	t.Helper()
	if err := j.Refresh(); err != nil {
		t.Fatal(err)
	}
	data, err := j.Read(nil, Key{1}, 3)
	if err != nil {
		t.Fatal(err)
	}
	found := map[int]string{}
	for slot, text := range Entries(data) {
		found[slot] = string(text)
	}
	return found
}

func add(t *testing.T, j *Journal, slot int, text string) {
	t.Helper()
	if err := j.Add(Key{1}, 3, entry(slot, text)); err != nil {
		t.Fatal(err)
	}
}

func TestWritersSeeEachOtherWithoutBeingAsked(t *testing.T) {
	dir := t.TempDir()
	a, b := open(t, dir), open(t, dir)
	add(t, a, 0, "from a")
	add(t, b, 255, "from b")
	for range 1000 {
		if got := read(t, a); got[0] == "from a" && got[255] == "from b" {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("b never wrote its entry")
}

// A reader may look at a log when any part of a record has reached it.
func TestAGrowingRecordIsReadOnceWhole(t *testing.T) {
	dir, key := t.TempDir(), Key{1}
	record := appendRecord(nil, kindReplications, key[:], []byte{3, 0, 0, 0}, entry(9, "late"))
	j := open(t, dir)
	for size := range len(record) + 1 {
		if err := os.WriteFile(filepath.Join(dir, "v1-x.journal"), record[:size], 0o666); err != nil {
			t.Fatal(err)
		}
		if got := read(t, j); (got[9] == "late") != (size == len(record)) || j.Damaged() != 0 {
			t.Fatalf("with %d of %d bytes: read %v, damaged %d", size, len(record), got, j.Damaged())
		}
	}
}

type smallDisk struct {
	logFile
	room int
}

func (d *smallDisk) Write(p []byte) (int, error) {
	n, err := d.logFile.Write(p[:min(len(p), d.room)])
	if d.room -= n; n < len(p) {
		err = syscall.ENOSPC
	}
	return n, err
}

func TestAFullDiskIsReportedAndKeepsWhatFitted(t *testing.T) {
	dir := t.TempDir()
	j := open(t, dir)
	j.writer.create = func(dir string) (logFile, error) {
		file, err := createLog(dir)
		return &smallDisk{file, 1000}, err
	}
	saved := 0
	for ; j.Add(Key{1}, 3, entry(saved, "some bytes")) == nil && j.Sync() == nil; saved++ {
	}
	if err := j.Close(); err == nil || !strings.Contains(err.Error(), "run the same command again") {
		t.Errorf("got %v", err)
	}
	again := open(t, dir)
	add(t, again, 200, "more")
	if got := read(t, again); saved == 0 || len(got) != saved+1 {
		t.Errorf("saved %d and then one, but read %d", saved, len(got))
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "v2-x.journal"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(dir, Build{}); err == nil || !strings.Contains(err.Error(), "format 2") {
		t.Errorf("got %v", err)
	}
}

func TestSetCountsBelowALimit(t *testing.T) {
	var s Set
	for slot := 0; slot < BlockSize; slot += 3 {
		s.Add(slot)
	}
	for limit := range BlockSize + 70 {
		if got, want := s.Below(limit), (min(limit, BlockSize)+2)/3; got != want {
			t.Fatalf("below %d: got %d, want %d", limit, got, want)
		}
	}
}
