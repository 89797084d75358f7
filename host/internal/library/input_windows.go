package library

// inputArrives need not wait: on Windows, Ctrl-C ends a read from the console.
func inputArrives() bool { return true }
