package likelihoodlua

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"hasten/bindings/bind"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/likelihood/inference"
)

var profile = &bind.Function{
	Name: "profile", Returns: "likelihood.Profile",
	Help: "Gives the log-likelihood along one parameter, or over two, with the others refitted at each point.",
	Args: []bind.Arg{{Name: "parameters", Type: bind.Strings, Help: "The name of a free parameter, or a list of two for a surface."}},
	Options: []bind.Arg{
		{Name: "points", Type: bind.IntegerIn(2, 1000), Default: 41, Help: "The number of values of each parameter. They reach beyond its 99% profile interval."},
		{Name: "values", Type: bind.MapOf(bind.Numbers), Optional: true, Help: "Lists of values to use in their place, by name."},
	},
	Example: "print(likelihood.model{family = dist.weibull}:fit(lifedata.example('mice')):profile('shape', {points = 9}))",
	Run: func(c *bind.Call) (any, error) {
		f, names, values := bind.Self[*likelihood.Fit](c), c.Strings("parameters"), bind.Map[[]float64](c, "values")
		if len(names) == 0 || len(names) > 2 || len(names) == 2 && names[0] == names[1] {
			return nil, errors.New("'parameters' must be one name, or a list of two different ones")
		}
		for _, name := range c.Keys("values") {
			if !slices.Contains(names, name) {
				return nil, fmt.Errorf("'values' names '%s', which is not profiled%s", name, bind.Suggest(name, names))
			}
		}
		pinned, grid := make([]int, len(names)), make([][]float64, len(names))
		for k, name := range names {
			var err error
			given, found := values[name]
			if pinned[k], grid[k] = f.Model.Index(name), given; pinned[k] < 0 {
				err = fmt.Errorf("'%s' is no free parameter of the model%s", name, bind.Suggest(name, f.Model.Names()))
			} else if !found {
				grid[k], err = inference.ProfileGrid(c.Context(), f, pinned[k], c.Int("points"))
			}
			if err != nil {
				return nil, err
			}
		}
		p, err := inference.NewProfile(c.Context(), f, pinned, grid)
		if err != nil {
			return nil, err
		}
		warn(c, p.Doubt())
		return p, nil
	},
}

var profileClass = &bind.Class{
	Name: "likelihood.Profile", Help: "A profile of the log-likelihood: a curve or a surface.", From: "fit:profile", Type: reflect.TypeFor[*inference.Profile](),
	Fields: []bind.Field{
		cached(bind.FieldOf("values", "table<string, number[]>", "The values of each profiled parameter, by name.",
			func(p *inference.Profile) any { return bind.Named(p.Names(), p.Grid) })),
		cached(bind.FieldOf("loglik", "number[]|number[][]", "The profile at each value. On a surface, `loglik[i][j]` is at the i-th value of the first parameter and the j-th of the second.",
			func(p *inference.Profile) any {
				if len(p.Grid) == 1 {
					return p.LogLik
				}
				return slices.Collect(slices.Chunk(p.LogLik, len(p.Grid[1])))
			})),
	},
}
