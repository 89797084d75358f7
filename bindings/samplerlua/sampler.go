// Package samplerlua is the Lua module sampler. It is not offered as a Go API.
package samplerlua

import (
	"fmt"
	"slices"

	"hasten/bindings/bind"
	"hasten/bindings/likelihoodlua"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/sampler"
)

// Module is the Lua module.
var Module = &bind.Module{
	Name: "sampler", Help: "Bayesian inference by Markov chain Monte Carlo.",
	Functions: []*bind.Function{posterior, metropolis, gibbs, gammaPrior, matchedPriors},
	Classes:   []*bind.Class{posteriorClass, derivedClass, priorClass},
}

// LengthOptions say how much to draw, with a default number of chains. Length reads them.
func LengthOptions(chains int) []bind.Arg {
	return []bind.Arg{
		{Name: "iterations", Type: bind.Count, Default: 10000, Help: "The length of each chain, the burn-in included."},
		{
			Name: "burn", Type: bind.IntegerIn(0, bind.MaxCount), Optional: true,
			Help: "The first iterations, which tune the sampler and are not kept; a fifth of all if left out.",
		},
		{Name: "thin", Type: bind.Count, Default: 1, Help: "Keeps one iteration in so many. It saves memory, and never adds accuracy."},
		{Name: "chains", Type: bind.IntegerIn(1, 1000), Default: chains, Help: "The number of independent chains."},
	}
}

// Length reads LengthOptions.
func Length(c *bind.Call) sampler.Length {
	l := sampler.Length{Iterations: c.Int("iterations"), Burn: c.Int("burn"), Thin: c.Int("thin"), Chains: c.Int("chains")}
	if !c.Has("burn") {
		l.Burn = l.Iterations / 5
	}
	return l
}

var runOptions = append(LengthOptions(4), bind.Seed)

func options(c *bind.Call) sampler.Options {
	return sampler.Options{Length: Length(c), Seed: c.Seed(), Workers: c.Host().Workers()}
}

// warned passes on a result, after giving its warnings.
func warned(c *bind.Call, p *sampler.Posterior, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	warn(c, p.Warnings)
	return p, nil
}

func warn(c *bind.Call, warnings []string) {
	for _, warning := range warnings {
		c.Warn("%s", warning)
	}
}

var posterior = &bind.Function{
	Name: "posterior", Returns: "sampler.Posterior",
	Help: "Draws from the posterior of a model's parameters. It tunes itself, and warns if the chains disagree, " +
		"if they hold too little information, or if the posterior is improper.",
	Args: []bind.Arg{{Name: "model", Type: likelihoodlua.Model, Help: "The model."}, likelihoodlua.Data},
	Options: slices.Concat([]bind.Arg{PriorsOption}, runOptions, []bind.Arg{{
		Name: "start", Type: bind.NamedNumbers, Optional: true,
		Help: "A value for each free parameter to look for the posterior's mode from, besides the automatic ones.",
	}}),
	Example: `local model = likelihood.model{family = dist.weibull_rate}
print(sampler.posterior(model, lifedata.example("mice"), {priors = {shape = dist.gamma{shape = 2, rate = 1}, rate = "reciprocal"}, iterations = 2000}))`,
	Run: func(c *bind.Call) (any, error) {
		m, data, err := likelihoodlua.DataFor(c, bind.Get[*likelihood.Model](c, "model"))
		if err != nil {
			return nil, err
		}
		var start []float64
		if c.Has("start") {
			if start, err = m.Values("start", bind.Map[float64](c, "start")); err != nil {
				return nil, likelihoodlua.Explain(err)
			}
		}
		priors, err := Priors(c)
		if err != nil {
			return nil, err
		}
		s, err := sampler.New(m, priors)
		if err != nil {
			return nil, likelihoodlua.Explain(err)
		}
		warn(c, s.Notes)
		p, err := s.Sample(c.Context(), data, start, options(c))
		return warned(c, p, err)
	},
}

// LossNames and IntervalNames are the choices of the options loss and method.
var (
	LossNames     = []string{string(sampler.Squared), string(sampler.Linex), string(sampler.Entropy)}
	IntervalNames = []string{string(sampler.Equal), string(sampler.HPD)}
)

// LossConstant is the type of the option c.
var LossConstant = bind.NumberWhere("a finite number other than 0", func(x float64) bool { return x != 0 && x-x == 0 })

// Losses pairs each named loss that takes a constant with each of the constants.
func Losses(names []string, constants []float64) (losses []sampler.Loss, err error) {
	used := false
	for _, name := range names {
		kind := sampler.LossKind(name)
		if kind == sampler.Squared {
			losses = append(losses, sampler.Loss{Kind: kind})
			continue
		}
		if used = true; len(constants) == 0 {
			return nil, fmt.Errorf("%s loss needs the option 'c'; a positive one, such as c = 1, makes an overestimate cost more", name)
		}
		for i, c := range constants {
			if slices.Index(constants, c) < i {
				return nil, fmt.Errorf("'c' lists %v twice; remove one", c)
			}
			losses = append(losses, sampler.Loss{Kind: kind, C: c})
		}
	}
	if !used && len(constants) > 0 {
		return nil, fmt.Errorf("squared loss has no 'c'; leave it out, or give loss = %q or %q", sampler.Linex, sampler.Entropy)
	}
	return losses, nil
}
