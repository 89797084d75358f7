package journal

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
)

// A log is the file of one process, as a reader sees it.
type log struct {
	path     string
	keepOpen bool
	file     *os.File // nil unless kept open
	build    Build

	scanned int64 // the end of the last intact record
	damaged int   // stretches before it that hold no intact record
	badEnd  bool  // a whole record follows it, but fails its checksum
}

// scan visits the intact records that it has not visited before. It opens the
// file anew, since that is when a network file system shows others' writes.
func (l *log) scan(visit func(at place, body []byte)) error {
	l.close()
	file, err := os.Open(l.path)
	if err != nil {
		return err
	}
	l.file = file
	if !l.keepOpen {
		defer l.close()
	}
	info, err := file.Stat()
	if err != nil {
		return err
	}
	var record []byte
	l.badEnd = false
	for at := l.scanned; at+headerSize <= info.Size(); {
		if record, err = l.recordAt(record, at, info.Size()); err != nil {
			return err
		}
		if !intact(record) {
			l.badEnd = l.badEnd || len(record) > 0
			if at, err = l.findMagic(at+1, info.Size()); err != nil {
				return err
			}
			continue
		}
		if at > l.scanned {
			l.damaged++
		}
		visit(place{l, at, int64(len(record))}, record[headerSize:])
		at += int64(len(record))
		l.scanned, l.badEnd = at, false
	}
	return nil
}

// recordAt reads what claims to be a record. It returns only the header if
// that is none, and nothing if the record runs past the end of the file.
func (l *log) recordAt(buffer []byte, at, end int64) ([]byte, error) {
	buffer = slices.Grow(buffer[:0], headerSize)[:headerSize]
	if err := l.readAt(buffer, at); err != nil || string(buffer[:len(magic)]) != magic {
		return buffer, err
	}
	length := int64(order.Uint32(buffer[8:]))
	if at+headerSize+length > end {
		return buffer[:0], nil
	}
	buffer = slices.Grow(buffer, int(length))[:headerSize+length]
	return buffer, l.readAt(buffer[headerSize:], at+headerSize)
}

// findMagic returns where a record may next begin, or else the end.
func (l *log) findMagic(from, end int64) (int64, error) {
	window := make([]byte, 1<<16)
	for ; from < end; from += int64(len(window) - len(magic)) {
		n, err := l.file.ReadAt(window, from)
		if err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		if i := bytes.Index(window[:n], []byte(magic)); i >= 0 {
			return from + int64(i), nil
		}
	}
	return end, nil
}

func (l *log) readAt(dst []byte, offset int64) error {
	file := l.file
	if file == nil {
		var err error
		if file, err = os.Open(l.path); err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
	}
	_, err := file.ReadAt(dst, offset)
	return err
}

func (l *log) close() {
	if l.file != nil {
		_ = l.file.Close() // it was only read
		l.file = nil
	}
}
