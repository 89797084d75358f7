package main

import "runtime"

// withBallast runs work while holding memory that is never touched. Lua allocates
// for every number, and with the few megabytes that a script keeps alive, the
// collector would run so often as to take about half of a Lua loop's time.
func withBallast(work func() int) int {
	ballast := make([]byte, 16<<20)
	defer runtime.KeepAlive(ballast)
	return work()
}
