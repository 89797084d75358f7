package designlua

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/censor"
	"hasten/stdlib/design"
)

var domainClass = &bind.Class{
	Name: "design.Domain", Help: "The values that something in `vary` may take.", From: "design.whole or the like", Type: reflect.TypeFor[design.Domain](),
}

var limits = bind.Numbers.Then(func(value any) (any, error) {
	ends := value.([]float64)
	if len(ends) != 2 {
		return nil, fmt.Errorf("give the limits as {lower, upper}, not %d numbers; for a list of values use design.choices", len(ends))
	}
	return design.Interval(ends[0], ends[1])
}).Called("limits {lower, upper}", "")

var domain = bind.OneOf(limits, bind.Object[design.Domain]())

func ends(t *bind.Type, more ...bind.Arg) []bind.Arg {
	return slices.Concat([]bind.Arg{{Name: "from", Type: t, Help: "The lower limit."}, {Name: "to", Type: t, Help: "The upper limit."}}, more)
}

var unitsOption = bind.Arg{Name: "units", Type: bind.IntegerIn(2, censor.MaxUnits), Help: "The number of units in all."}

var whole = &bind.Function{
	Name: "whole", Returns: "design.Domain", Help: "Varies a whole number.", Options: ends(bind.Integer),
	Example: "print(design.whole{from = 10, to = 50})",
	Run:     func(c *bind.Call) (any, error) { return design.Grid(float64(c.Int("from")), float64(c.Int("to")), 1) },
}

var grid = &bind.Function{
	Name: "grid", Returns: "design.Domain", Help: "Varies a number in equal steps.",
	Options: ends(bind.Number, bind.Arg{Name: "by", Type: bind.Positive, Help: "The step."}),
	Example: "print(design.grid{from = 0.1, to = 0.8, by = 0.025})",
	Run:     func(c *bind.Call) (any, error) { return design.Grid(c.Number("from"), c.Number("to"), c.Number("by")) },
}

var choices = &bind.Function{
	Name: "choices", Returns: "design.Domain", Help: "Varies a number among given ones.",
	Args:    []bind.Arg{{Name: "values", Type: bind.Numbers, Help: "The numbers."}},
	Example: "print(design.choices{85, 105, 125})",
	Run:     func(c *bind.Call) (any, error) { return design.Choices(c.Numbers("values")) },
}

var ordered = &bind.Function{
	Name: "ordered", Returns: "design.Domain", Help: "Varies a list of rising numbers, such as the times of steps or inspections.",
	Options: ends(bind.Number,
		bind.Arg{Name: "count", Type: bind.IntegerIn(1, 50), Help: "The length of the list."},
		bind.Arg{Name: "gap", Type: bind.NonNegative, Default: 0, Help: "The least distance between neighbours."},
	),
	Example: "print(design.ordered{from = 0.1, to = 2, count = 2})",
	Run: func(c *bind.Call) (any, error) {
		return design.Ordered(c.Number("from"), c.Number("to"), c.Int("count"), c.Number("gap"))
	},
}

var allocation = &bind.Function{
	Name: "allocation", Returns: "design.Domain", Help: "Varies a list of whole numbers of units, one for each group, that add up to a total.",
	Options: []bind.Arg{
		unitsOption,
		{Name: "groups", Type: bind.IntegerIn(2, 30), Help: "The number of groups."},
		{Name: "least", Type: bind.IntegerIn(0, censor.MaxUnits), Default: 1, Help: "The fewest units in a group."},
	},
	Example: "print(design.allocation{units = 100, groups = 3, least = 10})",
	Run: func(c *bind.Call) (any, error) {
		return design.Allocation(c.Int("units"), c.Int("groups"), c.Int("least"))
	},
}

var removals = &bind.Function{
	Name: "removals", Returns: "design.Domain", Help: "Varies a progressive Type-II scheme: the list of the units withdrawn at each failure.",
	Options: []bind.Arg{unitsOption, {Name: "failures", Type: bind.IntegerIn(2, 1000), Help: "The number of failures to observe."}},
	Example: "print(design.removals{units = 30, failures = 10})",
	Run:     func(c *bind.Call) (any, error) { return design.Removals(c.Int("units"), c.Int("failures")) },
}

func readVariables(c *bind.Call) (variables []design.Variable, err error) {
	domains := bind.Map[design.Domain](c, "vary")
	for _, name := range c.Keys("vary") {
		variables = append(variables, design.Variable{Name: name, Domain: domains[name]})
	}
	if variables == nil {
		return nil, errors.New("vary is empty; name what to vary, as in vary = {tau = {0.1, 0.8}}")
	}
	return variables, nil
}

// pointToLua is the table that setup gets.
func pointToLua(variables []design.Variable, x design.Point) lua.LValue {
	record := make(bind.Record, len(variables))
	for i, v := range variables {
		if record[i] = (bind.Item{Name: v.Name, Value: x[i][0]}); v.IsList() {
			record[i].Value = x[i]
		}
	}
	return bind.ToLua(record)
}
