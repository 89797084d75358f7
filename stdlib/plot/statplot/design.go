package statplot

import (
	"math"
	"slices"

	"hasten/stdlib/design"
	"hasten/stdlib/plot"
)

// Design draws a panel for each curve of a plan's criterion, or of its efficiency.
func Design(r *design.Result, curves []*design.Curve, efficiency bool) *plot.Figure {
	f := &plot.Figure{Notes: []string{"The criterion is " + r.Criterion.String() + "."}}
	for _, c := range curves {
		if f.Panels = append(f.Panels, designPanel(r, c, efficiency)); c.Note != "" && !slices.Contains(f.Notes, c.Note) {
			f.Notes = append(f.Notes, c.Note)
		}
	}
	return f
}

func designPanel(r *design.Result, c *design.Curve, efficiency bool) plot.Panel {
	p := plot.Panel{X: plot.Axis{Label: c.Label}, Y: plot.Axis{Label: "criterion"}}
	y, best := c.Value, r.Exact.Value
	if efficiency {
		p.Y, y, best = plot.Axis{Label: "efficiency", Include: []float64{0}}, c.Efficiency, 1
	}
	if c.Logarithmic {
		p.X.Scale = plot.Log
	}
	// Towards a singular plan the criterion grows without limit, and would flatten the valley.
	useful, allowed := slices.Clone(y), slices.Clone(y)
	var lower, upper []float64
	for i := range y {
		if !efficiency && c.Efficiency[i] < 0.2 {
			useful[i], allowed[i] = math.NaN(), math.NaN()
		}
		if !c.Feasible[i] {
			allowed[i] = math.NaN()
		}
		lower, upper = append(lower, useful[i]-1.96*c.MCSE[i]), append(upper, useful[i]+1.96*c.MCSE[i])
	}
	if r.Exact.MCSE > 0 && !efficiency {
		p.Layers = append(p.Layers, plot.Layer{Kind: plot.Band, Label: "95% Monte Carlo interval", X: c.X, Lower: lower, Upper: upper, Series: 1})
	}
	whole := plot.Layer{Kind: plot.Line, X: c.X, Y: y, Series: 1, Guide: true}
	if !slices.EqualFunc(useful, allowed, func(a, b float64) bool { return finite(a) == finite(b) }) {
		whole.Label, whole.Series, whole.Dash = "breaks a constraint", 0, plot.Dashed
	}
	p.X.Include, p.Y.Include = []float64{c.X[0], c.X[len(c.X)-1]}, append(p.Y.Include, slices.DeleteFunc(useful, math.IsNaN)...)
	p.Layers = append(p.Layers, whole, plot.Layer{Kind: plot.Line, X: c.X, Y: allowed, Series: 1})
	if finite(c.Best) {
		p.Layers = append(p.Layers, plot.Layer{Kind: plot.Points, Label: "best", X: []float64{c.Best}, Y: []float64{best}, Series: 2})
	}
	return p
}
