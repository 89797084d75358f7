// Package kernels tells the packages outside stdlib which vector kernels are in use.
// It is not offered as a Go API.
package kernels

import "hasten/stdlib/internal/vec"

// InUse returns "avx512", "avx2" or "portable"; all three give the same results.
// The error reports a value of HASTEN_KERNELS that could not be followed.
func InUse() (string, error) { return vec.Kernels() }
