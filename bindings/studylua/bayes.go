package studylua

import (
	"errors"
	"slices"

	"hasten/bindings/bind"
	"hasten/bindings/likelihoodlua"
	"hasten/bindings/samplerlua"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/sampler"
	"hasten/stdlib/study"
)

var bayesFunction = &bind.Function{
	Name: "bayes", Returns: "study.Method",
	Help: "Bayes estimates and credible intervals as a method of a study, by the sampler of `sampler.posterior`. " +
		"A sample without a maximum likelihood estimate still has a result; one whose posterior is improper counts as a failure.",
	Options: slices.Concat([]bind.Arg{samplerlua.PriorsOption}, samplerlua.LengthOptions(1), []bind.Arg{
		{
			Name: "loss", Type: variants(samplerlua.LossNames...), Default: string(sampler.Squared),
			Help: "The loss, as for `posterior:estimate`. With a list, each shows as a method of its own, such as `bayes.squared` and `bayes.linex(2)`; all use the same draws.",
		},
		{Name: "c", Type: bind.NumberOrListOf(samplerlua.LossConstant), Optional: true, Help: "The constant of LINEX and entropy loss, or a list of them."},
		{
			Name: "interval", Type: variants(append(slices.Clone(samplerlua.IntervalNames), "none")...), Default: string(sampler.Equal),
			Help: "The kind of interval, as for `posterior:interval`. With a list, each shows as a method of its own, such as `bayes.hpd`.",
		},
		likelihoodlua.Level, modelOption,
	}),
	Example: `print(study.bayes{priors = dist.gamma{shape = 1, rate = 0.1}, iterations = 3500, burn = 500, loss = {"squared", "linex"}, c = {-2, 2}})`,
	Run: func(c *bind.Call) (any, error) {
		b := &study.Bayes{Model: bind.Get[*likelihood.Model](c, "model"), Length: samplerlua.Length(c), Level: c.Number("level")}
		var err error
		if b.Losses, err = samplerlua.Losses(c.Strings("loss"), c.Numbers("c")); err != nil {
			return nil, err
		}
		kinds := c.Strings("interval")
		for _, kind := range kinds {
			if kind != "none" {
				b.Intervals = append(b.Intervals, sampler.IntervalKind(kind))
			} else if len(kinds) > 1 {
				return nil, errors.New(`interval lists "none" beside other kinds; leave it out`)
			}
		}
		if b.Priors, err = samplerlua.Priors(c); err != nil {
			return nil, err
		}
		return b, b.Check(1)
	},
}
