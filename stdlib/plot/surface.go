package plot

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"hasten/stdlib/internal/atomicfile"
)

// A surface is a page in some format. Its origin is at the bottom left.
type surface interface {
	stroke(path vg.Path, p pen)
	fill(path vg.Path, ink color.NRGBA)
	// text starts at a point on its baseline, and runs rightwards or upwards.
	text(text string, at vg.Point, size vg.Length, upwards bool)
	save(w io.Writer) error
}

const (
	defaultDPI = 200
	maxPixels  = 100_000_000
)

// Formats lists the formats of file, which are also their extensions.
func Formats() []string { return []string{"svg", "png", "pdf"} }

// FormatOf tells a file's format from its name.
func FormatOf(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains(Formats(), format) {
		return "", fmt.Errorf("cannot tell the format from the name %q; end it in .svg, .png or .pdf", path)
	}
	return format, nil
}

// Write stores the figure, whole or not at all, in the format of the file's extension.
func (f *Figure) Write(path string) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	content, err := f.Encode(format)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, content)
}

// Encode draws the figure in one of Formats. A figure always gives the same bytes.
func (f *Figure) Encode(format string) ([]byte, error) {
	if err := f.Check(); err != nil {
		return nil, err
	}
	p, err := layOut(f)
	if err != nil {
		return nil, err
	}
	s, err := newSurface(format, p.width, p.height, f.DPI)
	if err != nil {
		return nil, err
	}
	p.draw(s)
	var content bytes.Buffer
	err = s.save(&content)
	return content.Bytes(), err
}

func newSurface(format string, width, height vg.Length, dpi int) (surface, error) {
	switch format {
	case "svg":
		return &svgSurface{canvas: canvas{vgsvg.New(width, height)}}, nil
	case "pdf":
		return newPDF(width, height), nil
	case "png":
		if dpi == 0 {
			dpi = defaultDPI
		}
		if pixels := width.Dots(float64(dpi)) * height.Dots(float64(dpi)); pixels > maxPixels {
			return nil, fmt.Errorf("the image would have %.0f million pixels, and the limit is %d million; lower dpi, or write SVG or PDF",
				pixels/1e6, maxPixels/1_000_000)
		}
		return pngSurface{canvas{vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}}}, nil
	}
	return nil, fmt.Errorf("there is no format %q; choose from %s", format, strings.Join(Formats(), ", "))
}

// canvas draws on one of gonum's.
type canvas struct{ vg.CanvasWriterTo }

func (c canvas) stroke(path vg.Path, p pen) {
	c.SetColor(p.ink)
	c.SetLineWidth(p.width)
	c.SetLineDash(p.dashes, 0)
	c.Stroke(path)
}

func (c canvas) fill(path vg.Path, ink color.NRGBA) {
	c.SetColor(ink)
	c.Fill(path)
}

func (c canvas) text(text string, at vg.Point, size vg.Length, upwards bool) {
	c.Push()
	defer c.Pop()
	if upwards {
		c.Rotate(math.Pi / 2)
		at = point(at.Y, -at.X)
	}
	c.SetColor(textInk)
	c.FillString(face(size), at, text)
}

func (c canvas) save(w io.Writer) error {
	_, err := c.WriteTo(w)
	return err
}

type pngSurface struct{ canvas }

// stroke draws a long solid line in overlapping pieces. The rasteriser's time
// grows with the square of a path's zigzags: seconds for one chain of draws.
func (s pngSurface) stroke(path vg.Path, p pen) {
	const piece = 12
	for p.dashes == nil && len(path) > 100 {
		s.canvas.stroke(path[:piece], p)
		path = path[piece-2:]
		path[0].Type = vg.MoveComp
	}
	s.canvas.stroke(path, p)
}

func (s pngSurface) text(text string, at vg.Point, size vg.Length, upwards bool) {
	s.canvas.text(drawable(text), at, size, upwards)
}

type svgSurface struct {
	canvas
	widths []vg.Length // of each text so far
}

func (s *svgSurface) text(text string, at vg.Point, size vg.Length, upwards bool) {
	s.widths = append(s.widths, textWidth(text, size))
	s.canvas.text(text, at, size, upwards)
}

// save names further fonts, holds each text to its width in case the viewer
// has none of them, and rounds joins as the other formats do. Labels cannot
// hold what is replaced here, since their brackets and quotes are escaped.
func (s *svgSurface) save(w io.Writer) error {
	var drawn, held strings.Builder
	if err := s.canvas.save(&drawn); err != nil {
		return err
	}
	for i, part := range strings.Split(drawn.String(), "<text ") {
		if i > 0 {
			fmt.Fprintf(&held, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, s.widths[i-1].Points())
		}
		held.WriteString(part)
	}
	_, err := strings.NewReplacer(
		`style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
		`<svg width="`, `<svg stroke-linejoin="round" width="`,
	).WriteString(w, held.String())
	return err
}
