// Screenshot runs the explorer in a terminal emulator and draws its screen as an
// SVG. From the top of the repository, this makes the README's picture:
//
//	go run ./docs/screenshot -o docs/explorer.svg -- --rate 1e-3
package main

import (
	"cmp"
	"flag"
	"fmt"
	"html"
	"image/color"
	"log"
	"maps"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"

	"snapscope/internal/console"
)

const cellWidth, cellHeight, border = 9, 18, 12

func main() {
	var terminal console.Options
	output := flag.String("o", "screen.svg", "the file to write")
	keys := flag.String("keys", "k", "keys to press first")
	flag.IntVar(&terminal.Width, "width", 120, "columns")
	flag.IntVar(&terminal.Height, "height", 36, "rows")
	flag.BoolVar(&terminal.Light, "light", false, "use a light background")
	flag.Parse()
	if err := console.WithBinary(func(binary string) error { return run(binary, *output, *keys, terminal) }); err != nil {
		log.Fatal(err)
	}
}

func run(binary, output, keys string, terminal console.Options) error {
	explorer, err := console.Explore(binary, terminal, []string{"NO_COLOR=" + os.Getenv("NO_COLOR")}, flag.Args()...)
	if err != nil {
		return err
	}
	defer explorer.Kill()
	if err := explorer.Await("Quasi-static"); err != nil {
		return err
	}
	explorer.Type(keys)
	explorer.Settle(500 * time.Millisecond)
	return os.WriteFile(output, []byte(draw(explorer.Console, terminal)), 0o666)
}

// picture gathers SVG elements, with the paths of one colour joined.
type picture struct {
	backgrounds, text strings.Builder
	paths             map[string]string // by their attributes
}

func hex(c color.Color) string {
	if c == nil {
		return ""
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

func draw(c *console.Console, terminal console.Options) string {
	ink, paper := "#dcdcdc", "#16181c"
	if terminal.Light {
		ink, paper = "#1c1c1c", "#fcfcfc"
	}
	p := picture{paths: map[string]string{}}
	c.Cells(func(x, y int, cell *uv.Cell) {
		fg, bg := cmp.Or(hex(cell.Style.Fg), ink), hex(cell.Style.Bg)
		if cell.Style.Attrs&uv.AttrFaint != 0 {
			fg = "#777777"
		}
		if cell.Style.Attrs&uv.AttrReverse != 0 {
			fg, bg = cmp.Or(bg, paper), fg
		}
		p.cell(x*cellWidth, y*cellHeight, cell, fg, bg)
	})
	var paths strings.Builder
	for _, attributes := range slices.Sorted(maps.Keys(p.paths)) {
		fmt.Fprintf(&paths, "<path %s d=%q/>\n", attributes, p.paths[attributes])
	}
	width, height := terminal.Width*cellWidth+2*border, terminal.Height*cellHeight+2*border
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%[1]d" height="%[2]d">
<rect width="100%%" height="100%%" rx="8" fill=%q/>
<g transform="translate(%d %[4]d)" fill="none" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">
%s
%s%s
</g>
</svg>
`, width, height, paper, border, &p.backgrounds, &paths, &p.text)
}

// rules draws the box characters as lines from a cell's centre, so that they join in any font.
var rules = map[string]string{
	"─": "m-4.5 0h9", "━": "m-4.5 -1h9m-9 1h9m-9 1h9", "│": "m0 -9v18", "┤": "h-4.5m4.5 -9v18", "├": "h4.5m-4.5 -9v18", "┬": "v9m-4.5 -9h9", "└": "m0 -9v9h4.5",
	"╭": "m0 9q0 -9 4.5 -9", "╮": "m0 9q0 -9 -4.5 -9", "╰": "m0 -9q0 9 4.5 9", "╯": "m0 -9q0 9 -4.5 9",
}

func (p *picture) cell(x, y int, cell *uv.Cell, fg, bg string) {
	fill := func(colour string, height int) {
		fmt.Fprintf(&p.backgrounds, `<rect x="%d" y="%d" width="%d.5" height="%d.5" fill=%q/>`, x, y, cellWidth, height, colour)
	}
	if bg != "" {
		fill(bg, cellHeight)
	}
	switch r, _ := utf8.DecodeRuneInString(cell.Content); {
	case cell.Content == "" || r == ' ':
	case r == '▀':
		fill(fg, cellHeight/2)
	case rules[cell.Content] != "":
		p.paths[fmt.Sprintf("stroke=%q", fg)] += fmt.Sprintf("M%d.5 %d.5%s", x+4, y+9, rules[cell.Content])
	case r>>8 == 0x28:
		for bit, at := range [8][2]float64{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}} {
			if r>>bit&1 == 1 {
				p.paths[fmt.Sprintf(`stroke=%q stroke-width="2.6" stroke-linecap="round"`, fg)] += fmt.Sprintf("M%g %gh.1", float64(x)+2.25+4.5*at[0], float64(y)+2.25+4.5*at[1])
			}
		}
	default:
		weight := ""
		if cell.Style.Attrs&uv.AttrBold != 0 {
			weight = ` font-weight="bold"`
		}
		fmt.Fprintf(&p.text, `<text x="%d" y="%d" fill=%q%s>%s</text>`, x, y+14, fg, weight, html.EscapeString(cell.Content))
	}
}
