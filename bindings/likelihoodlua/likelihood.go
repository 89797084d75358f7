// Package likelihoodlua is the Lua module likelihood. It is not offered as a Go API.
package likelihoodlua

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/likelihood"
)

// Module is the Lua module.
var Module = &bind.Module{
	Name: "likelihood", Help: "Models of life-test data, and their fits, intervals and tests.",
	Functions: []*bind.Function{newModel, newCustom, ratioTest, compare},
	Classes:   []*bind.Class{modelClass, fitClass, derivedClass, profileClass, bootstrapClass, goodnessClass, ratioTestClass},
}

// Model is read by bind.Get[*likelihood.Model], and Fit by bind.Get[*likelihood.Fit].
var (
	Model = bind.Object[*likelihood.Model]()
	Fit   = bind.Object[*likelihood.Fit]()
)

// Label is a cause's label, a word or a whole number, read by Values.String.
var Label = bind.OneOf(bind.String, bind.Whole.Then(func(n any) (any, error) { return fmt.Sprint(n), nil }))

// Level is the option for the level of intervals.
var Level = bind.Arg{Name: "level", Type: bind.Fraction, Default: 0.95, Help: "The level of the intervals."}

// Parameters is the table of a model's parameters by name, the fixed ones included.
func Parameters(m *likelihood.Model, values []float64) *lua.LTable {
	names := make([]string, len(m.All))
	for i, p := range m.All {
		names[i] = p.Name
	}
	return bind.Named(names, m.WithFixed(values))
}

// Intervals is the table of {lower, upper} by name.
func Intervals(names []string, intervals []likelihood.Interval) *lua.LTable {
	records := make([]bind.Record, len(intervals))
	for i, interval := range intervals {
		records[i] = bind.RecordOf("lower", interval.Lower, "upper", interval.Upper)
	}
	return bind.Named(names, records)
}

// Explain adds the nearest spelling to an error about a parameter's name. It passes other errors, and nil, through.
func Explain(err error) error {
	var unknown *likelihood.UnknownError
	if errors.As(err, &unknown) {
		return fmt.Errorf("'%s' names '%s', which is no parameter of the model%s", unknown.Option, unknown.Name, bind.Suggest(unknown.Name, unknown.Known))
	}
	return err
}

var causes = bind.OneOf(
	bind.IntegerIn(1, 32).Then(func(value any) (any, error) {
		n, _ := value.(int)
		var labels []string
		for i := 1; i <= n && n > 1; i++ {
			labels = append(labels, strconv.Itoa(i))
		}
		return labels, nil
	}),
	bind.ListOf(Label).Then(func(value any) (any, error) {
		if labels := bind.Items[string](value); len(labels) > 0 {
			return labels, nil
		}
		return nil, errors.New("the list is empty; leave causes out to pool them")
	}),
)

var ratioTest = &bind.Function{
	Name: "ratio_test", Returns: "likelihood.RatioTest",
	Help: "Tests a model against a larger one that holds it as a special case, by the ratio of their likelihoods.",
	Args: []bind.Arg{
		{Name: "smaller", Type: Fit, Help: "The fit of the model with fewer parameters."},
		{Name: "larger", Type: Fit, Help: "The fit of the larger model to the same data."},
	},
	Example: "local mice = lifedata.example('mice')\n" +
		"print(likelihood.ratio_test(likelihood.model{family = dist.exponential}:fit(mice), likelihood.model{family = dist.weibull}:fit(mice)))",
	Run: func(c *bind.Call) (any, error) {
		return likelihood.NewRatioTest(bind.Get[*likelihood.Fit](c, "smaller"), bind.Get[*likelihood.Fit](c, "larger"))
	},
}

var ratioTestClass = &bind.Class{
	Name: "likelihood.RatioTest", Help: "A likelihood-ratio test.", From: "likelihood.ratio_test", Type: reflect.TypeFor[*likelihood.RatioTest](),
	Fields: []bind.Field{
		bind.FieldOf("statistic", "number", "Twice the difference of the log-likelihoods.", func(t *likelihood.RatioTest) any { return t.Statistic }),
		bind.FieldOf("df", "integer", "The difference in the number of free parameters.", func(t *likelihood.RatioTest) any { return t.DF }),
		bind.FieldOf("p", "number", "The chi-square p-value.", func(t *likelihood.RatioTest) any { return t.P }),
	},
}
