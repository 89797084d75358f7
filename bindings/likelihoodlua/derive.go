package likelihoodlua

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/bindings/distlua"
	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/likelihood/inference"
)

// An estimator gives a class the methods that estimate quantities.
type estimator struct {
	options []bind.Arg
	example string // an example, up to the name of the method
	fit     func(c *bind.Call) *likelihood.Fit
	// impliedRange is the range that the options call for, if any.
	impliedRange func(c *bind.Call) (dist.Range, bool)
	estimate     func(c *bind.Call, q *inference.Quantity) (*inference.Derived, error)
}

// ExampleFit is the start of an example: it makes a model, and its fit.
const ExampleFit = "local model = likelihood.model{family = dist.weibull, causes = 2, stress = stress.power{column = 'volts'}, shared = {'shape'}}\n" +
	"local truth = {shape = 2, intercept = 9, slope_1 = -3, slope_2 = -2.8}\n" +
	"local fit = model:fit(model:simulate(truth, {{units = 30, at = {volts = 4}}, {units = 30, at = {volts = 8}}}))\n"

var methodRanges = map[string]dist.Range{"log": dist.Positive, "logit": dist.Unit, "wald": dist.Real}

var byDeltaMethod = estimator{
	options: []bind.Arg{{
		Name: "method", Type: bind.Choice("log", "logit", "wald"), Optional: true,
		Help: "The scale of the normal interval: `log` for a positive quantity, `logit` for a probability, or `wald` for the estimate plus and minus z standard errors. " +
			"Without it, the scale is the one that keeps the interval inside the quantity's range.",
	}, Level},
	example: ExampleFit + "print(fit:",
	fit:     bind.Self[*likelihood.Fit],
	impliedRange: func(c *bind.Call) (dist.Range, bool) {
		return methodRanges[c.String("method")], c.Has("method")
	},
	estimate: func(c *bind.Call, q *inference.Quantity) (*inference.Derived, error) {
		return inference.Derive(bind.Self[*likelihood.Fit](c), q, c.Number("level"), false)
	},
}

// method declares one that estimates the quantity that another function describes.
func (e estimator) method(f bind.Function, quantity func(c *bind.Call, fit *likelihood.Fit) (*inference.Quantity, error)) *bind.Function {
	f.Returns, f.Options, f.Example = "likelihood.Derived", slices.Concat(f.Options, e.options), e.example+f.Name+f.Example+")"
	f.Run = func(c *bind.Call) (any, error) {
		fit := e.fit(c)
		if err := fit.Err(); err != nil {
			return nil, err
		}
		q, err := quantity(c, fit)
		if err != nil {
			return nil, err
		}
		if r, implied := e.impliedRange(c); implied {
			q.Within(r)
		} else if q.Ranges == nil {
			q.FindRanges(fit.Model, fit.Estimate)
		}
		d, err := e.estimate(c, q)
		if err != nil {
			return nil, err
		}
		warn(c, d.Doubt())
		return d, c.Context().Err()
	}
	return &f
}

func warn(c *bind.Call, doubt string) {
	if doubt != "" {
		c.Warn("%s", doubt)
	}
}

func (e estimator) methods() []*bind.Function {
	return append([]*bind.Function{e.method(bind.Function{
		Name: "derive", Help: "Estimates a function of the parameters, with its standard error and interval.",
		Args: []bind.Arg{{
			Name: "fn", Type: bind.OneOf(bind.Callback, bind.MapOf(bind.Callback)),
			Help: "A smooth `function(p, model)` that returns a number, a list of numbers or a table of named numbers; or a table of named functions that return numbers.",
		}},
		Options: []bind.Arg{{
			Name: "range", Type: distlua.Range, Optional: true,
			Help: "Where the quantity can lie, such as `{0, 100}` for a percentage. Without it, the function is tried far from the estimates, " +
				"to see whether it stays between 0 and 1, or keeps its sign.",
		}},
		Example: "(function(p) return p.slope_1 - p.slope_2 end)",
	}, func(c *bind.Call, fit *likelihood.Fit) (*inference.Quantity, error) {
		q, err := Scripted(c, fit.Estimate, func(fn *lua.LFunction, parameters []float64) (lua.LValue, error) {
			return bind.Invoke(c.Host(), fn, Parameters(fit.Model, parameters), fit.Model)
		})
		if err != nil || !c.Has("range") {
			return q, err
		}
		r := bind.Get[dist.Range](c, "range")
		if _, implied := e.impliedRange(c); implied {
			return nil, errors.New("range and method both set the scale of the interval; give one of them")
		} else if !(r.Lower < r.Upper) {
			return nil, errors.New("range must be {lower, upper}, with lower below upper")
		}
		return q.Within(r), nil
	})}, Declare(e.ofModel).LifeMethods()...)
}

func (e estimator) ofModel(f bind.Function, quantity func(c *bind.Call, m *likelihood.Model) (*inference.Quantity, error)) *bind.Function {
	return e.method(f, func(c *bind.Call, fit *likelihood.Fit) (*inference.Quantity, error) { return quantity(c, fit.Model) })
}

