package distlua

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"hasten/bindings/bind"
	"hasten/bindings/trace"
	"hasten/stdlib/dist"
)

var familyClass = &bind.Class{
	Name: "dist.Family", Help: "A parametric family of distributions.", From: "the module dist, such as dist.weibull without braces",
	Type:  reflect.TypeFor[*dist.Family](),
	Label: func(self any) string { return "dist." + self.(*dist.Family).Name },
	Advice: func(self any, name string) string {
		if !slices.ContainsFunc(distributionClass.Methods, func(f *bind.Function) bool { return f.Name == name }) {
			return ""
		}
		family := self.(*dist.Family)
		return fmt.Sprintf("give its parameters first, as in %s{%s = ...}:%s(...)", family.Name, strings.Join(dist.Names(family.Parameters), " = ..., "), name)
	},
	Fields: []bind.Field{
		bind.FieldOf("name", "string", "The family's name.", func(f *dist.Family) any { return f.Name }),
		bind.FieldOf("parameters", "string[]", "The names of its parameters, in order.", func(f *dist.Family) any { return dist.Names(f.Parameters) }),
		bind.FieldOf("acts_on", "string?", "The parameter that stress changes.", func(f *dist.Family) any {
			if f.ActsOn == "" {
				return nil
			}
			return f.ActsOn
		}),
	},
	Call: &bind.Function{
		Help: "Makes the distribution with these parameters.", Returns: "dist.Distribution",
		Others:     &bind.Arg{Name: "the parameters", Type: trace.OrSymbol(bind.Number, "a finite number", "number"), Help: "A value for each of the family's parameters, by name."},
		OtherNames: func(self any) []string { return dist.Names(self.(*dist.Family).Parameters) },
		Example:    "print(dist.weibull{shape = 2, scale = 100})",
		Run: func(c *bind.Call) (any, error) {
			family := bind.Self[*dist.Family](c)
			if member, err := newTracedMember(family, c); member != nil || err != nil {
				return member, err
			}
			values, err := c.Ordered("the parameters", dist.Names(family.Parameters))
			if err != nil {
				return nil, err
			}
			return family.New(values...)
		},
	},
}
