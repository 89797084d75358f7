package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"hasten/bindings/bind"
	"hasten/bindings/studylua"
	"hasten/host"
	"hasten/stdlib/study"
	"hasten/stdlib/study/journal"
)

func journalFlag(flags *flag.FlagSet, dir *string) {
	flags.Func("journal", "Record the studies' replications in `DIR`, and reuse those that it holds.", func(text string) error {
		if *dir = text; text == "" {
			return errors.New("it must name a folder")
		}
		return nil
	})
}

func shardFlags(flags *flag.FlagSet, o *study.SessionOptions) {
	flags.Func("shard", "Compute only share `I/N` of each study, into the journal.", func(text string) (err error) {
		o.Shard, err = journal.ParseShard(text)
		return err
	})
	flags.Func("assist", "Let a shard work for up to `SECONDS` on other shares, when the script needs a study's results.", func(text string) (err error) {
		if o.Assist, err = time.ParseDuration(text + "s"); err != nil || o.Assist < 0 {
			return errors.New("it must be a number of seconds")
		}
		return nil
	})
}

func openSession(o study.SessionOptions) (*study.Session, error) {
	o.Version = host.Version()
	o.Note = func(message string) { fmt.Fprintln(os.Stderr, "hasten: journal:", message) }
	return study.OpenSession(o)
}

// closeSession reports a failure to save, unless the script has ended with an error already.
func closeSession(s *study.Session, err *error) {
	if closeErr := s.Close(); *err == nil {
		*err = closeErr
	}
}

// newMachine makes a machine whose studies use the session, unless that is nil.
func newMachine(o host.Options, s *study.Session) *host.Machine {
	m := host.New(o)
	if s != nil {
		studylua.UseSession(bind.HostOf(m.State()), s)
	}
	return m
}

// A script runs in a machine.
type script func(context.Context, *host.Machine) error

// runShare runs a script as a shard or a survey, and returns the closed session.
// Stopping for want of other shards' results is no error.
func runShare(ctx context.Context, run script, machine host.Options, o study.SessionOptions) (s *study.Session, err error) {
	untilStopped, stop := context.WithCancel(ctx)
	defer stop()
	o.Stop = stop
	if s, err = openSession(o); err != nil {
		return nil, err
	}
	defer closeSession(s, &err)
	for again := true; again; {
		m := newMachine(machine, s)
		err = run(untilStopped, m)
		m.Close()
		if err == nil || untilStopped.Err() != nil {
			break
		}
		var waitErr error
		if again, waitErr = s.Retry(ctx); s.Stopped() {
			fmt.Fprintln(os.Stderr, "hasten: without the results of all shares, the script got as far as:", err)
		} else if waitErr != nil {
			return s, waitErr
		}
	}
	if s.Stopped() {
		return s, ctx.Err()
	}
	return s, err
}

func runShard(run script, machine host.Options, o study.SessionOptions) error {
	return interruptible(func(ctx context.Context) error {
		s, err := runShare(ctx, run, machine, o)
		if err == nil && s.Stopped() {
			fmt.Fprintf(os.Stderr, "hasten: shard %s has done its share so far, and stops where the script needs the other shares; "+
				"the shards that finish last take over the rest\n", o.Shard)
		}
		return err
	})
}
