package dist

import "hasten/stdlib/formula"

// raised is the lifetime whose distribution function is a power of the base's.
func raised(base Curves, power *formula.Expr) Curves {
	// Once the base's survival S is this small, log(-log F) = log S and the hazard is the base's, to rounding.
	inBody := base.LogSF.Add(formula.Log1p(power)).Plus(40)
	logMinusLogCDF := formula.Select(inBody, formula.Log(base.LogCDF.Neg()), base.LogSF)
	c := Curves{
		LogCDF: power.Mul(base.LogCDF),
		LogSF:  otherTail(formula.Log(power).Add(logMinusLogCDF)),
		LogPDF: formula.Sum(formula.Log(power), power.Plus(-1).Mul(base.LogCDF), base.LogPDF),
	}
	c.LogHazard = formula.Select(inBody, c.LogPDF.Sub(c.LogSF), base.LogHazard)
	level := formula.Log1mExp(formula.Log1mExp(CumHazard.Neg()).Div(power)).Neg()
	c.Inverse = base.inverseAt(formula.Select(CumHazard.Plus(-40).Add(formula.Log(formula.Min(power, formula.One))), CumHazard.Add(formula.Log(power)), level))
	return c
}
