package study

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"hasten/stdlib/study/journal"
)

// A shard computes its share of each study and lets the script go on, for as
// long as the script does not need the results. When it does, the shard waits a
// while for the others, and otherwise stops. The shards that get past that point
// take on the later shares of those that stopped. So once every shard has run,
// in any order, the journal is complete.

// ErrStopped ends the script of a shard that lacks the results of other shards.
var ErrStopped = errors.New("the results wait for other shards")

const (
	leastPatience = 10 * time.Second // for shards that are running
	startingGrace = time.Second      // for shards that were started together with this one
	longestPoll   = 5 * time.Second
)

type sharing struct {
	leave   func() // lets go of the share's lock
	began   time.Time
	reached map[string]bool // by id, the studies that were unfinished when the script came to them
	pending []*job
	missing map[int]bool // the shares that a survey found unfinished
	stopped bool
}

func (s *Session) openShare() {
	s.sharing = sharing{leave: func() {}, began: time.Now(), reached: map[string]bool{}, missing: map[int]bool{}}
	if s.Shard.Count > 0 && !s.Survey {
		s.leave = s.journal.Attend(s.Shard)
	}
}

// Stopped reports whether the script was ended for want of other shards' results.
func (s *Session) Stopped() bool { return s.stopped }

// Missing returns the shares that a survey found unfinished, as far as the script got.
func (s *Session) Missing() []int { return slices.Sorted(maps.Keys(s.missing)) }

// Retry is for a script that has failed, perhaps only because it used results
// that were not there yet. It waits for them, and reports whether the script should run again.
func (s *Session) Retry(ctx context.Context) (bool, error) {
	if len(s.pending) == 0 || s.stopped {
		return false, nil
	}
	for len(s.pending) > 0 {
		if err := s.await(ctx, s.pending[0]); err != nil {
			return false, err
		}
	}
	s.studies = 0
	return true, nil
}

// shares deals a job's replications out in short runs, so that every share has its part of every cell.
func (s *Session) shares(j *job) func(series, block, slot int) int {
	first, total := make([]int, len(j.series)), 0
	for i, series := range j.series {
		first[i], total = total, total+series.Reps
	}
	run := max(1, min(blockSize, total/(64*s.Shard.Count)))
	return func(series, block, slot int) int { return (first[series]+block*blockSize+slot)/run%s.Shard.Count + 1 }
}

// unfinished returns the shares of which the journal lacks something, starting with this shard's and going round.
func (s *Session) unfinished(j *job) []int {
	shareOf, found := s.shares(j), map[int]bool{}
	for i, series := range j.series {
		for block := 0; block < series.blocks() && len(found) < s.Shard.Count; block++ {
			has, size := s.journal.Has(series.Key, block), min(blockSize, series.Reps-block*blockSize)
			if has.Below(size) == size {
				continue
			}
			for slot := range size {
				if !has.Has(slot) {
					found[shareOf(i, block, slot)] = true
				}
			}
		}
	}
	list := slices.Sorted(maps.Keys(found))
	at, _ := slices.BinarySearch(list, s.Shard.Index)
	return slices.Concat(list[at:], list[:at])
}

// fill computes what the journal lacks of one share.
func (s *Session) fill(ctx context.Context, j *job, share int) error {
	if err := s.journal.Refresh(); err != nil {
		return err
	}
	shareOf := s.shares(j)
	err := j.run(ctx, func(series, block int) (set journal.Set) {
		for slot := range min(blockSize, j.series[series].Reps-block*blockSize) {
			if shareOf(series, block, slot) == share {
				set.Add(slot)
			}
		}
		return set
	}, nil)
	if err != nil {
		return err
	}
	return s.journal.Refresh()
}

func (s *Session) contribute(ctx context.Context, j *job) (complete bool, err error) {
	s.reached[j.id] = true
	if s.Survey {
		for _, share := range s.unfinished(j) {
			s.missing[share] = true
		}
	} else {
		if err := s.fill(ctx, j, s.Shard.Index); err != nil {
			return false, err
		}
		if _, err := s.takeOver(ctx, j, time.Time{}); err != nil {
			return false, err
		}
	}
	if len(s.unfinished(j)) > 0 {
		s.pending = append(s.pending, j)
		return false, nil
	}
	s.noteBuilds(j)
	return true, nil
}

// takeOver computes the shares of stopped shards and, until a deadline, those
// of shards that are merely absent. It reports whether any of the latter are left.
func (s *Session) takeOver(ctx context.Context, j *job, deadline time.Time) (absent bool, err error) {
	stopped := s.journal.Stopped(s.Shard.Count, s.reached)
	limited, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	for _, share := range s.unfinished(j) {
		if absent && !stopped[share] {
			continue
		}
		leave, free := s.journal.Claim(journal.Shard{Index: share, Count: s.Shard.Count})
		switch {
		case !free:
		case stopped[share]:
			err = s.fill(ctx, j, share)
		case limited.Err() != nil:
			absent = true
		default:
			if err = s.fill(limited, j, share); errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
				absent, err = true, nil
			}
		}
		leave()
		if err != nil {
			return false, err
		}
	}
	return absent, nil
}

// await returns nil once the journal holds all of a job. Otherwise it ends the script.
func (s *Session) await(ctx context.Context, j *job) error {
	complete := false
	if !s.Survey && !s.stopped {
		var err error
		if complete, err = s.waitFor(ctx, j); err == nil && !complete {
			complete, err = s.resign(j)
		}
		if err != nil {
			return err
		}
	}
	if !complete {
		s.stopped = true
		s.Stop()
		return ErrStopped
	}
	s.pending = slices.DeleteFunc(s.pending, func(p *job) bool { return p == j })
	s.noteBuilds(j)
	return nil
}

func (s *Session) complete(j *job) (bool, error) {
	err := s.journal.Refresh()
	return err == nil && len(s.unfinished(j)) == 0, err
}

// waitFor adds at most a quarter to the time that a long-running shard has taken.
func (s *Session) waitFor(ctx context.Context, j *job) (bool, error) {
	assistUntil := time.Now().Add(s.Assist)
	waitUntil := time.Now().Add(max(leastPatience, s.Assist, time.Since(s.began)/4))
	for poll := 10 * time.Millisecond; ; poll = min(poll*3/2, longestPoll) {
		absent, err := s.takeOver(ctx, j, assistUntil)
		if err != nil {
			return false, err
		}
		if complete, err := s.complete(j); complete || err != nil {
			return complete, err
		}
		if absent && time.Since(s.began) > startingGrace || time.Now().After(waitUntil) {
			return false, nil
		}
		select {
		case <-ctx.Done():
			return false, ctx.Err()
		case <-time.After(poll):
		}
	}
}

// resign hands this shard's later shares to the others. It looks at the journal
// once more afterwards: whoever completes the job later is then sure to see the notice.
func (s *Session) resign(j *job) (complete bool, err error) {
	s.journal.SetStopped(s.Shard, j.id, true)
	s.leave()
	if complete, err = s.complete(j); complete {
		s.journal.SetStopped(s.Shard, j.id, false)
		s.leave = s.journal.Attend(s.Shard)
	}
	return complete, err
}
