package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruptible runs work until Ctrl-C or SIGTERM. The work has time to stop in
// good order, even if the signal comes twice. After that, another ends the process.
func interruptible(work func(context.Context) error) error {
	const patience = 2 * time.Second
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(patience, stop) })()
	return work(ctx)
}

// untilTerminated runs the REPL, which deals with Ctrl-C itself and must restore
// the terminal before any other signal ends the process.
func untilTerminated(work func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()
	context.AfterFunc(ctx, stop)
	return work(ctx)
}
