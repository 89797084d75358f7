package discrete

import (
	"context"
	"errors"
	"math"
)

// Moment is the mean of T^k, or infinity if it does not exist.
func (d *Distribution) Moment(ctx context.Context, k float64) (float64, error) {
	if k == 0 {
		return 1, nil
	}
	return d.expect(ctx, func(t float64) float64 { return k * math.Log(t) })
}

// Var is the variance.
func (d *Distribution) Var(ctx context.Context) (float64, error) {
	mean, err := d.Moment(ctx, 1)
	if err != nil || math.IsInf(mean, 1) {
		return mean, err
	}
	return d.expect(ctx, func(t float64) float64 { return 2 * math.Log(math.Abs(t-mean)) })
}

// MGF is the mean of exp(u T), or infinity if it does not exist.
func (d *Distribution) MGF(ctx context.Context, u float64) (float64, error) {
	g, isGeometric := d.masses.(geometric)
	if !isGeometric {
		return d.expect(ctx, func(t float64) float64 { return u * t })
	}
	// Within each step the terms are a geometric series.
	sum, from := 0.0, 0
	for step := 0; step <= len(d.clock.At); step++ {
		to, end := math.MaxInt, math.Inf(1)
		if step < len(d.clock.At) {
			end = d.clock.At[step]
			to, _ = d.locate(end)
		}
		_, speed := d.clock.Age(end)
		terms, logRatio := float64(to)-float64(from)+1, g.logQ+u/speed
		if step == len(d.clock.At) && logRatio >= 0 {
			return math.Inf(1), nil
		}
		if logRatio != 0 {
			terms = math.Expm1(terms*logRatio) / math.Expm1(logRatio)
		}
		sum += g.p * math.Exp(float64(from)*g.logQ+u*d.point(from)) * terms
		from = to + 1
	}
	return sum, nil
}

var errSlow = errors.New("the sum settles too slowly to be found from the masses")

// expect is the mean of a function, given by its log, that is never negative.
func (d *Distribution) expect(ctx context.Context, logOf func(t float64) float64) (float64, error) {
	const most = 200_000_000
	logTerm := func(i int) float64 { return math.Log(d.masses.mass(i)) + logOf(d.point(i)) }
	sum, n := 0.0, d.masses.count()
	for i := range min(n, most) {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		term := math.Exp(logTerm(i))
		if sum += term; n == math.MaxInt && d.masses.after(i) < 1e-20 && term*float64(i) <= 1e-17*sum {
			return sum, nil
		}
	}
	switch {
	case n > most:
		return 0, errSlow
	case !d.masses.cut() || n < 8 || math.Exp(logTerm(n-1))*float64(n) < 1e-9*sum:
		return sum, nil
	}
	// The terms had not died away where the table ends. The sum diverges if they fall no faster than
	// 1/t there, unless the masses are falling ever faster, in which case the table cannot tell.
	slope := func(log func(int) float64, i, j int, x func(float64) float64) float64 {
		return (log(j) - log(i)) / (x(d.masses.point(j)) - x(d.masses.point(i)))
	}
	logMass, same := func(i int) float64 { return math.Log(d.masses.mass(i)) }, func(x float64) float64 { return x }
	if slope(logTerm, n/2, n-1, math.Log) > -1-1e-4 && slope(logMass, n/2, n-1, same) >= 1.01*slope(logMass, n/4, n/2, same) {
		return math.Inf(1), nil
	}
	return 0, errSlow
}