// numbers are what a function of the parameters returned.
type numbers struct {
	values []float64
	names  []string
	single bool
}

var anyNumber = bind.NumberWhere("a number", func(float64) bool { return true })

var returned = bind.OneOf(
	anyNumber.Then(func(x any) (any, error) {
		value, _ := x.(float64)
		return numbers{values: []float64{value}, single: true}, nil
	}),
	bind.ListOf(anyNumber).Then(func(list any) (any, error) { return numbers{values: bind.Items[float64](list)}, nil }),
	bind.MapOf(anyNumber).Then(func(table any) (any, error) {
		names, values := bind.Entries[float64](table)
		return numbers{values: values, names: names}, nil
	}),
).Called("a number, a list of numbers or a table of named numbers", "")

// Caller calls a function of the parameters.
type Caller func(fn *lua.LFunction, parameters []float64) (lua.LValue, error)

// evaluate calls the argument fn.
func evaluate(c *bind.Call, call Caller, parameters []float64) (all numbers, err error) {
	fn := bind.Get[any](c, "fn")
	if one, isFunction := fn.(*lua.LFunction); isFunction {
		result, err := call(one, parameters)
		if err != nil {
			return all, err
		}
		return bind.Read[numbers](returned, result, "the result of 'fn'")
	}
	names, functions := bind.Entries[*lua.LFunction](fn)
	all.names, all.values = names, make([]float64, len(names))
	for k, function := range functions {
		result, err := call(function, parameters)
		if err == nil {
			all.values[k], err = bind.Read[float64](anyNumber, result, "the result of '"+names[k]+"'")
		}
		if err != nil {
			return all, err
		}
	}
	return all, nil
}

// Scripted is the quantity that the argument fn computes. It takes its shape from the value at the estimates.
func Scripted(c *bind.Call, estimates []float64, call Caller) (*inference.Quantity, error) {
	first, err := evaluate(c, call, estimates)
	if err != nil {
		return nil, err
	}
	if len(first.values) == 0 {
		return nil, errors.New("'fn' gives an empty table; return a number, as in function(p) return 1 / p.rate end")
	}
	q := &inference.Quantity{Title: "Derived quantity", Names: first.names, Single: first.single, Labels: make([][]any, len(first.values))}
	for k := range q.Labels {
		if first.names != nil {
			q.Keys, q.Labels[k] = []string{"quantity"}, []any{first.names[k]}
		} else if !first.single {
			q.Keys, q.Labels[k] = []string{"index"}, []any{k + 1}
		}
	}
	q.Eval = func(parameters, out []float64) error {
		next, err := evaluate(c, call, parameters)
		if err == nil && (len(next.values) != len(out) || !slices.Equal(next.names, first.names)) {
			return fmt.Errorf("'fn' must return the same %d values, in the same order, whatever the parameters", len(out))
		}
		copy(out, next.values)
		return err
	}
	return q, nil
}

// Shaped lays out one item for each value of a quantity: alone, by name, or in a list.
func Shaped[T any](q *inference.Quantity, items []T) any {
	switch {
	case q.Single:
		return items[0]
	case q.Names != nil:
		return bind.Named(q.Names, items)
	}
	return items
}

func eachValue(d *inference.Derived, get func(inference.Value) float64) any {
	items := make([]float64, len(d.Values))
	for k, v := range d.Values {
		items[k] = get(v)
	}
	return Shaped(d.Quantity, items)
}

func valueField(name, help string, get func(inference.Value) float64) bind.Field {
	return cached(bind.FieldOf(name, "number|number[]|"+byParameter, help, func(d *inference.Derived) any { return eachValue(d, get) }))
}

func cached(f bind.Field) bind.Field {
	f.Cached = true
	return f
}

var derivedClass = &bind.Class{
	Name: "likelihood.Derived", From: "fit:derive", Type: reflect.TypeFor[*inference.Derived](),
	Help: "An estimated quantity. Each field is a number, a table by name, or a list in the order of the printed rows, as the quantity is.",
	Fields: []bind.Field{
		valueField("estimate", "The value at the estimates.", func(v inference.Value) float64 { return v.Estimate }),
		valueField("se", "The standard error.", func(v inference.Value) float64 { return v.SE }),
		valueField("lower", "The lower limit of the interval.", func(v inference.Value) float64 { return v.Lower }),
		valueField("upper", "The upper limit of the interval.", func(v inference.Value) float64 { return v.Upper }),
		valueField("bias", "The mean of a bootstrap's replicates less the estimate; NaN without a bootstrap.", func(v inference.Value) float64 { return v.Bias }),
		cached(bind.FieldOf("draws", "number[]|number[][]|table<string, number[]>|nil", "The values in a bootstrap's replicates; nil without a bootstrap.",
			func(d *inference.Derived) any {
				if d.Bootstrap == nil {
					return nil
				}
				return Shaped(d.Quantity, d.Replicates)
			})),
	},
}
