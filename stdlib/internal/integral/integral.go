// Package integral makes definite integrals into formulas, with exact derivatives under the integral sign.
//
// It is not offered as a Go API.
package integral

import (
	"fmt"
	"slices"
	"sync"

	"hasten/stdlib/formula"
)

// Of is the integral of body over the variable v from lower, which is finite, to upper,
// which may be +Inf. The body may have an integrable singularity at a lower end of zero,
// and is otherwise smooth. Where the quadrature does not settle, the value is NaN.
func Of(body, v, lower, upper *formula.Expr) *formula.Expr {
	if body.Is(0) {
		return body
	}
	// Inside the integral every other variable, column or not, is one number.
	var outer, inner []*formula.Expr
	formula.Walk(func(e *formula.Expr) {
		if e.Kind == formula.KindVariable && !e.Same(v) {
			name := fmt.Sprint("integrand ", len(outer))
			outer, inner = append(outer, e), append(inner, like(e, formula.Parameter(name), formula.PositiveParameter(name)))
		}
	}, body)
	x := like(v, formula.Column("integrand"), formula.PositiveColumn("integrand"))
	body = formula.Substitute(body, append(outer, v), append(inner, x))
	return function(body, x, inner).Call(append([]*formula.Expr{lower, upper}, outer...)...)
}

func like(v, signed, positive *formula.Expr) *formula.Expr {
	if v.NeverNegative() {
		return positive
	}
	return signed
}

// function takes the two ends and then the values of the variables.
func function(body, x *formula.Expr, variables []*formula.Expr) *formula.Function {
	derivatives := make([]func() *formula.Function, len(variables))
	for i, v := range variables {
		derivatives[i] = sync.OnceValue(func() *formula.Function {
			return function(formula.Derivative(body, v), x, variables)
		})
	}
	f := &formula.Function{Name: fmt.Sprintf("integral of %x", body.Hash()), Eval: newIntegrator(body, x, variables).eval}
	if body.NeverNegative() {
		f.Sign = 1
	}
	f.Simplify = func([]*formula.Expr) *formula.Expr {
		if body.Is(0) {
			return body
		}
		return nil
	}
	f.Partial = func(call *formula.Expr, i int) *formula.Expr {
		if i >= 2 {
			return derivatives[i-2]().Call(call.Args...)
		}
		atEnd := formula.Substitute(body, append(slices.Clip(variables), x), append(slices.Clone(call.Args[2:]), call.Args[i]))
		return atEnd.Times(float64(2*i - 1))
	}
	return f
}
