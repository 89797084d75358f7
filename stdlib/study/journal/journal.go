// Package journal keeps finished replications in a folder. Each process appends
// checksummed records to a log of its own and changes nothing else, so any
// number may share the folder without locks, and a crash can only tear the last
// record of one log. It is not offered as a Go API.
package journal

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"
)

// A Journal is safe for concurrent use. What it reports is as of the last Refresh.
type Journal struct {
	dir    string
	writer writer

	mutex   sync.RWMutex
	logs    map[string]*log
	blocks  map[address]*stored
	studies []*Study
}

type address struct {
	key   Key
	block int
}

// stored says which replications of a block exist, and where.
type stored struct {
	has    Set
	places []place
}

type place struct {
	log          *log
	offset, size int64
}

// Open reads the journal in a folder. The folder is made when something is first added.
func Open(dir string, build Build) (*Journal, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	j := &Journal{dir: dir, logs: map[string]*log{}, blocks: map[address]*stored{}}
	j.writer.dir, j.writer.build, j.writer.create = dir, build, createLog
	if err := j.Refresh(); err != nil {
		return nil, errors.Join(err, j.Close())
	}
	return j, nil
}

// Dir returns the absolute path of the folder.
func (j *Journal) Dir() string { return j.dir }

// Build returns the build that Open was given.
func (j *Journal) Build() Build { return j.writer.build }

var logName = regexp.MustCompile(`^v(\d+)-.*\.journal$`)

// Refresh saves what this process has added, and reads what any process has saved.
func (j *Journal) Refresh() error {
	if err := j.Sync(); err != nil {
		return err
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	files, err := os.ReadDir(j.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot read the journal, which must be a folder: %w", err)
	}
	for _, file := range files {
		match := logName.FindStringSubmatch(file.Name())
		if match == nil {
			continue
		}
		if match[1] != strconv.Itoa(Format) {
			return fmt.Errorf("the journal %s holds files of format %s, and this Hasten reads format %d; use the newer Hasten that wrote them",
				j.dir, match[1], Format)
		}
		if err := j.scan(file.Name()); err != nil {
			return fmt.Errorf("cannot read the journal: %w", err)
		}
	}
	return nil
}

// maxOpenLogs bounds the logs that stay open between reads.
const maxOpenLogs = 200

func (j *Journal) scan(name string) error {
	l := j.logs[name]
	if l == nil {
		l = &log{path: filepath.Join(j.dir, name), keepOpen: len(j.logs) < maxOpenLogs}
		j.logs[name] = l
	}
	return l.scan(func(at place, body []byte) {
		switch body[0] {
		case kindBuild:
			_ = json.Unmarshal(body[1:], &l.build) // if unreadable, the build stays unknown
		case kindStudy:
			if s := new(Study); json.Unmarshal(body[1:], s) == nil {
				j.studies = append(j.studies, s)
			}
		case kindReplications:
			if len(body) >= entriesAt {
				j.index(at, body)
			}
		}
	})
}

func (j *Journal) index(at place, body []byte) {
	a := address{Key(body[1:]), int(order.Uint32(body[entriesAt-4:]))}
	block := j.blocks[a]
	if block == nil {
		block = &stored{}
		j.blocks[a] = block
	}
	before := block.has
	for slot := range Entries(body[entriesAt:]) {
		block.has.Add(slot)
	}
	if block.has != before {
		block.places = append(block.places, at)
	}
}

// Has returns the replications of a block that the journal holds.
func (j *Journal) Has(key Key, block int) Set {
	j.mutex.RLock()
	defer j.mutex.RUnlock()
	if b := j.blocks[address{key, block}]; b != nil {
		return b.has
	}
	return Set{}
}

// Builds adds to a list the builds that computed any of the first reps replications.
func (j *Journal) Builds(list []Build, key Key, reps int) []Build {
	for first := 0; first < reps; first += BlockSize {
		j.mutex.RLock()
		for _, at := range j.places(key, first/BlockSize) {
			if !slices.Contains(list, at.log.build) {
				list = append(list, at.log.build)
			}
		}
		j.mutex.RUnlock()
	}
	return list
}

func (j *Journal) places(key Key, block int) []place {
	if b := j.blocks[address{key, block}]; b != nil {
		return b.places
	}
	return nil
}

// Read appends the entries of a block to dst.
func (j *Journal) Read(dst []byte, key Key, block int) ([]byte, error) {
	j.mutex.RLock()
	defer j.mutex.RUnlock()
	for _, at := range j.places(key, block) {
		start := len(dst)
		dst = slices.Grow(dst, int(at.size))
		record := dst[start : start+int(at.size)]
		if err := at.log.readAt(record, at.offset); err != nil || !intact(record) {
			return nil, fmt.Errorf("%s was changed or lost while in use; run the same command again, to recompute what it held", at.log.path)
		}
		dst = append(dst, record[headerSize+entriesAt:]...)
	}
	return dst, nil
}

// Add records entries of a block. They reach the file within a fraction of a
// second. Once a write has failed, every call returns that error.
func (j *Journal) Add(key Key, block int, entries []byte) error {
	return j.writer.add(address{key, block}, entries)
}

// Sync returns when all that was added is on the disk.
func (j *Journal) Sync() error { return j.writer.sync() }

// Describe records a study's description.
func (j *Journal) Describe(s *Study) error {
	text, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return j.writer.writeRecord(kindStudy, text)
}

// Studies returns the descriptions, newest first.
func (j *Journal) Studies() []*Study {
	j.mutex.RLock()
	defer j.mutex.RUnlock()
	list := slices.Clone(j.studies)
	slices.Reverse(list)
	slices.SortStableFunc(list, func(a, b *Study) int { return b.Time.Compare(a.Time) })
	return list
}

// Damaged returns the number of places where a record failed its checksum.
// A record that is cut short at the end of a log is not counted: it may still be growing.
func (j *Journal) Damaged() (n int) {
	j.mutex.RLock()
	defer j.mutex.RUnlock()
	for _, l := range j.logs {
		n += l.damaged
		if l.badEnd {
			n++
		}
	}
	return n
}

// Close saves what was added and closes the files.
func (j *Journal) Close() error {
	err := j.writer.close()
	j.mutex.Lock()
	defer j.mutex.Unlock()
	for _, l := range j.logs {
		l.close()
	}
	return err
}
