package dist

// Families lists the built-in families.
var Families = []*Family{
	Exponential,
	Weibull,
	WeibullRate,
	Rayleigh,
	PowerRayleigh,
	InverseWeibull,
	Lindley,
	Lognormal,
	Loglogistic,
	Gamma,
	Gompertz,
	Burr,
	Lomax,
	GeneralizedExponential,
	GeneralizedGamma,
	InverseGaussian,
	BirnbaumSaunders,
	SmallestExtremeValue,
	Normal,
	Uniform,
	Beta,
}
