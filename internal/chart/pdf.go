package chart

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfPage draws vectors, and text in embedded subsets of the fonts. gonum's own PDF canvas sets text
// in a Western code page, which has no Greek.
type pdfPage struct {
	size      Size
	steps     []func(*fpdf.Fpdf) // they wait until the fonts can be named
	operators strings.Builder    // since the last step
	fonts     []*sfnt.Font
	text      []byte // all that is set
}

func newPDFPage(size Size) *pdfPage {
	p := &pdfPage{size: size}
	fmt.Fprintf(&p.operators, "%.6[1]f 0 0 %.6[1]f 0 0 cm\n", size.scale())
	return p
}

// write adds an operator of a PDF's content stream (ISO 32000-1, chapter 8), whose origin is ours.
func (p *pdfPage) write(operator string, operands ...vg.Length) {
	for _, x := range operands {
		digits := strings.TrimRight(fmt.Sprintf("%.3f", x), "0")
		p.operators.WriteString(strings.TrimSuffix(digits, ".") + " ")
	}
	p.operators.WriteString(operator + "\n")
}

// then adds a call to the library, whose Y runs down from the top of the page.
func (p *pdfPage) then(step func(*fpdf.Fpdf)) {
	operators := p.operators.String()
	p.operators.Reset()
	p.steps = append(p.steps, func(doc *fpdf.Fpdf) { doc.RawWriteStr(operators) }, step)
}

func (p *pdfPage) fromTop(y vg.Length) float64 { return (p.size.extent().Y - y).Points() }

func (p *pdfPage) SetLineWidth(width vg.Length) { p.write("w", max(width, 0)) }
func (p *pdfPage) Translate(to vg.Point)        { p.write("cm", 1, 0, 0, 1, to.X, to.Y) }
func (p *pdfPage) Scale(x, y float64)           { p.write("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }
func (p *pdfPage) Push()                        { p.write("q") }
func (p *pdfPage) Pop()                         { p.write("Q") }
func (p *pdfPage) Stroke(path vg.Path)          { p.trace(path, "S") }
func (p *pdfPage) Fill(path vg.Path)            { p.trace(path, "f") }

func (p *pdfPage) Rotate(angle float64) {
	sin := vg.Length(math.Sin(angle))
	cos := vg.Length(math.Cos(angle))
	p.write("cm", cos, sin, -sin, cos, 0, 0)
}

func (p *pdfPage) SetLineDash(dashes []vg.Length, offset vg.Length) {
	p.operators.WriteString("[")
	p.write("]", dashes...)
	p.write("d", offset)
}

// SetColor takes any colour as opaque, which all inks are.
func (p *pdfPage) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	r, g, b, _ := c.RGBA()
	for _, operator := range []string{"rg", "RG"} {
		p.write(operator, vg.Length(r)/0xffff, vg.Length(g)/0xffff, vg.Length(b)/0xffff)
	}
}

func (p *pdfPage) trace(path vg.Path, operator string) {
	if len(path) == 0 {
		return
	}
	var pen vg.Point
	for i, part := range path {
		switch to := part.Pos; part.Type {
		case vg.MoveComp:
			p.write("m", to.X, to.Y)
		case vg.LineComp:
			p.write("l", to.X, to.Y)
		case vg.CurveComp:
			a, b := part.Control[0], part.Control[len(part.Control)-1]
			if len(part.Control) == 1 { // PDF has only cubics
				a, b = pen.Add(a.Sub(pen).Scale(2.0/3)), to.Add(b.Sub(to).Scale(2.0/3))
			}
			p.write("c", a.X, a.Y, b.X, b.Y, to.X, to.Y)
		case vg.ArcComp:
			part.Pos = p.arc(part, i == 0)
		case vg.CloseComp:
			p.write("h")
		}
		pen = part.Pos
	}
	p.write(operator)
}

// arc traces an arc as a polygon, and returns its end.
func (p *pdfPage) arc(arc vg.PathComp, starts bool) (at vg.Point) {
	const sides = 48 // a circle then strays by 0.2% of its radius
	for k := range sides + 1 {
		sin, cos := math.Sincos(arc.Start + arc.Angle*float64(k)/sides)
		at = arc.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(arc.Radius))
		if starts && k == 0 {
			p.write("m", at.X, at.Y)
		} else {
			p.write("l", at.X, at.Y)
		}
	}
	return at
}

