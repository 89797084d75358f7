package statplot

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hasten/stdlib/plot"
	"hasten/stdlib/sampler"
	"hasten/stdlib/stats"
)

// The figures of draws.
const (
	Trace           Kind = "trace"
	Density         Kind = "density"
	Autocorrelation Kind = "autocorrelation"
	RunningMean     Kind = "running_mean"
	Pairs           Kind = "pairs"
)

// PosteriorOptions choose what the figure of a posterior shows.
type PosteriorOptions struct {
	Kinds      []Kind
	Parameters []int
	Lags       int
	Level      float64 // of the interval marked on a density
}

// Posterior draws a row for each parameter with a panel for each kind, or else Pairs alone.
func Posterior(ctx context.Context, p *sampler.Posterior, o PosteriorOptions) (*plot.Figure, error) {
	if slices.Contains(o.Kinds, Pairs) {
		return drawPairs(p, o)
	}
	if err := checkPanels(len(o.Kinds) * len(o.Parameters)); err != nil {
		return nil, err
	}
	f := &plot.Figure{}
	if len(o.Kinds) > 1 {
		f.Columns = len(o.Kinds)
	}
	for _, i := range o.Parameters {
		for _, kind := range o.Kinds {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if kind != Density {
				f.Panels = append(f.Panels, chainPanel(p, i, kind, o.Lags))
				continue
			}
			panel, note, err := densityPanel(p.Names[i], p.Draws[i])
			if err != nil {
				return nil, err
			}
			interval := sampler.IntervalOf(slices.Clone(p.Draws[i]), sampler.Equal, o.Level)
			panel.Add(rule(plot.Vertical, percent(o.Level)+" equal-tailed interval", plot.Dashed, interval.Lower, interval.Upper))
			panel.Layers = neutral(panel.Layers)
			f.Panels, f.Notes = append(f.Panels, panel), append(f.Notes, note)
		}
	}
	return f, nil
}

// neutral takes the colour from layers that pool the chains, since colours stand for chains.
func neutral(layers []plot.Layer) []plot.Layer {
	for i := range layers {
		layers[i].Series = 0
	}
	return layers
}

// chainPanel has a line for each chain of one parameter.
func chainPanel(p *sampler.Posterior, i int, kind Kind, lags int) plot.Panel {
	iterations := mapped(plot.Counting(p.Kept()), func(n float64) float64 { return float64(p.Iteration(int(n) - 1)) })
	panel := plot.Panel{X: plot.Axis{Label: "Iteration"}, Y: plot.Axis{Label: p.Names[i]}}
	switch kind {
	case RunningMean:
		panel.Y.Label = "Mean of " + p.Names[i]
	case Autocorrelation:
		panel = plot.Panel{
			Title: p.Names[i], X: plot.Axis{Label: "Lag in kept draws", Ticks: plot.WholeTicks(min(lags, p.Kept()-1))},
			Y: plot.Axis{Label: "Autocorrelation", Include: []float64{1}}, Layers: []plot.Layer{rule(plot.Horizontal, "", plot.Solid, 0)},
		}
	}
	for c := range p.Chains {
		line := plot.Layer{Kind: plot.Line, Series: c + 1, X: iterations, Y: p.Chain(c)[i], Fine: true}
		if p.Chains > 1 {
			line.Label = fmt.Sprintf("chain %d", c+1)
		}
		switch kind {
		case RunningMean:
			line.Y = runningMean(line.Y)
		case Autocorrelation:
			line.Y = stats.Autocorrelation(line.Y, lags)
			line.X = mapped(plot.Counting(len(line.Y)), func(n float64) float64 { return n - 1 })
		}
		panel.Add(line)
	}
	return panel
}

func runningMean(draws []float64) []float64 {
	n, mean := 0.0, 0.0
	return mapped(draws, func(x float64) float64 {
		n++
		mean += (x - mean) / n
		return mean
	})
}

func drawPairs(p *sampler.Posterior, o PosteriorOptions) (*plot.Figure, error) {
	if len(o.Kinds) > 1 || len(o.Parameters) < 2 {
		return nil, errors.New(`kind = "pairs" stands alone, and needs two or more parameters`)
	}
	const most = 2000
	stride := (len(p.Draws[0]) + most - 1) / most
	some := func(draws []float64) (kept []float64) {
		for part := range slices.Chunk(draws, stride) {
			kept = append(kept, part[0])
		}
		return kept
	}
	f := &plot.Figure{}
	if stride > 1 {
		f.Notes = []string{fmt.Sprintf("One draw in %d is shown.", stride)}
	}
	for _, pair := range pairs(o.Parameters) {
		i, j := pair[0], pair[1]
		f.Panels = append(f.Panels, plot.Panel{
			X: plot.Axis{Label: p.Names[i]}, Y: plot.Axis{Label: p.Names[j]},
			Layers: []plot.Layer{{Kind: plot.Points, Series: 1, X: some(p.Draws[i]), Y: some(p.Draws[j])}},
		})
	}
	return f, checkPanels(len(f.Panels))
}
