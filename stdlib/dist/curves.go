package dist

import "hasten/stdlib/formula"

// CumHazard is the variable of Curves.Inverse.
var CumHazard = formula.PositiveColumn("cumulative hazard")

// Curves are the formulas of a lifetime, in one variable for time. Each is kept
// in the form that holds its digits in both tails.
type Curves struct {
	LogSF, LogCDF, LogPDF, LogHazard *formula.Expr
	// Inverse is the time at which the cumulative hazard, -LogSF, reaches CumHazard.
	// Where it is nil, that time is found numerically.
	Inverse *formula.Expr
}

// Complete derives the formulas that are nil, given at least LogSF or LogCDF in the variable t.
func (c Curves) Complete(t *formula.Expr) Curves {
	switch {
	case c.LogSF == nil:
		c.LogSF = formula.Log1mExp(c.LogCDF)
		if c.LogPDF == nil && c.LogHazard == nil {
			c.LogPDF = c.LogCDF.Add(formula.Log(formula.Derivative(c.LogCDF, t)))
		}
	case c.LogCDF == nil:
		c.LogCDF = formula.Log1mExp(c.LogSF)
	}
	switch {
	case c.LogHazard == nil && c.LogPDF == nil:
		c.LogHazard = formula.Log(formula.Derivative(c.LogSF.Neg(), t))
	case c.LogHazard == nil:
		c.LogHazard = c.LogPDF.Sub(c.LogSF)
	}
	if c.LogPDF == nil {
		c.LogPDF = c.LogHazard.Add(c.LogSF)
	}
	if c.Inverse == nil {
		c.Inverse = formula.Solve(c.LogSF.Neg(), t, CumHazard)
	}
	return c
}

// Substitute replaces variables in every formula.
func (c Curves) Substitute(variables, values []*formula.Expr) Curves {
	for _, e := range []**formula.Expr{&c.LogSF, &c.LogCDF, &c.LogPDF, &c.LogHazard, &c.Inverse} {
		if *e != nil {
			*e = formula.Substitute(*e, variables, values)
		}
	}
	return c
}

// First is the lifetime that ends with the first of several independent ones, in the variable t.
func First(t *formula.Expr, causes ...Curves) Curves {
	if len(causes) == 1 {
		return causes[0]
	}
	first := Curves{LogSF: causes[0].LogSF, LogHazard: causes[0].LogHazard}
	for _, c := range causes[1:] {
		first.LogSF = first.LogSF.Add(c.LogSF)
		first.LogHazard = formula.LogAddExp(first.LogHazard, c.LogHazard)
	}
	return first.Complete(t)
}
