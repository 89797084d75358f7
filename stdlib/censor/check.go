package censor

import (
	"errors"
	"fmt"
	"math"
)

// MaxUnits is the largest number of units in a group of a plan.
const MaxUnits = 1_000_000_000

// Valid reports a setting that no number of units would make possible.
func (s Scheme) Valid() error {
	if err := s.validTimes(); err != nil {
		return err
	}
	switch s.Kind() {
	case KindType2, KindHybrid1, KindHybrid2:
		return validFailures(s.removals.Failures)
	case KindBinomial:
		if !(s.p >= 0 && s.p <= 1) {
			return fmt.Errorf("p is a probability and must lie between 0 and 1, got %s", number(s.p))
		}
		return validFailures(s.removals.Failures)
	case KindProgressive, KindProgressiveHybrid, KindAdaptive:
		return s.removals.valid()
	case KindFirstFailure:
		if s.size < 1 || s.size > MaxUnits {
			return fmt.Errorf("size is the number of units in a set and must lie between 1 and %d, got %d", MaxUnits, s.size)
		}
		if s.removals.Failures != 0 || s.removals.Pattern != "" {
			return s.removals.valid()
		}
	case KindProgressiveType1, KindInspection:
		return s.withdrawals.valid(len(s.times))
	}
	return nil
}

func (s Scheme) validTimes() error {
	for i, t := range s.times {
		if !(t > 0) || math.IsInf(t, 1) {
			return fmt.Errorf("a time must be positive and finite, got %s", number(t))
		}
		if i > 0 && t <= s.times[i-1] {
			return fmt.Errorf("times must increase, but %s follows %s; count each from the start of the test",
				number(t), number(s.times[i-1]))
		}
	}
	return nil
}

func validFailures(failures int) error {
	if failures < 1 || failures > MaxUnits {
		return fmt.Errorf("failures must lie between 1 and %d, got %d", MaxUnits, failures)
	}
	return nil
}

func (r Removals) valid() error {
	switch {
	case r.Pattern == "" && len(r.Counts) == 0:
		return errors.New(`removals must list the units withdrawn at each failure, or be "first", "last" or "spread"`)
	case r.Pattern == "" && r.Failures != len(r.Counts):
		return fmt.Errorf("removals has %d entries but failures is %d; give one entry for each failure, 0 where nobody is withdrawn",
			len(r.Counts), r.Failures)
	case r.Pattern == "":
		return validCounts(r.Counts)
	case r.Pattern != First && r.Pattern != Last && r.Pattern != Spread:
		return fmt.Errorf(`removals must be a list, "first", "last" or "spread", got %q`, r.Pattern)
	case r.Failures == 0:
		return fmt.Errorf("removals = %q needs the number of failures to observe, as in failures = 20", r.Pattern)
	}
	return validFailures(r.Failures)
}

func validCounts(counts []int) error {
	for i, n := range counts {
		if n < 0 || n > MaxUnits {
			return fmt.Errorf("removals[%d] must lie between 0 and %d, got %d", i+1, MaxUnits, n)
		}
	}
	return nil
}

func (w Withdrawals) valid(times int) error {
	name, given := "removals", len(w.Counts)
	if len(w.Shares) > 0 {
		name, given = "shares", len(w.Shares)
	}
	switch {
	case times == 0:
		return errors.New("times must hold at least one time")
	case len(w.Counts) > 0 && len(w.Shares) > 0:
		return errors.New("give removals or shares, not both")
	case given > 0 && given != times-1:
		return fmt.Errorf("%s needs one entry for each time but the last, where all survivors are withdrawn: %d - 1 = %d, got %d",
			name, times, times-1, given)
	}
	for i, share := range w.Shares {
		if !(share >= 0 && share <= 1) {
			return fmt.Errorf("shares[%d] must lie between 0 and 1, got %s", i+1, number(share))
		}
	}
	return validCounts(w.Counts)
}

// Check reports why the scheme cannot be run on so many units, showing the arithmetic.
func (s Scheme) Check(units int) error {
	if err := s.Valid(); err != nil {
		return err
	}
	if units < 1 || units > MaxUnits {
		return fmt.Errorf("units must lie between 1 and %d, got %d", MaxUnits, units)
	}
	if s.kind == KindFirstFailure {
		return s.checkSets(units)
	}
	if early := sum(s.withdrawals.Counts); early >= units {
		return fmt.Errorf("the removals add up to %d of only %d units, so nobody could reach the last time, %s; withdraw fewer, or test more units",
			early, units, number(s.times[len(s.times)-1]))
	}
	return s.removals.check(units, "units")
}

func (s Scheme) checkSets(units int) error {
	sets := units / s.size
	if units%s.size != 0 {
		return fmt.Errorf("%d units do not make whole sets of %d: %d = %d x %d + %d; units counts the units of all sets together",
			units, s.size, units, sets, s.size, units%s.size)
	}
	return s.removals.check(sets, fmt.Sprintf("sets (%d units / %d)", units, s.size))
}

func (r Removals) check(have int, what string) error {
	removed := sum(r.Counts)
	switch {
	case len(r.Counts) > 0 && r.Failures+removed != have:
		return fmt.Errorf("%d failures + %d removals = %d, but there are %d %s; the two must be equal",
			r.Failures, removed, r.Failures+removed, have, what)
	case r.Failures > have:
		return fmt.Errorf("%d failures cannot come from %d %s (%d > %d); ask for fewer failures, or test more units",
			r.Failures, have, what, r.Failures, have)
	}
	return nil
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}
