package plotlua

import (
	"errors"
	"slices"

	"hasten/bindings/bind"
	"hasten/stdlib/plot"
	"hasten/stdlib/plot/statplot"
	"hasten/stdlib/study"
)

func measureNames() (names []string) {
	for _, m := range study.Measures {
		names = append(names, m.Name)
	}
	return names
}

var measure = bind.Choice(measureNames()...).Then(func(name any) (any, error) {
	return study.Measures[slices.Index(measureNames(), name.(string))], nil
})

var plotStudy = method(bind.Function{
	Help: "Draws measures against the grid, with their Monte Carlo error: a panel for each parameter, and a line for each method.",
	Options: []bind.Arg{
		{Name: "measures", Type: bind.OneOrList(measure), Default: "mse", Help: "The measures, as `results:summary` names them."},
		{Name: "x", Type: bind.String, Optional: true, Help: "What goes along the x axis: a grid key, `method` or `parameter`. Without it, the first key that is a number."},
		{
			Name: "where", Type: bind.MapOf(bind.OneOrList(bind.OneOf(bind.Extended, bind.String, bind.Bool))), Optional: true,
			Help: "Keeps only some results: a value or a list of values for `method`, `parameter` or any grid key, as tables show them.",
		},
		{Name: "level", Type: bind.Fraction, Default: 0.95, Help: "The nominal coverage to mark."},
	},
	Example: `local results = study.run{
  grid = {n = {20, 40}}, reps = 50, seed = 1, methods = {mle = study.mle{}},
  setup = function(cell)
    return {model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, plan = {units = cell.n}}
  end,
}
print(results:plot{measures = {"bias", "coverage"}})`,
}, func(c *bind.Call, r *study.Results) (*plot.Figure, error) {
	o := statplot.StudyOptions{Measures: bind.List[study.Measure](c, "measures"), X: c.String("x"), Nominal: c.Number("level")}
	if len(o.Measures) == 0 {
		return nil, errors.New("measures is empty")
	}
	where := bind.Map[[]any](c, "where")
	for _, key := range c.Keys("where") {
		condition := study.Condition{Key: key}
		for _, value := range where[key] {
			condition.Values = append(condition.Values, study.Simple(key, value))
		}
		o.Where = append(o.Where, condition)
	}
	return statplot.Study(r, o)
})
