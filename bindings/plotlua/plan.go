package plotlua

import (
	"hasten/bindings/bind"
	"hasten/bindings/designlua"
	"hasten/stdlib/plot"
	"hasten/stdlib/plot/statplot"
)

var plotPlan = method(bind.Function{
	Help: "Draws the criterion along each varied number, with the others at their best.",
	Options: append([]bind.Arg{
		{Name: "kind", Type: kindOf(statplot.Criterion, statplot.Efficiency), Default: "criterion", Help: "What to draw."},
	}, designlua.CurveOptions...),
	Example: `local best = design.step_time{
  model = likelihood.model{family = dist.exponential, stress = stress.trv{at = {1}}},
  truth = {rate = 0.01, tamper = 0.4}, plan = {units = 50}, criterion = "D",
}
print(best:plot{kind = "efficiency"})`,
}, func(c *bind.Call, r *designlua.Result) (*plot.Figure, error) {
	curves, err := r.Curves(c)
	if err != nil {
		return nil, err
	}
	return statplot.Plan(r.Result, curves, kind(c, statplot.Criterion)), nil
})
