//go:build unix

package library

import (
	"errors"

	"golang.org/x/sys/unix"
)

// inputArrives waits briefly, and reports whether standard input can be read without waiting.
func inputArrives() bool {
	const milliseconds = 100
	ready, err := unix.Poll([]unix.PollFd{{Fd: int32(unix.Stdin), Events: unix.POLLIN}}, milliseconds)
	return ready != 0 && !errors.Is(err, unix.EINTR)
}
