package journal

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// MaxShards is the largest number of shares that a study is cut into.
const MaxShards = 100_000

// A Shard is share Index of Count, counted from 1.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, err1 := strconv.Atoi(first)
	count, err2 := strconv.Atoi(second)
	if err1 != nil || err2 != nil || index < 1 || index > count || count > MaxShards {
		return Shard{}, fmt.Errorf("a shard is I/N, with I from 1 to N and N at most %d, such as 3/8; got %q", MaxShards, text)
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Shards see each other through locks and empty files. These only save time:
// where they do not work, some replications are computed twice or left for the next run.

func (j *Journal) shardFile(s Shard, suffix string) string {
	dir := filepath.Join(j.dir, "shards")
	_ = os.MkdirAll(dir, 0o777) // a folder that cannot be written is reported with the first record
	return filepath.Join(dir, fmt.Sprintf("%d-of-%d.%s", s.Index, s.Count, suffix))
}

// Attend shows the others that this process works on a share, until it calls leave or dies.
func (j *Journal) Attend(s Shard) (leave func()) {
	lock := flock.New(j.shardFile(s, "lock"))
	ctx, cancel := context.WithTimeout(context.Background(), 200*time.Millisecond)
	defer cancel()
	_, _ = lock.TryLockContext(ctx, 5*time.Millisecond)
	return func() { _ = lock.Close() }
}

// Claim is Attend for a share that nobody attends; otherwise ok is false.
func (j *Journal) Claim(s Shard) (leave func(), ok bool) {
	lock := flock.New(j.shardFile(s, "lock"))
	locked, err := lock.TryLock()
	return func() { _ = lock.Close() }, locked || err != nil
}

// SetStopped notes whether a shard has stopped for want of a study's results.
func (j *Journal) SetStopped(s Shard, study string, stopped bool) {
	path := j.shardFile(s, study+".stopped")
	if stopped {
		_ = os.WriteFile(path, nil, 0o666)
	} else {
		_ = os.Remove(path)
	}
}

// Stopped returns, by index, the shards of count that have stopped at any of some studies.
func (j *Journal) Stopped(count int, studies map[string]bool) map[int]bool {
	stopped := map[int]bool{}
	files, _ := os.ReadDir(filepath.Join(j.dir, "shards"))
	for _, file := range files {
		var s Shard
		var rest string
		if _, err := fmt.Sscanf(file.Name(), "%d-of-%d.%s", &s.Index, &s.Count, &rest); err != nil {
			continue
		}
		if study, ok := strings.CutSuffix(rest, ".stopped"); ok && s.Count == count && studies[study] {
			stopped[s.Index] = true
		}
	}
	return stopped
}
