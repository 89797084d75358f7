package journal

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"
)

const (
	writeEvery = 200 * time.Millisecond // what a killed process can lose
	syncEvery  = 10                     // writes: what a crashed machine can lose
	maxPending = 1 << 20                // bytes, past which the one who adds also writes
)

type logFile interface {
	io.WriteCloser
	Sync() error
}

// A writer appends to this process's log, which it makes when first needed.
type writer struct {
	dir    string
	build  Build
	create func(dir string) (logFile, error)

	mutex   sync.Mutex // held only briefly, so that workers do not wait for the disk
	pending map[address][]byte
	size    int
	err     error
	stop    chan struct{}
	timer   sync.WaitGroup

	disk     sync.Mutex // taken before mutex
	file     logFile
	buffer   []byte
	unsynced bool
}

func createLog(dir string) (logFile, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	name := fmt.Sprintf("v%d-%s-%s.journal", Format, time.Now().UTC().Format("20060102T150405"), rand.Text()[:12])
	file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync() // not every system can sync a folder
		_ = folder.Close()
	}
	return file, nil
}

func (w *writer) add(a address, entries []byte) error {
	w.mutex.Lock()
	if w.pending == nil {
		w.pending = map[address][]byte{}
	}
	if w.stop == nil {
		stop := make(chan struct{})
		w.stop = stop
		w.timer.Go(func() { w.writeRegularly(stop) })
	}
	w.pending[a] = append(w.pending[a], entries...)
	w.size += len(entries)
	full, err := w.size > maxPending, w.err
	w.mutex.Unlock()
	if full {
		return w.flush()
	}
	return err
}

func (w *writer) writeRegularly(stop <-chan struct{}) {
	ticker := time.NewTicker(writeEvery)
	defer ticker.Stop()
	for tick := 1; ; tick++ {
		select {
		case <-stop:
			return
		case <-ticker.C:
		}
		save := w.flush
		if tick%syncEvery == 0 {
			save = w.sync
		}
		if save() != nil {
			return // the next add reports it
		}
	}
}

func (w *writer) flush() error {
	w.disk.Lock()
	defer w.disk.Unlock()
	w.mutex.Lock()
	pending := w.pending
	w.pending, w.size = nil, 0
	w.mutex.Unlock()
	w.buffer = w.buffer[:0]
	for a, entries := range pending {
		w.buffer = appendRecord(w.buffer, kindReplications, a.key[:], order.AppendUint32(nil, uint32(a.block)), entries)
	}
	return w.write(w.buffer)
}

func (w *writer) writeRecord(kind byte, body []byte) error {
	w.disk.Lock()
	defer w.disk.Unlock()
	return w.write(appendRecord(nil, kind, body))
}

// write needs the disk lock.
func (w *writer) write(records []byte) error {
	if err := w.check(nil); err != nil || len(records) == 0 {
		return err
	}
	if w.file == nil {
		build, err := json.Marshal(w.build)
		if err == nil {
			w.file, err = w.create(w.dir)
		}
		if err != nil {
			return w.check(err)
		}
		records = append(appendRecord(nil, kindBuild, build), records...)
	}
	w.unsynced = true
	_, err := w.file.Write(records)
	return w.check(err)
}

// check remembers the first error, and returns it from then on.
func (w *writer) check(err error) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.err == nil && err != nil {
		w.err = fmt.Errorf("cannot write the journal (%w); what it holds is safe: make room or mend the folder, and run the same command again", err)
	}
	return w.err
}

func (w *writer) sync() error {
	if err := w.flush(); err != nil {
		return err
	}
	w.disk.Lock()
	file, needed := w.file, w.unsynced
	w.unsynced = false
	w.disk.Unlock()
	if !needed {
		return nil
	}
	return w.check(file.Sync())
}

func (w *writer) close() error {
	w.mutex.Lock()
	if w.stop != nil {
		close(w.stop)
		w.stop = nil
	}
	w.mutex.Unlock()
	w.timer.Wait()
	err := w.sync()
	w.disk.Lock()
	defer w.disk.Unlock()
	if w.file != nil {
		err = w.check(w.file.Close())
		w.file, w.unsynced = nil, false
	}
	return err
}
