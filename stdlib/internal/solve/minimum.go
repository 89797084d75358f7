package solve

import "math"

// Minimum returns a local minimum of f in the finite range [a, b], and its
// value, by Brent's golden-section search with parabolic steps. It is located
// to within tolerance plus 1.5e-8 of its size. NaN counts as +Inf, and an end
// is returned if f is lower there.
func Minimum(f func(float64) float64, a, b, tolerance float64) (x, value float64) {
	const golden = 0.3819660112501051 // (3 - sqrt 5) / 2
	at := func(x float64) point {
		if p := evaluate(f, x); !math.IsNaN(p.y) {
			return p
		}
		return point{x, math.Inf(1)}
	}
	ends := [2]float64{a, b}
	best := at(a + golden*(b-a))
	second, third := best, best
	var step, earlier float64
	for {
		middle := (a + b) / 2
		least := 0x1p-27*math.Abs(best.x) + tolerance/3 + epsilon*(ends[1]-ends[0])
		if !(math.Abs(best.x-middle) > 2*least-(b-a)/2) {
			break
		}
		guess := vertex(best, second, third)
		if to := best.x + guess; math.Abs(guess) < math.Abs(earlier)/2 && to > a && to < b {
			earlier, step = step, guess
			if to-a < 2*least || b-to < 2*least {
				step = math.Copysign(least, middle-best.x)
			}
		} else {
			earlier = a - best.x
			if best.x < middle {
				earlier = b - best.x
			}
			step = golden * earlier
		}
		next := at(best.x + math.Copysign(max(math.Abs(step), least), step))
		loser := next
		switch {
		case next.y < best.y:
			loser, best, second, third = best, next, best, second
		case next.y <= second.y || second.x == best.x:
			second, third = next, second
		case next.y <= third.y || third.x == best.x || third.x == second.x:
			third = next
		}
		if loser.x < best.x {
			a = loser.x
		} else {
			b = loser.x
		}
	}
	for _, end := range ends {
		if end == a || end == b {
			if p := at(end); p.y < best.y {
				best = p
			}
		}
	}
	return best.x, best.y
}

// vertex returns the step from p to the vertex of the parabola through the three points.
func vertex(p, q, r point) float64 {
	u, v := (p.x-q.x)*(p.y-r.y), (p.x-r.x)*(p.y-q.y)
	return ((p.x-r.x)*v - (p.x-q.x)*u) / (2 * (u - v))
}
