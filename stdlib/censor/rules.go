package censor

import "hasten/stdlib/random"

// Test is a life test under way. Its caller reports events in order of time, and
// it answers how many survivors the scheme withdraws. Every scheme's rule is here.
type Test struct {
	scheme   *Scheme
	rng      *random.Stream
	units    int
	alive    int
	failures int
	passed   int // fixed times reached
}

// Start puts units on test. They must pass Check. Only binomial removals use rng.
func (s *Scheme) Start(units int, rng *random.Stream) Test {
	return Test{scheme: s, rng: rng, units: units, alive: units}
}

// Alive returns the number of units on test.
func (t *Test) Alive() int { return t.alive }

// Failures returns the number of failures so far.
func (t *Test) Failures() int { return t.failures }

// Passed returns how many of the scheme's fixed times have been reached.
func (t *Test) Passed() int { return t.passed }

// Lose takes off test units that left for reasons outside the scheme.
func (t *Test) Lose(units int) { t.alive -= units }

// Fail records a failure, and returns the number of survivors withdrawn at it.
func (t *Test) Fail() int {
	t.failures++
	t.alive--
	return t.withdraw(t.atFailure())
}

// Pass records that the next fixed time is reached, and returns the number of survivors withdrawn at it.
func (t *Test) Pass() int {
	t.passed++
	return t.withdraw(t.atTime())
}

func (t *Test) withdraw(wanted int) int {
	n := min(wanted, t.alive)
	t.alive -= n
	return n
}

func (t *Test) atFailure() int {
	s, late := t.scheme, t.passed > 0
	toCome := s.removals.Failures - t.failures
	switch {
	case s.kind == KindHybrid2 && !late:
		return 0
	case toCome == 0:
		return t.alive
	case s.size > 0: // the rest of the failed unit's set, and whole sets
		return s.size - 1 + s.size*s.removals.at(t.failures, t.units/s.size)
	case s.kind == KindBinomial:
		return t.rng.Binomial(t.alive-toCome, s.p)
	case s.kind == KindAdaptive && late:
		return 0
	}
	return s.removals.at(t.failures, t.units)
}

// at returns the removals planned for failure k, which is not the last, when n units start.
func (r *Removals) at(k, n int) int {
	spare := n - r.Failures
	switch {
	case len(r.Counts) > 0:
		return r.Counts[k-1]
	case r.Pattern == First && k == 1:
		return spare
	case r.Pattern == Spread:
		return k*spare/r.Failures - (k-1)*spare/r.Failures
	}
	return 0
}

func (t *Test) atTime() int {
	s := t.scheme
	switch {
	case s.kind == KindAdaptive, s.kind == KindHybrid2 && t.failures < s.removals.Failures:
		return 0
	case t.passed == len(s.times):
		return t.alive
	case len(s.withdrawals.Counts) > 0:
		return s.withdrawals.Counts[t.passed-1]
	case len(s.withdrawals.Shares) > 0:
		return ShareOf(s.withdrawals.Shares[t.passed-1], t.alive)
	}
	return 0
}

// ShareOf returns a share of the survivors, rounded down. A product that falls short of a
// whole number only by rounding, as 0.29 x 100 does, counts as that number.
func ShareOf(share float64, survivors int) int {
	return int(share * float64(survivors) * (1 + 1e-14))
}

// Quiet returns how many of the coming failures surely withdraw nobody, if no fixed time comes first.
func (t *Test) Quiet() int {
	s := t.scheme
	switch {
	case len(s.removals.Counts) > 0 || s.removals.Pattern != "" || s.p > 0 || s.size > 0:
		return 0
	case t.failures < s.removals.Failures:
		return min(t.alive, s.removals.Failures-t.failures-1)
	}
	return t.alive
}

// FailQuietly records n failures at once. n must be at most Quiet().
func (t *Test) FailQuietly(n int) {
	t.failures += n
	t.alive -= n
}
