package statplot

import (
	"context"

	"hasten/stdlib/dist"
	"hasten/stdlib/internal/special"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/likelihood/inference"
	"hasten/stdlib/plot"
)

// profiles draws the curve of each parameter.
func profiles(ctx context.Context, fit *likelihood.Fit, o FitOptions) (*plot.Figure, error) {
	const points = 61
	if err := checkPanels(len(o.Parameters)); err != nil {
		return nil, err
	}
	var figures []*plot.Figure
	for _, i := range o.Parameters {
		grid, err := inference.ProfileGrid(ctx, fit, i, points)
		if err != nil {
			return nil, err
		}
		profile, err := inference.NewProfile(ctx, fit, []int{i}, [][]float64{grid})
		if err != nil {
			return nil, err
		}
		figures = append(figures, DrawProfile(profile, o.Level))
	}
	return plot.Arrange(figures), nil
}

// DrawProfile draws a curve with the cut-off of its interval, or a surface's
// joint confidence regions.
func DrawProfile(profile *inference.Profile, level float64) *plot.Figure {
	if len(profile.Pinned) == 2 {
		return rectangular(profile).draw(level)
	}
	fit, i := profile.Fit, profile.Pinned[0]
	p := plot.Panel{X: parameterAxis(fit.Model.Parameters[i], profile.Grid[0]), Y: plot.Axis{Label: "Profile log-likelihood"}}
	p.Add(
		plot.Layer{Kind: plot.Line, Series: 1, X: profile.Grid[0], Y: profile.LogLik},
		rule(plot.Horizontal, "limit of the "+percent(level)+" interval", plot.Dashed, fit.LogLik-special.ChiSquareQuantile(level, 1)/2),
		plot.Layer{Kind: plot.Points, Label: "estimate", X: []float64{fit.Estimate[i]}, Y: []float64{fit.LogLik}},
	)
	return plot.Single(p, warning(profile.Doubt()))
}

func warning(doubt string) string {
	if doubt == "" {
		return ""
	}
	return "Warning: " + doubt + "."
}

// parameterAxis is logarithmic for a positive parameter whose values span much more than a decade.
func parameterAxis(p likelihood.Parameter, values []float64) plot.Axis {
	low, high := extent(plot.Linear, values)
	axis := plot.Axis{Label: p.Name, Include: []float64{low, high}}
	if p.Range == dist.Positive && high > wide*low {
		axis.Scale = plot.Log
	}
	return axis
}
