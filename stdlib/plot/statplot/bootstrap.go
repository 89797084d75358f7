package statplot

import (
	"context"

	"hasten/stdlib/likelihood/inference"
	"hasten/stdlib/plot"
)

// Bootstrap draws the replicates of some parameters, with the estimate and the percentile interval.
func Bootstrap(ctx context.Context, b *inference.Bootstrap, parameters []int, level float64) (*plot.Figure, error) {
	summary, err := b.Derive(ctx, inference.Parameters(b.Fit.Model), inference.Percentile, level, false)
	if err != nil {
		return nil, err
	}
	f := &plot.Figure{}
	if b.Failed() > 0 {
		f.Notes = []string{b.Doubt() + "."}
	}
	for _, i := range parameters {
		p, note, err := densityPanel(b.Fit.Model.Parameters[i].Name, summary.Replicates[i])
		if err != nil {
			return nil, err
		}
		p.Add(rule(plot.Vertical, "estimate", plot.Solid, b.Fit.Estimate[i]),
			rule(plot.Vertical, percent(level)+" percentile interval", plot.Dashed, summary.Values[i].Lower, summary.Values[i].Upper))
		f.Panels, f.Notes = append(f.Panels, p), append(f.Notes, note)
	}
	return f, nil
}
