package dist

import (
	"math"

	"hasten/stdlib/internal/special"
)

// gammaRatio is Gamma(a + k) / Gamma(a), the moment of order k of a gamma
// variable of shape a and rate one. It is infinite where that moment is,
// and NaN where its logarithms would cancel.
func gammaRatio(a, k float64) float64 {
	switch {
	case a+k <= 0:
		return math.Inf(1)
	case k != math.Trunc(k) || math.Abs(k) > 20:
		if a > 1000 {
			return math.NaN()
		}
		return math.Exp(special.LogGamma(a+k) - special.LogGamma(a))
	case k < 0:
		return 1 / gammaRatio(a+k, -k)
	}
	product := 1.0
	for i := range int(k) {
		product *= a + float64(i)
	}
	return product
}

// momentsOf gives the first two moments from a mean and a variance, and NaN for any other order.
func momentsOf(k, mean, variance float64) float64 {
	switch k {
	case 1:
		return mean
	case 2:
		return mean*mean + variance
	}
	return math.NaN()
}
