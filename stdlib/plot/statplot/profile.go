package statplot

import (
	"context"
	"errors"
	"math"
	"slices"

	"hasten/stdlib/dist"
	"hasten/stdlib/internal/special"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/likelihood/inference"
	"hasten/stdlib/plot"
)

// profiles draws the curve of each parameter, or the contours of each pair.
func profiles(ctx context.Context, fit *likelihood.Fit, kind Kind, o FitOptions) (*plot.Figure, error) {
	var sets [][]int
	for _, i := range o.Parameters {
		sets = append(sets, []int{i})
	}
	points := 61
	if kind == Contour {
		if sets, points = pairs(o.Parameters), 41; sets == nil {
			return nil, errors.New(`contours need two or more parameters; for one, give kind = "profile"`)
		}
	}
	if err := checkPanels(len(sets)); err != nil {
		return nil, err
	}
	var figures []*plot.Figure
	for _, pinned := range sets {
		grid := make([][]float64, len(pinned))
		for k, i := range pinned {
			var err error
			if grid[k], err = inference.ProfileGrid(ctx, fit, i, points); err != nil {
				return nil, err
			}
		}
		profile, err := inference.NewProfile(ctx, fit, pinned, grid)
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
	fit, p := profile.Fit, plot.Panel{X: profileAxis(profile, 0)}
	estimate := plot.Layer{Kind: plot.Points, Label: "estimate", X: []float64{fit.Estimate[profile.Pinned[0]]}, Y: []float64{fit.LogLik}}
	if len(profile.Pinned) == 1 {
		p.Y.Label = "Profile log-likelihood"
		cutoff := fit.LogLik - special.ChiSquareQuantile(level, 1)/2
		p.Add(plot.Layer{Kind: plot.Line, Series: 1, X: profile.Grid[0], Y: profile.LogLik},
			rule(plot.Horizontal, "limit of the "+percent(level)+" interval", plot.Dashed, cutoff))
	} else {
		p.Y, estimate.Y[0] = profileAxis(profile, 1), fit.Estimate[profile.Pinned[1]]
		addRegions(&p, profile, level)
	}
	p.Add(estimate)
	if doubt := profile.Doubt(); doubt != "" {
		return plot.Single(p, "Warning: "+doubt+".")
	}
	return plot.Single(p)
}

// profileAxis is logarithmic for a positive parameter whose grid spans much more than a decade.
func profileAxis(profile *inference.Profile, k int) plot.Axis {
	p := profile.Fit.Model.Parameters[profile.Pinned[k]]
	low, high := extent(plot.Linear, profile.Grid[k])
	axis := plot.Axis{Label: p.Name, Include: []float64{low, high}}
	if p.Range == dist.Positive && high > 20*low {
		axis.Scale = plot.Log
	}
	return axis
}

// addRegions contours the root of the deviance, which is nearly linear between the grid's points.
func addRegions(p *plot.Panel, profile *inference.Profile, level float64) {
	roots := mapped(profile.LogLik, func(l float64) float64 { return math.Sqrt(2 * max(profile.Fit.LogLik-l, 0)) })
	surface := slices.Collect(slices.Chunk(roots, len(profile.Grid[1])))
	levels := append(slices.DeleteFunc([]float64{0.5, 0.8}, func(l float64) bool { return l >= level }), level)
	for i, level := range slices.Backward(levels) {
		rank := len(levels) - 1 - i
		l := plot.Layer{Kind: plot.Line, Label: percent(level) + " region", Series: rank + 1, Dash: plot.Dash(rank)}
		l.X, l.Y = plot.Contour(profile.Grid[0], profile.Grid[1], surface, math.Sqrt(special.ChiSquareQuantile(level, 2)))
		p.Add(l)
	}
}
