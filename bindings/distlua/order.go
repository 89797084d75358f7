package distlua

import (
	"reflect"

	"hasten/bindings/bind"
	"hasten/stdlib/dist"
	"hasten/stdlib/dist/order"
)

var checkOrder = &bind.Function{
	Name: "check_order", Returns: "dist.OrderCheck",
	Help: "Looks for a counter-example to one lifetime being smaller than another in a stochastic order. " +
		"It tries some 5,000 times, far into both tails and on both sides of every step; finding none is evidence, not proof.",
	Options: []bind.Arg{
		{Name: "smaller", Type: bind.Object[*dist.Distribution](), Help: "The lifetime that is thought to be smaller."},
		{Name: "larger", Type: bind.Object[*dist.Distribution](), Help: "The other."},
		{
			Name: "order", Default: string(order.Stochastic),
			Type: bind.Choice(string(order.Stochastic), string(order.HazardRate), string(order.LikelihoodRatio), string(order.MTTF)),
			Help: "The smaller's survival is never higher; its hazard is never lower; the larger's density over the smaller's never falls; " +
				"or its mean time to failure, with replacement at any age, is never longer.",
		},
	},
	Example: "print(dist.check_order{smaller = dist.weibull{shape = 2, scale = 1}, larger = dist.exponential{rate = 1}})",
	Run: func(c *bind.Call) (any, error) {
		return order.Smaller(bind.Get[*dist.Distribution](c, "smaller"), bind.Get[*dist.Distribution](c, "larger"), order.Order(c.String("order")))
	},
}

var orderClass = &bind.Class{
	Name: "dist.OrderCheck", Help: "The outcome of checking an order.", From: "dist.check_order", Type: reflect.TypeFor[*order.Check](),
	Fields: []bind.Field{
		bind.FieldOf("holds", "boolean", "Whether no counter-example was found.", func(c *order.Check) any { return c.Holds }),
		bind.FieldOf("times", "number[]", "The counter-example's time, or its two times for the likelihood ratio.", func(c *order.Check) any { return c.Times }),
		bind.FieldOf("values", "number[]", "The smaller's and the larger's survival, hazard or mean time to failure then; or the likelihood ratio at the two times.",
			func(c *order.Check) any { return c.Values }),
		bind.FieldOf("message", "string", "The outcome in words.", func(c *order.Check) any { return c.Message() }),
	},
}
