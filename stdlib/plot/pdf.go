package plot

import (
	"image/color"
	"io"
	"slices"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// pdfSurface uses the library under gonum's PDF canvas directly. That canvas
// garbles text beyond ASCII, such as "°C", and stamps each file with the time.
type pdfSurface struct {
	doc     *fpdf.Fpdf
	height  float64
	opacity uint8
}

const pdfFont = "sans"

func newPDF(width, height vg.Length) *pdfSurface {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	epoch := time.Unix(0, 0).UTC()
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCatalogSort(true)
	// fpdf writes into the font's bytes as it makes the subset.
	doc.AddUTF8FontFromBytes(pdfFont, "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	doc.SetLineCapStyle("butt")
	return &pdfSurface{doc: doc, height: height.Points(), opacity: 0xFF}
}

// at measures from the top, as fpdf does.
func (s *pdfSurface) at(p vg.Point) (x, y float64) { return p.X.Points(), s.height - p.Y.Points() }

func (s *pdfSurface) setInk(ink color.NRGBA, set func(r, g, b int)) {
	set(int(ink.R), int(ink.G), int(ink.B))
	if ink.A != s.opacity {
		s.opacity = ink.A
		s.doc.SetAlpha(float64(ink.A)/0xFF, "Normal")
	}
}

func (s *pdfSurface) stroke(path vg.Path, p pen) {
	dashes := make([]float64, len(p.dashes))
	for i, d := range p.dashes {
		dashes[i] = d.Points()
	}
	s.setInk(p.ink, s.doc.SetDrawColor)
	s.doc.SetLineWidth(p.width.Points())
	s.doc.SetDashPattern(dashes, 0)
	s.trace(path, "D")
}

func (s *pdfSurface) fill(path vg.Path, ink color.NRGBA) {
	s.setInk(ink, s.doc.SetFillColor)
	s.trace(path, "F")
}

// trace draws straight pieces, or the whole circle of a marker.
func (s *pdfSurface) trace(path vg.Path, style string) {
	if i := slices.IndexFunc(path, func(c vg.PathComp) bool { return c.Type == vg.ArcComp }); i >= 0 {
		x, y := s.at(path[i].Pos)
		s.doc.Circle(x, y, path[i].Radius.Points(), style)
		return
	}
	for _, piece := range path {
		switch piece.Type {
		case vg.MoveComp:
			s.doc.MoveTo(s.at(piece.Pos))
		case vg.LineComp:
			s.doc.LineTo(s.at(piece.Pos))
		case vg.CloseComp:
			s.doc.ClosePath()
		}
	}
	s.doc.DrawPath(style)
}

func (s *pdfSurface) text(text string, at vg.Point, size vg.Length, upwards bool) {
	x, y := s.at(at)
	s.setInk(textInk, s.doc.SetTextColor)
	s.doc.SetFont(pdfFont, "", size.Points())
	s.doc.TransformBegin()
	if upwards {
		s.doc.TransformRotate(90, x, y)
	}
	s.doc.Text(x, y, drawable(text))
	s.doc.TransformEnd()
}

func (s *pdfSurface) save(w io.Writer) error { return s.doc.Output(w) }
