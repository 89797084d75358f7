// Package censor holds the censoring schemes of life tests, and plans made of them.
// A scheme says how many survivors are withdrawn at each failure and at fixed times.
// Test applies those rules, to simulated and to real units alike.
// It is not offered as a Go API.
package censor

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Kind names a scheme, as its Lua function does.
type Kind string

// The kinds of scheme.
const (
	KindNone              Kind = "none"
	KindType1             Kind = "type1"
	KindType2             Kind = "type2"
	KindProgressive       Kind = "progressive"
	KindBinomial          Kind = "binomial"
	KindProgressiveType1  Kind = "progressive_type1"
	KindHybrid1           Kind = "hybrid1"
	KindHybrid2           Kind = "hybrid2"
	KindProgressiveHybrid Kind = "progressive_hybrid"
	KindAdaptive          Kind = "adaptive"
	KindFirstFailure      Kind = "first_failure"
	KindInspection        Kind = "inspection"
)

// Pattern says where the units that will not fail are withdrawn, for any number of units.
type Pattern string

// The patterns of removals.
const (
	First  Pattern = "first"  // all at the first failure
	Last   Pattern = "last"   // all at the last failure
	Spread Pattern = "spread" // as evenly as whole numbers allow
)

// Removals are the withdrawals at failures: either Counts, one for each failure,
// or a Pattern with the number of Failures.
type Removals struct {
	Counts   []int
	Pattern  Pattern
	Failures int
}

// Withdrawals are the withdrawals at each fixed time but the last, where all survivors go:
// Counts (or as many as are left), Shares of the survivors (rounded down), or neither.
type Withdrawals struct {
	Counts []int
	Shares []float64
}

// Scheme is an immutable rule for withdrawing units. The zero value withdraws none.
// The constructors accept any settings: Valid and Check say what is wrong with them.
type Scheme struct {
	kind        Kind
	removals    Removals // its Failures is the failure that ends the test, or 0
	times       []float64
	withdrawals Withdrawals
	p           float64
	size        int
}

// None runs the test until every unit has failed.
func None() Scheme { return Scheme{} }

// Type1 ends the test at a fixed time.
func Type1(time float64) Scheme { return Scheme{kind: KindType1, times: []float64{time}} }

// Type2 ends the test at a given failure.
func Type2(failures int) Scheme {
	return Scheme{kind: KindType2, removals: Removals{Failures: failures}}
}

// Progressive withdraws survivors at each failure: progressive Type-II censoring.
func Progressive(r Removals) Scheme { return Scheme{kind: KindProgressive, removals: r.settled()} }

// Binomial is progressive Type-II censoring in which, at each failure, every unit that
// can be spared is withdrawn with probability p.
func Binomial(failures int, p float64) Scheme {
	return Scheme{kind: KindBinomial, removals: Removals{Failures: failures}, p: p}
}

// ProgressiveType1 withdraws survivors at fixed times, and ends the test at the last.
func ProgressiveType1(times []float64, w Withdrawals) Scheme {
	return Scheme{kind: KindProgressiveType1, times: slices.Clone(times), withdrawals: w.clone()}
}

// Inspection is like ProgressiveType1, but a failure is only found at the next of the times.
func Inspection(times []float64, w Withdrawals) Scheme {
	return Scheme{kind: KindInspection, times: slices.Clone(times), withdrawals: w.clone()}
}

// Hybrid1 ends the test at a given failure or a fixed time, whichever comes first.
func Hybrid1(failures int, time float64) Scheme {
	return Scheme{kind: KindHybrid1, removals: Removals{Failures: failures}, times: []float64{time}}
}

// Hybrid2 ends the test at a given failure or a fixed time, whichever comes last.
func Hybrid2(failures int, time float64) Scheme {
	return Scheme{kind: KindHybrid2, removals: Removals{Failures: failures}, times: []float64{time}}
}

// ProgressiveHybrid is Progressive, cut short at a fixed time.
func ProgressiveHybrid(r Removals, time float64) Scheme {
	return Scheme{kind: KindProgressiveHybrid, removals: r.settled(), times: []float64{time}}
}

