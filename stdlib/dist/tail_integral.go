package dist

import (
	"errors"
	"math"
	"slices"

	"hasten/stdlib/internal/quad"
)

// axis measures time by a variable y that is 0 at a centre and logarithmic far from it, so that power tails are exponential in y.
type axis struct {
	centre float64
	spread float64   // zero for a positive time, which is centre exp(y); otherwise time is centre + spread sinh(y)
	marks  []float64 // times between which the distribution is smooth, and of one scale
}

func (d *Distribution) axis(centre float64) axis {
	a := axis{centre: centre, marks: d.TimesAt([]float64{0.03, 3, 1e-12, 30, 300, 3000})}
	if d.Support.Lower < 0 {
		if a.spread = min(math.Abs(centre-a.marks[0]), math.Abs(a.marks[1]-centre)); !Positive.Holds(a.spread) {
			a.spread = max(math.Abs(centre), 1)
		}
	}
	a.marks = append(a.marks, d.Law.Breaks...)
	return a
}

// time returns the time at y, and the log of dt/dy.
func (a axis) time(y float64) (t, logSlope float64) {
	if a.spread == 0 {
		return a.centre * math.Exp(y), math.Log(a.centre) + y
	}
	return a.centre + a.spread*math.Sinh(y), math.Log(a.spread) + math.Log(math.Cosh(y))
}

func (a axis) place(t float64) float64 {
	if a.spread == 0 {
		return math.Log(t / a.centre)
	}
	return math.Asinh((t - a.centre) / a.spread)
}

// tail is the integrand g'(t) S(t) above the centre, or g'(t) F(t) below it, as a function of the distance along the axis.
type tail struct {
	d         *Distribution
	axis      axis
	g         slope
	curve     Curve
	direction float64
}

// probe is the integrand at one distance.
type probe struct {
	distance, logSize, sign float64
	noise                   float64 // the rounding error of logSize
}

func (f tail) at(distance float64) probe {
	t, logSlope := f.axis.time(f.direction * distance)
	logSize, sign := f.g(t)
	logTail := f.d.At(f.curve, t)
	p := probe{distance, logSize + logTail + logSlope, math.Copysign(1, sign), 1e-12 * (math.Abs(logSize) + math.Abs(logTail) + distance)}
	if math.IsInf(logTail, -1) {
		p.logSize = logTail
	}
	return p
}

// horizon returns the distance to integrate to, and how fast the integrand's log falls beyond:
// without limit if nothing lies there, and not at all if the integral is infinite.
func (f tail) horizon() (distance, decay float64) {
	end := f.d.Support.Upper
	if f.direction < 0 {
		end = f.d.Support.Lower
	}
	if distance = f.direction * f.axis.place(end); !math.IsInf(distance, 0) {
		return distance, math.Inf(1)
	}
	const immense = 36 // a factor of 4e15 in time: a tail that lasts so long shows its final form
	var last probe
	for _, distance := range []float64{1, 2, 4, 9, 18, immense, 72, 144, 288, 460} {
		if t, _ := f.axis.time(f.direction * distance); !f.d.Support.Holds(t) || f.axis.spread == 0 && t < 1e-300 {
			break
		}
		p := f.at(distance)
		if !Real.Holds(p.logSize) { // the tail has ended, or its formula has overflowed
			if last.distance >= immense || math.IsNaN(p.logSize) {
				break
			}
			if p.logSize > 0 {
				return distance, 0
			}
			return distance, math.Inf(1)
		}
		fall := last.logSize - p.logSize
		if math.Abs(fall) <= p.noise && p.noise > 0.01 { // g and the tail cancel to the last digit
			break
		}
		if decay = fall / (distance - last.distance); fall <= p.noise {
			decay = 0
		}
		last = p
	}
	return last.distance, decay
}

func (f tail) integral() (float64, error) {
	horizon, decay := f.horizon()
	end := f.at(horizon)
	if decay == 0 {
		return math.Inf(int(end.sign)), nil
	}
	points, peak := []float64{0, horizon}, max(f.at(0).logSize, end.logSize)
	for _, t := range f.axis.marks {
		if distance := f.direction * f.axis.place(t); distance > 0 && distance < horizon {
			points, peak = append(points, distance), max(peak, f.at(distance).logSize)
		}
	}
	slices.Sort(points)
	peak = max(peak, f.at(points[1]/2).logSize, -1e4)
	overflow := false
	scaled := func(distance float64) float64 {
		p := f.at(distance)
		overflow = overflow || p.logSize > max(peak, 0)+709
		return p.sign * math.Exp(p.logSize-peak)
	}
	sum, err := quad.Within(1e-12, scaled, points...)
	var inaccurate *quad.InaccurateError
	switch {
	case overflow:
		return math.Inf(int(end.sign)), nil
	case errors.As(err, &inaccurate) && inaccurate.Relative < 1e-8: // a very narrow distribution is resolved no better in time
	case err != nil:
		return sum, err
	}
	sum += scaled(horizon) / decay
	return math.Copysign(math.Exp(peak+math.Log(math.Abs(sum))), sum), nil
}
