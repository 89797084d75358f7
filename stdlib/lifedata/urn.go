package lifedata

import "slices"

// urn holds counts, and finds the count that a unit belongs to in logarithmic time (Fenwick, 1994).
type urn struct{ counts, sums []int }

func newUrn(counts []int) urn {
	u := urn{counts, slices.Clone(counts)}
	for k := range u.sums {
		if parent := k | (k + 1); parent < len(counts) {
			u.sums[parent] += u.sums[k]
		}
	}
	return u
}

func (u urn) take(k, n int) {
	for u.counts[k] -= n; k < len(u.sums); k |= k + 1 {
		u.sums[k] -= n
	}
}

// find returns the index of the count that holds the given unit, when units are numbered from 0.
func (u urn) find(unit int) (k int) {
	for step := 1 << 30; step > 0; step /= 2 {
		if k+step <= len(u.sums) && u.sums[k+step-1] <= unit {
			k += step
			unit -= u.sums[k-1]
		}
	}
	return k
}
