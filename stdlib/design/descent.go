package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// inside is how far within a constraint descent aims, so that it ends on the right side.
const inside = 1e-8

// descent is sequential quadratic programming over the continuous coordinates, with differences for
// derivatives. gonum's optimisers take neither limits nor constraints.
type descent struct {
	*search
	at        *trial
	x         []float64   // the continuous coordinates of at
	slopes    [][]float64 // the gradient of the objective, and then of each excess
	curvature *mat.SymDense
	flat      bool // some coordinate changes nothing nearby, as when setup rounds it
	penalty   float64
}

// descend returns the best trial on its way, and whether that is a local optimum.
func (s *search) descend(start *trial) (best *trial, converged bool) {
	d := &descent{search: s, at: start}
	for i, v := range s.Variables {
		if v.finest() == 0 {
			d.x = append(d.x, start.position[i]...)
		}
	}
	if d.x == nil {
		return start, true
	}
	enough := 1e-5
	if s.rough {
		enough = 5e-3
	}
	best = start
	for iteration := 0; iteration < 100 && (iteration > 0 || d.differentiate()); iteration++ {
		step, multipliers := d.direction()
		before, slopeBefore, short := d.x, d.lagrangian(multipliers), floats.Norm(step, math.Inf(1)) < enough
		moved := d.advance(step, multipliers, short)
		if compare(d.at, best) <= 0 {
			best = d.at
		}
		if short && (d.at.violation == 0 || !moved) {
			return best, !s.rough && !d.flat && d.at.violation == 0 && d.at.objective < best.objective+1e-6
		}
		if !moved || !d.differentiate() {
			break
		}
		d.learn(difference(d.x, before), difference(d.lagrangian(multipliers), slopeBefore))
	}
	return best, false
}

func difference(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// tryAt is nil where there is no value to compare with the present one.
func (d *descent) tryAt(x []float64) *trial {
	position := slices.Clone(d.at.position)
	for i, v := range d.Variables {
		if v.finest() == 0 {
			position[i], x = x[:v.size()], x[v.size():]
		}
	}
	if t := d.try(position); t.err == nil && len(t.excesses) == len(d.at.excesses) {
		return t
	}
	return nil
}

// differentiate finds the slopes, and at first a curvature to begin with. It reports whether it could.
func (d *descent) differentiate() bool {
	step, n := 1e-4, len(d.x)
	if d.rough {
		step = 0.03
	}
	d.slopes, d.flat = make([][]float64, 1+len(d.at.excesses)), false
	bends := mat.NewSymDense(n, nil)
	for i, x := range d.x {
		lower, upper := max(x-step, 0), min(x+step, 1)
		below, above := d.tryAt(with(d.x, i, lower)), d.tryAt(with(d.x, i, upper))
		if below == nil {
			below, lower = d.at, x
		}
		if above == nil {
			above, upper = d.at, x
		}
		if lower == upper {
			return false
		}
		for j, change := range append([]float64{above.objective - below.objective}, difference(above.excesses, below.excesses)...) {
			d.slopes[j] = append(d.slopes[j], change/(upper-lower))
		}
		d.flat = d.flat || above.objective == below.objective && slices.Equal(above.excesses, below.excesses)
		bend := 0.0
		if lower == x-step && upper == x+step {
			bend = (above.objective - 2*d.at.objective + below.objective) / (step * step)
		}
		bends.SetSym(i, i, max(bend, 4*math.Abs(d.slopes[0][i]), 1e-3))
	}
	if d.curvature == nil {
		d.curvature = bends
	}
	return true
}

func (d *descent) lagrangian(multipliers []float64) []float64 {
	slope := slices.Clone(d.slopes[0])
	for j, multiplier := range multipliers {
		floats.AddScaled(slope, multiplier, d.slopes[1+j])
	}
	return slope
}

// direction minimises the quadratic model within the limits and the linearised constraints, by Hildreth's method.
// A cap on the multipliers makes it give way where those contradict each other.
func (d *descent) direction() (step, multipliers []float64) {
	n := len(d.x)
	rows, room := slices.Clone(d.slopes[1:]), make([]float64, len(d.at.excesses))
	for j, excess := range d.at.excesses {
		room[j] = -excess - inside
	}
	for i, x := range d.x {
		rows, room = append(rows, with(make([]float64, n), i, 1), with(make([]float64, n), i, -1)), append(room, 1-x, x)
	}
	var factors mat.Cholesky
	factors.Factorize(d.curvature) // learn keeps it positive definite
	solve := func(b []float64) []float64 {
		x := make([]float64, n)
		_ = factors.SolveVecTo(mat.NewVecDense(n, x), mat.NewVecDense(n, b)) // a poor solution is only a poor direction
		return x
	}
	pushes := make([][]float64, len(rows))
	for j, row := range rows {
		pushes[j] = solve(row)
	}
	step, multipliers = solve(d.slopes[0]), make([]float64, len(rows))
	floats.Scale(-1, step)
	for sweep, worst := 0, 1.0; sweep < 5000 && worst > 1e-13; sweep++ {
		worst = 0
		for j, row := range rows {
			if floats.Norm(row, 2) < 1e-5 { // these variables do not affect it
				continue
			}
			weight := floats.Dot(row, pushes[j])
			change := min(max(multipliers[j]+(floats.Dot(row, step)-room[j])/weight, 0), 1e4) - multipliers[j]
			floats.AddScaled(step, -change, pushes[j])
			multipliers[j], worst = multipliers[j]+change, max(worst, math.Abs(change*weight))
		}
	}
	return step, multipliers[:len(d.at.excesses)]
}

// advance goes as much of a step as lowers the objective plus a penalty, and reports whether it moved.
func (d *descent) advance(step, multipliers []float64, short bool) bool {
	largest := 2 * floats.Max(append([]float64{0}, multipliers...))
	d.penalty = max(largest, (d.penalty+largest)/2)
	merit := func(t *trial) float64 {
		sum := t.objective
		for _, excess := range t.excesses {
			sum += d.penalty * max(excess+inside, 0)
		}
		return sum
	}
	for share := 1.0; share == 1 || share > 1e-3 && !short && (!d.rough || share > 0.1); share /= 3 {
		x := floats.AddScaledTo(make([]float64, len(step)), d.x, share, step)
		for i := range x {
			if !(x[i] > 1e-9) {
				x[i] = 0
			} else if x[i] > 1-1e-9 {
				x[i] = 1
			}
		}
		if t := d.tryAt(x); t != nil && t != d.at && (merit(t) < merit(d.at) || short && t.violation < d.at.violation) {
			d.at, d.x = t, x
			return true
		}
	}
	return false
}

// learn is Powell's damped BFGS update, from a step and the change of slope along it.
func (d *descent) learn(step, change []float64) {
	n := len(step)
	s, y, expected := mat.NewVecDense(n, step), mat.NewVecDense(n, change), mat.NewVecDense(n, nil)
	expected.MulVec(d.curvature, s)
	modelled, seen := mat.Dot(s, expected), mat.Dot(s, y)
	if seen < 0.2*modelled {
		share := 0.8 * modelled / (modelled - seen)
		y.ScaleVec(share, y)
		y.AddScaledVec(y, 1-share, expected)
	}
	next := mat.NewSymDense(n, nil)
	next.SymRankOne(d.curvature, -1/modelled, expected)
	if next.SymRankOne(next, 1/mat.Dot(s, y), y); new(mat.Cholesky).Factorize(next) {
		d.curvature = next
	}
}
