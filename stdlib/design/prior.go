package design

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/random"
	"hasten/stdlib/stats"
)

// Prior is uncertainty about some planning values, by name. It has one of its three forms.
type Prior struct {
	Distributions map[string]*dist.Distribution // independent ones
	Draws         map[string][]float64          // a sample, such as a posterior's, of which some are taken at even spacing
	Scenarios     []map[string]float64          // equally likely, and all used
}

// sampled reports whether an average over the prior has a Monte Carlo error.
func (p *Prior) sampled() bool { return p != nil && p.Scenarios == nil }

// points lists the values of the free parameters to average over.
func (p *Prior) points(m *likelihood.Model, truth map[string]float64, o Options) (points [][]float64, err error) {
	columns, n := map[string][]float64{}, o.Draws
	for name, draws := range p.Draws {
		n = min(o.Draws, len(draws))
		for k := range n {
			columns[name] = append(columns[name], draws[(2*k+1)*len(draws)/(2*n)])
		}
	}
	for i, name := range slices.Sorted(maps.Keys(p.Distributions)) {
		columns[name] = p.Distributions[name].Quantiles(shuffledMidpoints(n, random.New(o.Seed, 1<<62, uint64(i))))
	}
	scenarios := p.Scenarios
	for k := 0; k < n && p.sampled(); k++ {
		scenarios = append(scenarios, map[string]float64{})
		for name, column := range columns {
			scenarios[k][name] = column[k]
		}
	}
	for _, scenario := range scenarios {
		for _, fixed := range m.All {
			if _, named := scenario[fixed.Name]; named && fixed.Fixed && p.Draws == nil {
				return nil, Mistake{fmt.Errorf("prior names %s, which the model fixes; free it, or leave it out", fixed.Name)}
			}
		}
		named, err := overlay(m, "prior", truth, scenario)
		if err != nil {
			return nil, err
		}
		values, err := m.Values("prior", named)
		if err != nil {
			return nil, fmt.Errorf("%w (truth gives the values that prior does not)", err)
		}
		points = append(points, values)
	}
	return points, nil
}

// overlay gives a model's parameters their values from top, or else from base, whichever of their names each uses.
func overlay(m *likelihood.Model, option string, base, top map[string]float64) (map[string]float64, error) {
	named := map[string]float64{}
	give := func(i int, x float64) error {
		named[m.Parameters[i].Name] = x
		return nil
	}
	err := likelihood.Assign(m, "truth", m.Parameters, base, give)
	return named, cmp.Or(err, likelihood.Assign(m, option, m.Parameters, top, give))
}

// shuffledMidpoints is one column of a Latin hypercube.
func shuffledMidpoints(n int, rng *random.Stream) []float64 {
	u := make([]float64, n)
	for k := range u {
		j := rng.IntN(k + 1)
		u[k] = u[j]
		u[j] = offset(k, n)
	}
	return u
}

// centre is the truth, with the medians of the points for what it leaves out.
func centre(m *likelihood.Model, truth map[string]float64, points [][]float64) ([]float64, error) {
	medians, column := map[string]float64{}, make([]float64, len(points))
	for i, p := range m.Parameters {
		for k, point := range points {
			column[k] = point[i]
		}
		medians[p.Name] = stats.Median(column)
	}
	named, err := overlay(m, "truth", medians, truth)
	if err != nil {
		return nil, err
	}
	return m.Values("truth", named)
}
