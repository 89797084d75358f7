package plot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Overlay draws figures of one panel each on the axes of the first. Each
// figure's series take the next free colours, except that a figure of one
// series keeps the colour of an earlier one with the same label.
func Overlay(figures []*Figure) (*Figure, error) {
	if len(figures) == 0 {
		return nil, errors.New("give at least one figure")
	}
	all := figures[0].Clone()
	p := &all.Panels[0]
	p.Layers = nil
	for i, f := range figures {
		if len(f.Panels) != 1 {
			return nil, fmt.Errorf("figure %d has %d panels; only figures of one panel can be overlaid", i+1, len(f.Panels))
		}
		next := f.Panels[0]
		p.X.Label, p.Y.Label = cmp.Or(p.X.Label, next.X.Label), cmp.Or(p.Y.Label, next.Y.Label)
		p.X.Include, p.Y.Include = slices.Concat(p.X.Include, next.X.Include), slices.Concat(p.Y.Include, next.Y.Include)
		all.Title = cmp.Or(all.Title, f.Title)
		all.note(f.Notes)
		p.Add(p.recoloured(next.Layers)...)
	}
	return all, nil
}

// recoloured returns layers whose series do not clash with the panel's.
func (p *Panel) recoloured(layers []Layer) []Layer {
	used := 0
	for _, l := range p.Layers {
		used = max(used, l.Series)
	}
	series := map[int]int{0: 0}
	if entries := entriesOf(Panel{Layers: layers}); len(entries) == 1 && entries[0].series() != 0 {
		for _, earlier := range entriesOf(*p) {
			if earlier.label == entries[0].label {
				series[entries[0].series()] = earlier.series()
			}
		}
	}
	layers = slices.Clone(layers)
	for i, l := range layers {
		if _, ok := series[l.Series]; !ok {
			used++
			series[l.Series] = used
		}
		layers[i].Series = series[l.Series]
	}
	return layers
}

// Arrange sets the panels of several figures side by side. The title of a
// figure goes to its panels.
func Arrange(figures []*Figure) *Figure {
	all := &Figure{}
	for _, f := range figures {
		all.note(f.Notes)
		for _, p := range f.Panels {
			if f.Title != "" && p.Title != "" {
				p.Title = ": " + p.Title
			}
			p.Title = f.Title + p.Title
			all.Panels = append(all.Panels, p)
		}
	}
	return all
}

func (f *Figure) note(notes []string) {
	for _, note := range notes {
		if !slices.Contains(f.Notes, note) {
			f.Notes = append(f.Notes, note)
		}
	}
}
