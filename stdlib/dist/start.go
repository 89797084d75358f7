package dist

import (
	"math"

	"hasten/stdlib/internal/special"
)

// What the families' Start functions need to know about the Weibull they are to resemble.

const eulerGamma = 0.5772156649015329

// weibullLogMoments are the mean and standard deviation of log T.
func weibullLogMoments(shape, scale float64) (mean, sd float64) {
	return math.Log(scale) - eulerGamma/shape, math.Pi / math.Sqrt(6) / shape
}

// weibullMoments are the mean and the squared coefficient of variation.
func weibullMoments(shape, scale float64) (mean, variation float64) {
	first, second := special.LogGamma(1+1/shape), special.LogGamma(1+2/shape)
	return scale * math.Exp(first), max(math.Expm1(second-2*first), 1e-12)
}

func weibullMedian(shape, scale float64) float64 { return scale * math.Pow(math.Ln2, 1/shape) }
