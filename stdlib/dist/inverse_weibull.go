package dist

import (
	"math"

	"hasten/stdlib/formula"
)

// InverseWeibull has F = exp(-lambda t^-alpha).
var InverseWeibull = NewFamily(Definition{
	Name: "inverse_weibull", Formula: "F = exp(-lambda t^-alpha)",
	Parameters: []Parameter{{"alpha", Positive}, {"lambda", Positive}}, ActsOn: "lambda",
	Curves: func(t *formula.Expr, p []*formula.Expr) Curves {
		alpha, lambda := p[0], p[1]
		return Curves{LogCDF: lambda.Mul(t.Pow(alpha.Neg())).Neg()}
	},
	Moment: func(k float64, p []float64) float64 { return math.Pow(p[1], k/p[0]) * gammaRatio(1, -k/p[0]) },
	Start: func(shape, scale float64) [][]float64 {
		median := weibullMedian(shape, scale)
		return [][]float64{{shape, math.Ln2 * math.Pow(median, shape)}, {shape / 3, math.Ln2 * math.Pow(median, shape/3)}}
	},
})
