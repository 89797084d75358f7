package study

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	progressDelay = 300 * time.Millisecond // a shorter study shows no bar
	progressEvery = 200 * time.Millisecond
	barWidth      = 20
)

// showProgress redraws a bar on a terminal until stop is called, which erases it.
func showProgress(terminal io.Writer, stored, total int, computed *atomic.Int64) (stop func()) {
	began, quit := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		width := 0
		for wait := progressDelay; ; wait = progressEvery {
			select {
			case <-time.After(wait):
				line := progressLine(stored, int(computed.Load()), total, time.Since(began))
				width = max(width, len(line))
				_, _ = fmt.Fprintf(terminal, "\r%-*s\r", width, line)
			case <-quit:
				if width > 0 {
					_, _ = fmt.Fprintf(terminal, "\r%*s\r", width, "")
				}
				return
			}
		}
	})
	return func() {
		close(quit)
		drawing.Wait()
	}
}

// progressLine judges the time left by this run's own replications, not by those found in a journal.
func progressLine(stored, computed, total int, elapsed time.Duration) string {
	done := stored + computed
	share := float64(done) / float64(max(1, total))
	filled := int(share * barWidth)
	line := fmt.Sprintf("[%s%s] %3d%%  %d of %d", strings.Repeat("#", filled), strings.Repeat("-", barWidth-filled), int(100*share), done, total)
	if computed > 0 {
		line += "  " + roughly(elapsed.Seconds()*float64(total-done)/float64(computed)) + " left"
	}
	return line
}

func roughly(seconds float64) string {
	switch s := int(seconds + 0.999); {
	case s < 60:
		return fmt.Sprintf("%d s", s)
	case s < 3600:
		return fmt.Sprintf("%d min %02d s", s/60, s%60)
	default:
		return fmt.Sprintf("%d h %02d min", s/3600, s/60%60)
	}
}
