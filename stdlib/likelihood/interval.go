package likelihood

import (
	"context"
	"fmt"

	"hasten/stdlib/internal/special"
)

// Interval is a confidence interval.
type Interval struct{ Lower, Upper float64 }

// Method is a way to make intervals from a fit.
type Method string

// The methods.
const (
	Wald    Method = "wald"    // estimate +- z se
	Log     Method = "log"     // the same for the parameter's link, so that it stays in range
	Profile Method = "profile" // the values that a likelihood-ratio test accepts
)

// Z is the normal quantile that leaves a central share of level.
func Z(level float64) float64 { return -special.NormalQuantile((1 - level) / 2) }

// NormalInterval is a Wald or Log interval for a parameter of a fit that is OK; z comes from Z.
func (f *Fit) NormalInterval(method Method, i int, z float64) Interval {
	if method == Wald {
		return Interval{f.Estimate[i] - z*f.SE[i], f.Estimate[i] + z*f.SE[i]}
	}
	p := &f.Model.Parameters[i]
	link, half := p.Link(f.Estimate[i]), z*f.LinkSE(i)
	return Interval{p.Unlink(link - half), p.Unlink(link + half)}
}

// Intervals gives one for each free parameter.
func (f *Fit) Intervals(ctx context.Context, method Method, level float64) ([]Interval, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	intervals, z := make([]Interval, len(f.Estimate)), Z(level)
	for i := range intervals {
		if method != Profile {
			intervals[i] = f.NormalInterval(method, i, z)
			continue
		}
		profiler, err := f.Profiler(ctx, i)
		if err == nil {
			intervals[i], err = profiler.interval(z)
		}
		if err != nil {
			return nil, fmt.Errorf("the profile of %s: %w", f.Model.Parameters[i].Name, err)
		}
	}
	return intervals, nil
}
