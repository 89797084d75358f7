package samplerlua

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/sampler"
)

var derive = &bind.Function{
	Name: "derive", Returns: "sampler.Derived|sampler.Posterior",
	Help: "Gives the posterior of a function of the parameters, from its value at every draw. " +
		"A table of named functions gives a posterior with those names as its parameters, and takes no options.",
	Args: []bind.Arg{{
		Name: "fn", Type: bind.OneOf(bind.Callback, bind.MapOf(bind.Callback)),
		Help: "A `function(p, model)` that returns a number. True and false count as 1 and 0, so that the mean of a comparison is its probability.",
	}},
	Options: slices.Concat(lossOptions, intervalOptions),
	Example: examplePosterior + `print(post:derive(function(p) return (math.log(2) / p.rate) ^ (1 / p.shape) end, {method = "hpd"}))`,
	Run: func(c *bind.Call) (any, error) {
		p := bind.Self[*sampler.Posterior](c)
		if fn, single := bind.Get[any](c, "fn").(*lua.LFunction); single {
			return deriveOne(c, p, fn)
		}
		if slices.ContainsFunc([]string{"loss", "c", "method", "level"}, c.Has) {
			return nil, errors.New("a table of functions takes no options; call :estimate and :interval on the result")
		}
		var quantities []sampler.Quantity
		names, functions := bind.Entries[*lua.LFunction](bind.Get[any](c, "fn"))
		for i, name := range names {
			quantities = append(quantities, quantity(c, p, name, functions[i]))
		}
		if quantities == nil {
			return nil, errors.New("the table is empty; name some functions, as in {ratio = function(p) return p.rate_1 / p.rate_2 end}")
		}
		derived, err := p.Derive(c.Context(), quantities, c.Host().Workers())
		return warned(c, derived, err)
	},
}

func deriveOne(c *bind.Call, p *sampler.Posterior, fn *lua.LFunction) (any, error) {
	loss, err := readLoss(c)
	if err != nil {
		return nil, err
	}
	if p, err = p.Derive(c.Context(), []sampler.Quantity{quantity(c, p, "the quantity", fn)}, 1); err != nil {
		return nil, err
	}
	derived, err := p.Single(loss, intervalKind(c), c.Number("level"))
	if err != nil {
		return nil, err
	}
	warn(c, derived.Warnings)
	return derived, nil
}

func quantity(c *bind.Call, p *sampler.Posterior, name string, fn *lua.LFunction) sampler.Quantity {
	model := bind.ToLua(p.Model)
	return sampler.Quantity{Name: name, Fill: sampler.Pointwise(func(point []float64) (float64, error) {
		result, err := bind.Invoke(c.Host(), fn, byName(p, point, true), model)
		switch x, isNumber := result.(lua.LNumber); {
		case err != nil || isNumber:
			return float64(x), err
		case result == lua.LTrue:
			return 1, nil
		case result == lua.LFalse:
			return 0, nil
		}
		return 0, fmt.Errorf("the function for %s must return a number, got %s", name, bind.Describe(result))
	})}
}

func derivedFields() []bind.Field {
	number := func(name, help string, get func(*sampler.Derived) float64) bind.Field {
		return bind.FieldOf(name, "number", help, func(d *sampler.Derived) any { return get(d) })
	}
	fields := []bind.Field{
		number("estimate", "The Bayes estimate under the chosen loss.", func(d *sampler.Derived) float64 { return d.Estimate }),
		number("se", "The posterior standard deviation, under the name that `fit:derive` uses.", func(d *sampler.Derived) float64 { return d.Posterior.Summaries[0].SD }),
		number("lower", "The lower end of the credible interval.", func(d *sampler.Derived) float64 { return d.Lower }),
		number("upper", "The upper end of the credible interval.", func(d *sampler.Derived) float64 { return d.Upper }),
	}
	for _, m := range measures {
		fields = append(fields, number(m.name, m.help, func(d *sampler.Derived) float64 { return m.of(d.Posterior.Summaries[0]) }))
	}
	return append(fields, cached(bind.FieldOf("draws", "number[]", "The values at the kept draws, chain after chain.",
		func(d *sampler.Derived) any { return d.Posterior.Draws[0] })))
}

var derivedClass = &bind.Class{
	Name: "sampler.Derived", Help: "The posterior of one function of the parameters.", From: "posterior:derive",
	Type: reflect.TypeFor[*sampler.Derived](), Fields: derivedFields(),
	Methods: []*bind.Function{{
		Name: "interval", Help: "Gives another credible interval.", Returns: "{lower: number, upper: number}", Options: intervalOptions,
		Example: examplePosterior + `print(post:derive(function(p) return 1 / p.shape end):interval{level = 0.5})`,
		Run: func(c *bind.Call) (any, error) {
			interval := bind.Self[*sampler.Derived](c).Posterior.Intervals(intervalKind(c), c.Number("level"))[0]
			return bind.RecordOf("lower", interval.Lower, "upper", interval.Upper), nil
		},
	}},
}
