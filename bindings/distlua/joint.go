package distlua

import (
	"fmt"
	"reflect"

	"hasten/bindings/bind"
	"hasten/stdlib/dist/joint"
	"hasten/stdlib/random"
)

var shock = bind.Table(
	bind.Arg{Name: "rate", Type: bind.NonNegative, Help: "The shock's rate."},
	bind.Arg{Name: "components", Type: bind.ListOf(bind.Count), Help: "The numbers of the components that it hits."},
).Then(func(value any) (any, error) {
	fields, _ := value.(*bind.Values)
	s := joint.Shock{Rate: fields.Number("rate")}
	for _, number := range bind.List[int](fields, "components") {
		s.Components = append(s.Components, number-1)
	}
	return s, nil
})

const pair = "local pair = dist.marshall_olkin{rates = {1, 2}, common = 0.5}\n"

var marshallOlkin = &bind.Function{
	Name: "marshall_olkin", Returns: "dist.Joint",
	Help: "The Marshall-Olkin exponential lifetimes of two or more components, each of which fails at the first shock to hit it. " +
		"For two, S = exp(-rates[1] t1 - rates[2] t2 - common max(t1, t2)).",
	Options: []bind.Arg{
		{Name: "rates", Type: bind.NumbersOf(bind.NonNegative), Help: "For each component, the rate of shocks that hit it alone."},
		{Name: "common", Type: bind.NonNegative, Default: 0, Help: "The rate of shocks that hit all."},
		{Name: "shocks", Type: bind.ListOf(shock), Optional: true, Help: "Further shocks, such as `{{rate = 0.1, components = {1, 3}}}`."},
	},
	Example: pair + "print(stress.trv{at = {0.3}}:apply(pair, {tamper_1 = 0.4, tamper_2 = 0.7}):sf{0.5, 0.6})",
	Run: func(c *bind.Call) (any, error) {
		var shocks []joint.Shock
		common := joint.Shock{Rate: c.Number("common")}
		for i, rate := range c.Numbers("rates") {
			shocks, common.Components = append(shocks, joint.Shock{Rate: rate, Components: []int{i}}), append(common.Components, i)
		}
		return joint.New(len(shocks), append(append(shocks, common), bind.List[joint.Shock](c, "shocks")...))
	},
}

func selfJoint(c *bind.Call) *joint.MarshallOlkin { return bind.Self[*joint.MarshallOlkin](c) }

func jointCurve(name, help string, curve func(*joint.MarshallOlkin, []float64) float64) *bind.Function {
	return &bind.Function{
		Name: name, Help: help, Returns: "number", Example: pair + "print(pair:" + name + "{0.5, 0.2})",
		Args: []bind.Arg{{Name: "times", Type: bind.NumbersOf(bind.Extended), Help: "A time for each component."}},
		Run: func(c *bind.Call) (any, error) {
			if err := selfJoint(c).Check(c.Numbers("times")); err != nil {
				return nil, err
			}
			return curve(selfJoint(c), c.Numbers("times")), nil
		},
	}
}

var jointClass = &bind.Class{
	Name: "dist.Joint", From: "dist.marshall_olkin", Type: reflect.TypeFor[*joint.MarshallOlkin](),
	Help: "The dependent lifetimes of several components. `stress.trv` tampers each on its own: `tamper_2` is the second's, and `tamper` that of all.",
	Methods: []*bind.Function{
		jointCurve("sf", "The chance that every component outlives its time.", (*joint.MarshallOlkin).SF),
		jointCurve("cdf", "The chance that every component has failed by its time.", (*joint.MarshallOlkin).CDF),
		jointCurve("pdf", "The joint density. At times where one shock can end several components together, "+
			"it is the density of that event, per unit of the time of the first of them.", (*joint.MarshallOlkin).PDF),
		{
			Name: "marginal", Help: "The distribution of one component's life.", Returns: "dist.Distribution", Example: pair + "print(pair:marginal(2):mean())",
			Args: []bind.Arg{{Name: "component", Type: bind.Count, Help: "Its number."}},
			Run: func(c *bind.Call) (any, error) {
				margins := selfJoint(c).Margins
				if c.Int("component") > len(margins) {
					return nil, fmt.Errorf("component is %d, but there are only %d", c.Int("component"), len(margins))
				}
				return margins[c.Int("component")-1], nil
			},
		},
		sampling("Draws a list with a life for each component, or `n` such lists.", "number[]|number[][]", pair+"print(pair:sample())",
			func(c *bind.Call) func(*random.Stream) []float64 { return selfJoint(c).Draw }),
	},
}