func (p *pdfPage) DrawImage(area vg.Rectangle, picture image.Image) {
	name := fmt.Sprint("image", len(p.steps))
	kind := fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	p.then(func(doc *fpdf.Fpdf) {
		var file bytes.Buffer
		doc.SetError(png.Encode(&file, picture))
		doc.RegisterImageOptionsReader(name, kind, &file)
		size := area.Size()
		doc.ImageOptions(name, area.Min.X.Points(), p.fromTop(area.Max.Y), size.X.Points(), size.Y.Points(),
			false, kind, 0, "")
	})
}

func (p *pdfPage) FillString(face font.Face, at vg.Point, text string) {
	if face.Face == nil || strings.ContainsFunc(text, func(r rune) bool { return r >= math.MaxUint16 }) {
		p.Fill(piece{face, text}.outline(at)) // the library has 16 bits for a character
		return
	}
	if !slices.Contains(p.fonts, face.Face) {
		p.fonts = append(p.fonts, face.Face)
	}
	p.text = append(p.text, text...)
	p.then(func(doc *fpdf.Fpdf) {
		doc.SetFont(p.family(face.Face), "", face.Font.Size.Points())
		for _, part := range (piece{face, text}).unkerned() {
			doc.Text((at.X + part.offset).Points(), p.fromTop(at.Y), part.text)
		}
	})
}

// fontName starts with the six letters that mark a subset (ISO 32000-1, 9.6.4). They follow from the
// text, since programs that merge the figures of a paper may keep only one font of each name.
func (p *pdfPage) fontName(f *sfnt.Font) string {
	sum := sha256.Sum256(p.text)
	tag := sum[:6]
	for i := range tag {
		tag[i] = 'A' + tag[i]%26
	}
	name, _ := f.Name(nil, sfnt.NameIDPostScript) // the built-in fonts have one
	return string(tag) + "+" + name
}

// familyPrefix is what the library puts before a family to name its font.
const familyPrefix = "utf8"

// family gives the library a name that becomes as long as the right one, which can then take its place.
func (p *pdfPage) family(f *sfnt.Font) string {
	return strings.ToLower(p.fontName(f)[len(familyPrefix):])
}

func (p *pdfPage) Size() (width, height vg.Length) { return p.size.laidOut().X, p.size.laidOut().Y }

func (p *pdfPage) WriteTo(w io.Writer) (int64, error) {
	paper := fpdf.SizeType{Wd: p.size.extent().X.Points(), Ht: p.size.extent().Y.Points()}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: paper})
	// The same figure gives the same bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCreator("snapscope", false)
	for _, f := range p.fonts {
		var source bytes.Buffer
		if _, err := f.WriteSourceTo(nil, &source); err != nil {
			return 0, err
		}
		doc.AddUTF8FontFromBytes(p.family(f), "", source.Bytes())
	}
	doc.SetLineJoinStyle("round") // as in a PNG: a mitre would spike where a path turns back
	doc.SetLineWidth(1)
	doc.AddPage()
	for _, step := range p.steps {
		step(doc)
	}
	doc.RawWriteStr(p.operators.String())
	var file bytes.Buffer
	if err := doc.Output(&file); err != nil {
		return 0, err
	}
	named := file.String()
	for _, f := range p.fonts {
		named = strings.ReplaceAll(named, familyPrefix+p.family(f), p.fontName(f))
	}
	n, err := io.WriteString(w, named)
	return int64(n), err
}
