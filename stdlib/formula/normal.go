package formula

import "hasten/stdlib/internal/special"

// The standard normal distribution. Each function's slope is written in the
// others, so that no derivative is a quotient of two numbers that underflow.
var (
	normalLogSF        = &Function{Name: "normal log sf", Sign: -1}
	normalLogHazard    = &Function{Name: "normal log hazard"}
	normalExcess       = &Function{Name: "normal excess", Sign: 1}
	normalInverseLogSF = &Function{Name: "normal inverse log sf"}
	logMillsGap        = differentiable("log mills gap", func(x duals) special.Dual { return special.LogMillsGap(x[0], x[1]) })
)

// NormalLogSF is the log of the probability that a standard normal variable exceeds z.
func NormalLogSF(z *Expr) *Expr { return normalLogSF.Call(z) }

// NormalLogCDF is the log of the standard normal distribution function.
func NormalLogCDF(z *Expr) *Expr { return NormalLogSF(z.Neg()) }

// NormalLogPDF is the log of the standard normal density.
func NormalLogPDF(z *Expr) *Expr { return z.Power(2).Times(-0.5).Plus(-special.LogSqrt2Pi) }

// NormalLogHazard is the log of the standard normal hazard.
func NormalLogHazard(z *Expr) *Expr { return normalLogHazard.Call(z) }

// NormalInverseLogSF is the z at which NormalLogSF is logP.
func NormalInverseLogSF(logP *Expr) *Expr { return normalInverseLogSF.Call(logP) }

// LogMillsGap is log(m(centre - half) - m(centre + half)), where m is one over the normal hazard.
func LogMillsGap(centre, half *Expr) *Expr { return logMillsGap.Call(centre, half) }

func init() {
	hazard := func(z *Expr) *Expr { return Exp(NormalLogHazard(z)) }
	normalLogSF.unary(special.NormalLogSF, func(z, _ *Expr) *Expr { return hazard(z).Neg() }, NormalInverseLogSF, nil)
	normalLogHazard.unary(special.NormalLogHazard, func(z, _ *Expr) *Expr { return normalExcess.Call(z) }, nil, nil)
	normalExcess.unary(special.NormalExcess, func(z, excess *Expr) *Expr { return hazard(z).Mul(excess).Plus(-1) }, nil, nil)
	normalInverseLogSF.unary(special.NormalInverseLogSF, func(_, z *Expr) *Expr { return Exp(NormalLogHazard(z).Neg()).Neg() }, NormalLogSF, nil)
}
