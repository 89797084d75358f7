package random

import (
	"math"

	"hasten/stdlib/internal/vec"
)

// Gamma returns a gamma variate of rate 1, or NaN unless shape is positive and finite.
// With a tiny shape the variate can be below the smallest float64 and round to zero; LogGamma does not.
func (s *Stream) Gamma(shape float64) float64 {
	switch {
	case !validShape(shape):
		return math.NaN()
	case shape < 1:
		return vec.ExpOf(s.LogGamma(shape))
	}
	return s.gamma(gammaConstants(shape))
}

// LogGamma returns the logarithm of a gamma variate of rate 1, or NaN unless shape is positive and finite.
func (s *Stream) LogGamma(shape float64) float64 {
	if shape > 0 && shape < 1 {
		// Gamma(shape) is distributed as Gamma(shape+1) U^(1/shape).
		return vec.LogOf(s.Gamma(shape+1)) - s.Exponential()/shape
	}
	return vec.LogOf(s.Gamma(shape))
}

// Gammas fills dst with variates distributed like those of Gamma.
func (s *Stream) Gammas(dst []float64, shape float64) {
	for i := range dst {
		dst[i] = s.Gamma(shape)
	}
}

func validShape(shape float64) bool { return shape > 0 && shape <= math.MaxFloat64 }

func gammaConstants(shape float64) (d, c float64) {
	d = shape - 1.0/3
	return d, 1 / (3 * math.Sqrt(d))
}

// gamma is the method of Marsaglia and Tsang (2000) for a shape of at least 1:
// propose d(1 + cZ)^3 for a normal Z.
func (s *Stream) gamma(d, c float64) float64 {
	for {
		w := float64(c * s.Normal())
		if gammaAccepts(d, w, s.Exponential()) {
			return float64(d * ((1 + w) * (1 + w) * (1 + w)))
		}
	}
}

// gammaAccepts tells whether the exponential variate e accepts the proposal d(1+w)^3. Minus the
// log of the acceptance probability is 3d(w - w²/2 + w³/3 - log(1+w)), at most (3/4)d w⁴/min(1, 1+w).
func gammaAccepts(d, w, e float64) bool {
	if w <= -1 {
		return false
	}
	ww := w * w
	if 0.75*d*ww*ww < e*min(1, 1+w) {
		return true
	}
	return 3*(d*(w-float64(ww/2)+ww*w/3-vec.Log1pOf(w))) < e
}
