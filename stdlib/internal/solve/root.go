// Package solve finds roots of functions of one variable.
//
// It is not offered as a Go API.
package solve

import (
	"fmt"
	"math"
)

const epsilon = 0x1p-52

// Root returns a zero of f between a and b, where f has opposite signs (or is
// infinite with opposite signs). The result is within tolerance, plus a few
// units in the last place, of a change of sign. It is Brent's method.
func Root(f func(float64) float64, a, b, tolerance float64) (float64, error) {
	return brent(f, point{a, f(a)}, point{b, f(b)}, tolerance)
}

// Monotone returns the zero of a rising or falling function within [lower, upper],
// either of which may be infinite. It brackets the zero by doubling steps from start.
func Monotone(f func(float64) float64, start, step, lower, upper, tolerance float64) (float64, error) {
	lower, upper = max(lower, -math.MaxFloat64), min(upper, math.MaxFloat64)
	left := point{start, f(start)}
	if left.y == 0 {
		return start, nil
	}
	right := left
	for step = math.Abs(step); step > 0 && (left.x > lower || right.x < upper); step *= 2 {
		// Widen on the side where f is nearer to zero; on a plateau, on both.
		goRight := right.x < upper && !(math.Abs(right.y) > math.Abs(left.y))
		goLeft := left.x > lower && !(math.Abs(left.y) > math.Abs(right.y))
		if !goRight && !goLeft {
			break
		}
		if goRight {
			next := evaluate(f, min(right.x+step, upper))
			if straddle(right, next) {
				return brent(f, right, next, tolerance)
			}
			right = next
		}
		if goLeft {
			next := evaluate(f, max(left.x-step, lower))
			if straddle(left, next) {
				return brent(f, next, left, tolerance)
			}
			left = next
		}
	}
	return math.NaN(), noSignChange(left, right)
}

type point struct{ x, y float64 }

func evaluate(f func(float64) float64, x float64) point { return point{x, f(x)} }

func straddle(a, b point) bool { return a.y <= 0 && b.y >= 0 || a.y >= 0 && b.y <= 0 }

func noSignChange(a, b point) error {
	return fmt.Errorf("no root was found: the function is %g at %g and %g at %g", a.y, a.x, b.y, b.x)
}

// brent keeps the root between best and other; previous is the best before.
func brent(f func(float64) float64, previous, best point, tolerance float64) (float64, error) {
	if !straddle(previous, best) {
		return math.NaN(), noSignChange(previous, best)
	}
	other := previous
	step := best.x - previous.x
	earlier := step
	for {
		if math.Abs(other.y) < math.Abs(best.y) {
			previous, best, other = best, other, best
		}
		least := epsilon*math.Abs(best.x) + tolerance/2 + math.SmallestNonzeroFloat64
		half := other.x/2 - best.x/2
		if best.y == 0 || math.Abs(half) <= least {
			return best.x, nil
		}
		guess := interpolate(previous, best, other)
		if ratio := guess / half; ratio > 0 && ratio < 1.5 && math.Abs(guess) < math.Abs(earlier)/2 && math.Abs(earlier) >= least {
			earlier, step = step, guess
		} else {
			earlier, step = half, half
		}
		previous = best
		best = evaluate(f, best.x+math.Copysign(max(math.Abs(step), least), half))
		if math.IsNaN(best.y) {
			return math.NaN(), fmt.Errorf("no root was found: the function is undefined at %g", best.x)
		}
		if !straddle(best, other) {
			other = previous
			step = best.x - previous.x
			earlier = step
		}
	}
}

// interpolate returns the step from b to the zero of the inverse quadratic through
// the three points, or of the secant when a and c coincide.
func interpolate(a, b, c point) float64 {
	secant := (a.x - b.x) / (a.y - b.y)
	if a.x == c.x {
		return -b.y * secant
	}
	curvature := ((c.x-b.x)/(c.y-b.y) - secant) / (c.y - a.y)
	return -b.y * (secant - a.y*curvature)
}
