package likelihood

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"hasten/stdlib/dist"
	"hasten/stdlib/internal/optim"
)

// Profiler maximises a fit's likelihood over the other parameters while some are pinned. It belongs to one goroutine.
type Profiler struct {
	fit      *Fit
	pinned   []int
	function interruptible
	newton   *optim.Newton
	peak     []float64 // the fit, in coordinates
	last     []float64 // where the last search that worked ended
}

// Profiler makes one for the parameters with these indexes.
func (f *Fit) Profiler(ctx context.Context, pinned ...int) (*Profiler, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	p := f.Model.Problem()
	if err := p.Bind(f.Data); err != nil {
		return nil, err
	}
	o := p.form.chart(f.Model, pinned).objective(f.Model)
	o.bind(p)
	r := &Profiler{fit: f, pinned: pinned, function: interruptible{o, ctx}, newton: optim.New(len(f.Estimate)), peak: make([]float64, len(f.Estimate))}
	copy(r.newton.Coordinates, p.coordinates)
	r.newton.Size, r.newton.Tolerance = p.size(), 1e-6
	o.toCoordinates(f.Model, r.peak, f.Estimate)
	r.last = slices.Clone(r.peak)
	return r, nil
}

// At is the profile log-likelihood at values of the pinned parameters. It is quickest for values near the last ones.
func (r *Profiler) At(values ...float64) (float64, error) {
	links := make([]float64, len(values))
	for k, i := range r.pinned {
		p := r.fit.Model.Parameters[i]
		if err := p.Check(values[k]); err != nil {
			return 0, err
		}
		links[k] = p.Link(values[k])
	}
	err := r.reach(links, 6)
	if err != nil {
		copy(r.last, r.peak)
		err = r.reach(links, 6)
	}
	return r.newton.Value(), err
}

var errProfile = errors.New("the other parameters could not be refitted")

// reach maximises with the pinned links, going by way of the midpoint, to some depth, if the last point is too far to start from.
func (r *Profiler) reach(links []float64, depth int) error {
	s := r.newton
	copy(s.X, r.last)
	for k, i := range r.pinned {
		s.Coordinates[i].Lower, s.Coordinates[i].Upper = links[k], links[k]
	}
	switch outcome := s.Maximise(r.function); {
	case r.function.ctx.Err() != nil:
		return r.function.ctx.Err()
	case outcome == optim.NoMaximum: // the supremum is still the profile, but no place to start from
		return nil
	case outcome != optim.Failed:
		copy(r.last, s.X)
		return nil
	case depth == 0:
		return errProfile
	}
	halfway := make([]float64, len(links))
	for k, i := range r.pinned {
		halfway[k] = (r.last[i] + links[k]) / 2
	}
	if err := r.reach(halfway, depth-1); err != nil {
		return err
	}
	return r.reach(links, depth-1)
}

func (r *Profiler) interval(z float64) (Interval, error) {
	bounds := r.fit.Model.Parameters[r.pinned[0]].Bounds
	lower, errLower := r.limit(z, -1, bounds.Lower)
	upper, errUpper := r.limit(z, 1, bounds.Upper)
	return Interval{lower, upper}, cmp.Or(errLower, errUpper)
}

// limit finds where, on one side of the estimate, the root of the deviance reaches z; if it never does, that is the end.
// The root is nearly linear in the link, and its slope is known, so Newton's method needs few refits.
func (r *Profiler) limit(z, side, end float64) (float64, error) {
	i := r.pinned[0]
	p, centre, se := r.fit.Model.Parameters[i], r.peak[i], r.fit.LinkSE(i)
	if r.fit.Estimate[i] == end {
		return end, nil
	}
	if math.IsNaN(se) {
		se = 0.1
	}
	room, farthest := math.Abs(p.Link(end)-centre), 1e4*z*se
	if p.Range != dist.Real {
		farthest = min(max(30, 30*z*se), 600) // a factor of 1e13 is as good as the end
	}
	copy(r.last, r.peak)
	inside, outside, broken := 0.0, math.Inf(1), false
	distance := min(z*se, room, farthest)
	for range 200 {
		root, slope, err := r.root(centre+side*distance, side)
		switch {
		case err != nil && !errors.Is(err, errProfile):
			return 0, err
		case err != nil || root > z:
			outside, broken = distance, err != nil
		case distance >= min(room, farthest):
			return end, nil
		default:
			inside = distance
		}
		next := distance + (z-root)/slope
		if math.Abs(root-z) < 1e-6 && inside <= next && next <= outside {
			return p.Unlink(centre + side*next), nil
		}
		if !(inside < next && next < outside && next < 3*distance) {
			next = min((inside+outside)/2, 3*distance)
		}
		if outside-inside < 1e-9*se {
			break
		}
		distance = min(next, room, farthest)
	}
	if broken || math.IsInf(outside, 1) {
		return 0, fmt.Errorf("%w beyond %.6g; use another method, or bounds", errProfile, p.Unlink(centre+side*inside))
	}
	return p.Unlink(centre + side*inside), nil
}

// root is the square root of the deviance at a link, and its slope away from the estimate.
func (r *Profiler) root(link, side float64) (root, slope float64, err error) {
	if err := r.reach([]float64{link}, 3); err != nil {
		return math.NaN(), math.NaN(), err
	}
	drop := r.fit.LogLik - r.newton.Value()
	if drop < -1e-5*(1+1e-3*math.Abs(r.fit.LogLik)) {
		p := r.fit.Model.Parameters[r.pinned[0]]
		return 0, 0, fmt.Errorf("the likelihood is higher at %.6g than at the estimate, which is only a local maximum; fit again with that in start", p.Unlink(link))
	}
	root = math.Sqrt(2 * max(drop, 0))
	return root, -side * r.newton.Gradient()[r.pinned[0]] / root, nil
}
