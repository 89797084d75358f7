// Package distlua is the Lua module dist. It is not offered as a Go API.
package distlua

import (
	"fmt"
	"slices"
	"strings"

	"hasten/bindings/bind"
	"hasten/stdlib/dist"
)

// Module is the Lua module dist.
var Module = &bind.Module{
	Name: "dist",
	Help: "Lifetime distributions and priors.\n\n" +
		"`dist.weibull` is a family, which a model can fit. Called with its parameters, as in " +
		"`dist.weibull{shape = 2, scale = 100}`, it gives a distribution. In the formulas, S is the " +
		"survival function, F the distribution function, f the density and Phi the standard normal F.",
	Functions: slices.Concat([]*bind.Function{defineFamily}, builders, discreteFunctions, []*bind.Function{marshallOlkin, checkOrder}),
	Constants: families(),
	Classes:   []*bind.Class{familyClass, distributionClass, discreteClass, jointClass, orderClass},
}

func families() []bind.Constant {
	constants := make([]bind.Constant, len(dist.Families))
	for i, f := range dist.Families {
		help := fmt.Sprintf("The family `%s{%s}`, with `%s`.", f.Name, strings.Join(dist.Names(f.Parameters), ", "), f.Formula)
		if f.Start == nil {
			help += " It serves as a prior, and cannot be fitted."
		} else {
			help += fmt.Sprintf(" Stress acts on `%s`.", f.ActsOn)
		}
		constants[i] = bind.Constant{Name: f.Name, Help: help, Value: f}
	}
	return constants
}
