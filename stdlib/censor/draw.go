package censor

import (
	"math"
	"slices"

	"hasten/stdlib/random"
)

// Stop is a withdrawal of survivors at a fixed time.
type Stop struct {
	Time  float64
	Count int
}

// Outcome is one simulated test on the scale of the total cumulative hazard, where every unit's life is Exp(1).
type Outcome struct {
	Hazards     []float64 // at each failure, ascending
	Removed     []float64 // survivors withdrawn at that failure
	Stops       []Stop    // survivors withdrawn at fixed times; no Count is zero
	Inspections []float64 // if not nil, a failure is known only to lie between two of these times (or before the first)
}

// block is the most variates drawn ahead, and so the most wasted when a fixed time comes first.
const block = 64

// Draw simulates a test of units that pass s.Check, and reuses o's slices. The hazards are the
// cumulative hazard at s.Times(), and may be infinite.
//
// With n units on test the next failure is Exp(1)/n further on, whoever was withdrawn,
// so the cost grows with the failures and not with the units.
func (o *Outcome) Draw(s Scheme, units int, hazards []float64, rng *random.Stream) {
	o.Hazards, o.Removed, o.Stops, o.Inspections = o.Hazards[:0], o.Removed[:0], o.Stops[:0], nil
	if s.kind == KindInspection {
		o.Inspections = s.times
	}
	test, now := s.Start(units, rng), 0.0
	for j, time := range s.times {
		if o.failUntil(&test, now, hazards[j], rng); test.alive == 0 {
			return
		}
		if n := test.Pass(); n > 0 {
			o.Stops = append(o.Stops, Stop{time, n})
		}
		now = hazards[j]
	}
	o.failUntil(&test, now, math.Inf(1), rng)
}

// failUntil appends the failures between the cumulative hazards now and end.
func (o *Outcome) failUntil(test *Test, now, end float64, rng *random.Stream) {
	for test.alive > 0 {
		n, done := min(test.alive, block), len(o.Hazards)
		if toCome := test.scheme.removals.Failures - test.failures; toCome > 0 {
			n = min(n, toCome)
		}
		o.Hazards = slices.Grow(o.Hazards, n)[:done+n]
		o.Removed = slices.Grow(o.Removed, n)[:done+n]
		rng.Exponentials(o.Hazards[done:])
		used := test.space(o.Hazards[done:], o.Removed[done:], now, end)
		o.Hazards, o.Removed = o.Hazards[:done+used], o.Removed[:done+used]
		if used < n {
			return
		}
		now = o.Hazards[done+used-1]
	}
}

// space turns exponential variates into failures in place, until one passes end
// or nobody is left, and returns how many it made.
func (t *Test) space(h, removed []float64, now, end float64) int {
	quiet, alive := min(t.Quiet(), len(h)), float64(t.alive)
	clear(removed[:quiet])
	for i, e := range h[:quiet] {
		if now += e / alive; now > end {
			t.FailQuietly(i)
			return i
		}
		h[i] = now
		alive--
	}
	t.FailQuietly(quiet)
	for i := quiet; i < len(h); i++ {
		if now += h[i] / float64(t.alive); t.alive == 0 || now > end {
			return i
		}
		h[i], removed[i] = now, float64(t.Fail())
	}
	return len(h)
}
