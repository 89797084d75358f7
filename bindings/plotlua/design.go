package plotlua

import (
	"slices"

	"hasten/bindings/bind"
	"hasten/bindings/designlua"
	"hasten/stdlib/plot"
	"hasten/stdlib/plot/statplot"
)

var plotDesign = method(bind.Function{
	Help: "Draws the criterion against each number that was varied, with the others at their best.",
	Options: slices.Concat([]bind.Arg{
		{Name: "kind", Type: bind.Choice("criterion", "efficiency"), Default: "criterion", Help: "What goes up the y axis."},
	}, designlua.CurveOptions),
	Example: `print(design.step_time{
  model = likelihood.model{family = dist.exponential, stress = stress.trv{at = {1}}},
  truth = {rate = 1, tamper = 0.5}, plan = {units = 50}, criterion = "svc",
}:plot{points = 21})`,
}, func(c *bind.Call, r *designlua.Result) (*plot.Figure, error) {
	curves, err := r.Curves(c)
	if err != nil {
		return nil, err
	}
	return statplot.Design(r.Result, curves, c.String("kind") == "efficiency"), nil
})
