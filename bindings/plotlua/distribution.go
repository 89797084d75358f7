package plotlua

import (
	"errors"
	"slices"

	"hasten/bindings/bind"
	"hasten/stdlib/dist"
	"hasten/stdlib/dist/discrete"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/plot"
	"hasten/stdlib/plot/statplot"
)

var functionsOfTime = []statplot.Kind{statplot.PDF, statplot.CDF, statplot.Survival, statplot.Hazard, statplot.CumHazard}

func distributions(c *bind.Call, all []statplot.Named[*dist.Distribution]) (*plot.Figure, error) {
	kinds := []statplot.Kind{statplot.PDF, statplot.CDF, statplot.Hazard}
	if c.Has("kind") {
		kinds = bind.List[statplot.Kind](c, "kind")
	}
	if slices.Contains(kinds, statplot.Probability) {
		return nil, errors.New(`for distributions on probability paper give kind = "cdf", xscale = "log" and yscale = "weibull"`)
	}
	return statplot.Distributions(all, kinds, window(c)), nil
}

var plotDistribution = method(bind.Function{
	Help: "Draws the distribution's functions, with any changes of stress marked.",
	Options: []bind.Arg{
		{Name: "kind", Type: bind.OneOrList(kindOf(functionsOfTime...)), Optional: true, Help: "A panel for each; the pdf, cdf and hazard without it."},
		label,
	},
	Example: `print(dist.weibull{shape = 2, scale = 100}:plot{kind = "hazard"})`,
}, func(c *bind.Call, d *dist.Distribution) (*plot.Figure, error) {
	return distributions(c, []statplot.Named[*dist.Distribution]{{Name: c.String("label"), Value: d}})
})

var plotDiscrete = method(bind.Function{
	Help: "Draws the masses and the distribution function.", Options: []bind.Arg{label},
	Example: `print(dist.geometric{p = 0.3}:plot())`,
}, func(c *bind.Call, d *discrete.Distribution) (*plot.Figure, error) {
	return statplot.Discrete(d, c.String("label")), nil
})

// rivals is a list or a named table of Ts, as a []statplot.Named[T].
func rivals[T any](name func(T) string) *bind.Type {
	return bind.OneOf(
		bind.ListOf(bind.Object[T]()).Then(func(list any) (any, error) {
			var all []statplot.Named[T]
			for _, value := range bind.Items[T](list) {
				all = append(all, statplot.Named[T]{Name: name(value), Value: value})
			}
			if all == nil {
				return nil, errors.New("the list is empty")
			}
			return all, nil
		}),
		bind.MapOf(bind.Object[T]()).Then(func(table any) (any, error) {
			names, values := bind.Entries[T](table)
			if len(names) == 0 {
				return nil, errors.New("the list is empty")
			}
			all := make([]statplot.Named[T], len(names))
			for i := range all {
				all[i] = statplot.Named[T]{Name: names[i], Value: values[i]}
			}
			return all, nil
		}),
	)
}

var compare = function(bind.Function{
	Name: "compare", Help: "Overlays several distributions, or several fits of the same data together with those data.",
	Args: []bind.Arg{{
		Name: "items", Help: "Distributions or fits: a list, or a table whose names go in the legend.",
		Type: bind.OneOf(rivals((*dist.Distribution).String), rivals(func(f *likelihood.Fit) string { return f.Model.String() })).
			Called("a list or named table of distributions, or one of fits", ""),
	}},
	Options: []bind.Arg{{
		Name: "kind", Type: bind.OneOrList(kindOf(append(functionsOfTime, statplot.Probability)...)), Optional: true,
		Help: "Panels for each. Without it, the pdf, cdf and hazard of distributions, and the survival of fits.",
	}},
	Example: `print(plot.compare({early = dist.weibull{shape = 0.8, scale = 1}, wear = dist.weibull{shape = 3, scale = 1}}, {kind = "hazard"}))`,
}, func(c *bind.Call) (*plot.Figure, error) {
	fits, ok := bind.Get[any](c, "items").([]statplot.Named[*likelihood.Fit])
	if !ok {
		return distributions(c, bind.Get[[]statplot.Named[*dist.Distribution]](c, "items"))
	}
	kinds := []statplot.Kind{statplot.Survival}
	if c.Has("kind") {
		kinds = bind.List[statplot.Kind](c, "kind")
	}
	return panelsOf(kinds, func(kind statplot.Kind) (*plot.Figure, error) {
		return statplot.Fits(c.Context(), fits, kind, window(c))
	})
})

// panelsOf sets a figure of each kind side by side.
func panelsOf(kinds []statplot.Kind, draw func(statplot.Kind) (*plot.Figure, error)) (all *plot.Figure, err error) {
	figures := make([]*plot.Figure, len(kinds))
	for i, kind := range kinds {
		if figures[i], err = draw(kind); err != nil {
			return nil, err
		}
	}
	return plot.Arrange(figures), nil
}