// Adaptive is Progressive until a fixed time. After it, nobody is withdrawn before the last failure.
func Adaptive(r Removals, time float64) Scheme {
	return Scheme{kind: KindAdaptive, removals: r.settled(), times: []float64{time}}
}

// FirstFailure tests units in sets of the given size, each until its first failure.
// The removals count whole sets; if they are zero, every set runs until a unit fails.
func FirstFailure(size int, r Removals) Scheme {
	return Scheme{kind: KindFirstFailure, removals: r.settled(), size: size}
}

func (r Removals) settled() Removals {
	r.Counts = slices.Clone(r.Counts)
	if r.Failures == 0 {
		r.Failures = len(r.Counts)
	}
	return r
}

func (w Withdrawals) clone() Withdrawals {
	return Withdrawals{slices.Clone(w.Counts), slices.Clone(w.Shares)}
}

// Kind returns which scheme s is.
func (s Scheme) Kind() Kind {
	if s.kind == "" {
		return KindNone
	}
	return s.kind
}

// Times returns the scheme's fixed times, ascending. The caller must not change them.
func (s Scheme) Times() []float64 { return s.times }

// Failures returns the number of failures that the scheme aims at, or 0 if it names none.
func (s Scheme) Failures() int { return s.removals.Failures }

// Removals returns the withdrawals at failures, as given. The caller must not change them.
func (s Scheme) Removals() Removals { return s.removals }

// Withdrawals returns the withdrawals at fixed times. The caller must not change them.
func (s Scheme) Withdrawals() Withdrawals { return s.withdrawals }

// Size returns the units in a set of a first-failure test, and 0 for the other schemes.
func (s Scheme) Size() int { return s.size }

// Independent tells whether what is seen of a unit does not depend on the other units,
// so that groups under this scheme can be split and merged at will.
func (s Scheme) Independent() bool {
	return s.removals.Failures == 0 && s.size == 0 && sum(s.withdrawals.Counts) == 0 &&
		!slices.ContainsFunc(s.withdrawals.Shares, func(share float64) bool { return share > 0 })
}

// AtRisk returns the number of units on test just before each failure, where that is not random:
// under no censoring, Type-II, progressive Type-II and first-failure. The units must pass Check.
func (s Scheme) AtRisk(units int) (atRisk []int, fixed bool) {
	if len(s.times) > 0 || s.kind == KindBinomial {
		return nil, false
	}
	for test := s.Start(units, nil); test.Alive() > 0; test.Fail() {
		atRisk = append(atRisk, test.Alive())
	}
	return atRisk, true
}

// Setting is one option of the Lua call that makes a scheme. Its value is an int,
// a float64, a list of either, or a string.
type Setting struct {
	Name  string
	Value any
}

// Settings returns the options that make s again.
func (s Scheme) Settings() []Setting {
	var all []Setting
	add := func(given bool, name string, value any) {
		if given {
			all = append(all, Setting{name, value})
		}
	}
	r, w := s.removals, s.withdrawals
	several := s.kind == KindProgressiveType1 || s.kind == KindInspection
	add(s.size > 0, "size", s.size)
	add(r.Failures > 0 && len(r.Counts) == 0, "failures", r.Failures)
	add(len(r.Counts) > 0, "removals", r.Counts)
	add(r.Pattern != "", "removals", string(r.Pattern))
	add(s.kind == KindBinomial, "p", s.p)
	add(several, "times", s.times)
	if !several && len(s.times) > 0 {
		add(true, "time", s.times[0])
	}
	add(len(w.Counts) > 0, "removals", w.Counts)
	add(len(w.Shares) > 0, "shares", w.Shares)
	return all
}

// String returns the Lua call that makes s, with every digit of every setting.
func (s Scheme) String() string {
	if s.kind == "" {
		return "censor.none()"
	}
	return "censor." + string(s.kind) + braced(s.Settings(), func(o Setting) string {
		return o.Name + " = " + literal(o.Value)
	})
}

func literal(value any) string {
	switch v := value.(type) {
	case string:
		return strconv.Quote(v)
	case []int:
		return braced(v, strconv.Itoa)
	case []float64:
		return braced(v, number)
	case float64:
		return number(v)
	}
	return fmt.Sprint(value)
}

func number(x float64) string {
	if x >= 1 && x < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func braced[T any](items []T, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
