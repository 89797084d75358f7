// Package quad integrates functions of one variable, adaptively or by fixed rules.
//
// The adaptive integrator takes a range as ascending points: its two ends,
// which may be infinite, and between them every place where the integrand has
// a kink, a jump or a narrow peak. The integrand may be singular at any of the
// points and is never evaluated there. A singularity is resolved fully only at
// zero, where floating-point numbers are dense.
//
// It is not offered as a Go API.
package quad

import (
	"errors"
	"fmt"
	"math"
)

// Tolerance is about the finest that rounding allows.
const Tolerance = 1e-13

// maxPanels bounds the work spent on one integral.
const maxPanels = 1500

// InaccurateError reports an integral that did not reach its tolerance.
// The best estimate is returned beside it.
type InaccurateError struct {
	Relative float64 // estimated error, relative to the integral of |f|
}

func (e *InaccurateError) Error() string {
	return fmt.Sprintf("the integral did not converge (relative error about %.1g); it may be infinite", e.Relative)
}

// Within returns the integral of f from the first point to the last, to a tolerance relative to the integral of |f|.
func Within(tolerance float64, f func(x float64) float64, points ...float64) (float64, error) {
	var total [1]float64
	err := Vector(total[:], tolerance, func(x float64, y []float64) { y[0] = f(x) }, points...)
	return total[0], err
}

// Vector integrates len(dst) functions at once; f stores their values at x in y.
// Each meets the tolerance relative to the integral of its own absolute value.
func Vector(dst []float64, tolerance float64, f func(x float64, y []float64), points ...float64) error {
	in := &integral{f: f, y: make([]float64, len(dst)), lost: make([]float64, len(dst))}
	err := in.cover(points)
	if err == nil {
		err = in.refine(dst, tolerance)
	}
	if err != nil && !errors.As(err, new(*InaccurateError)) {
		for i := range dst {
			dst[i] = math.NaN()
		}
	}
	return err
}

// integral is the state of one adaptive integration.
type integral struct {
	f      func(x float64, y []float64)
	y      []float64
	values []float64 // scratch for the nodes of one panel
	lost   []float64 // estimated mass too near an end, or too far out, to be sampled
	panels []panel
}

// cover lays the first panels over the range.
func (in *integral) cover(points []float64) error {
	if len(points) < 2 {
		return errors.New("an integral needs the two ends of its range")
	}
	if len(points) == 2 && math.IsInf(points[0], -1) && math.IsInf(points[1], 1) {
		points = []float64{points[0], 0, points[1]}
	}
	for i, b := range points[1:] {
		a := points[i]
		if !(a <= b) {
			return fmt.Errorf("the range of an integral must ascend, but %g is followed by %g", a, b)
		}
		if a < b && math.Nextafter(a, b) < b {
			if err := in.coverPiece(piece{a, b}); err != nil {
				return err
			}
		}
	}
	return nil
}

// refine bisects the worst panel until the tolerance is met.
func (in *integral) refine(total []float64, tolerance float64) error {
	size, errs := make([]float64, len(total)), make([]float64, len(total))
	for {
		in.sum(total, size, errs)
		worst, relative, lost := 0, 0.0, 0.0
		for j := range total {
			if size[j] == 0 {
				continue
			}
			lost = max(lost, in.lost[j]/size[j])
			if r := errs[j] / size[j]; r > relative {
				worst, relative = j, r
			}
		}
		if relative <= tolerance && lost <= tolerance {
			return nil
		}
		if relative <= lost || len(in.panels) >= maxPanels {
			return &InaccurateError{Relative: relative + lost}
		}
		if err := in.bisect(worst); err != nil {
			return err
		}
	}
}

func (in *integral) sum(total, size, errs []float64) {
	clear(total)
	clear(size)
	clear(errs)
	for i := range in.panels {
		for j, e := range in.panels[i].estimates {
			total[j] += e.value
			size[j] += e.size
			errs[j] += e.err
		}
	}
}

// bisect halves the panel in which the given component is least accurate.
func (in *integral) bisect(component int) error {
	worst := 0
	for i := range in.panels {
		if in.panels[i].estimates[component].err > in.panels[worst].estimates[component].err {
			worst = i
		}
	}
	p := in.panels[worst]
	last := len(in.panels) - 1
	in.panels[worst] = in.panels[last]
	in.panels = in.panels[:last]
	middle := (p.from + p.to) / 2
	if err := in.addPanel(p.piece, p.from, middle); err != nil {
		return err
	}
	return in.addPanel(p.piece, middle, p.to)
}
