package paint

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"

	"snapscope/internal/chart"
)

// A terminal that is sent only the changes must end up like one that is sent the whole frame.
func TestPaintingChangesGivesTheWholeFrame(t *testing.T) {
	const width, height = 24, 5
	random := rand.New(rand.NewPCG(1, 0))
	texts := []string{"a", "mm", "   ", "⠁⣿", "╭──╮", "Δ → 1", "漢字", "𝒜", strings.Repeat("=", width)}
	for _, profile := range []colorprofile.Profile{colorprofile.TrueColor, colorprofile.ANSI, colorprofile.ASCII} {
		var (
			p    Painter
			grid chart.Grid
		)
		terminal, whole := vt.NewEmulator(width, height), vt.NewEmulator(width, height)
		_, _ = terminal.WriteString("left over" + ansi.ResetModeAutoWrap)
		for i := range 300 {
			if i%7 == 0 {
				grid.Reset(width, height, chart.Theme{Profile: profile})
			}
			for range 3 {
				grid.Write(random.IntN(width)-2, random.IntN(height), texts[random.IntN(len(texts))], chart.Style{
					Ink: chart.Ink(random.IntN(4)), Bold: random.IntN(4) == 0, Reverse: random.IntN(4) == 0,
				})
			}
			frame := grid.String()
			_, _ = terminal.Write(p.Paint(frame))
			_, _ = whole.WriteString(ansi.EraseEntireScreen + ansi.CursorHomePosition)
			_, _ = whole.WriteString(strings.ReplaceAll(frame, "\n", "\r\n"))
			if terminal.Render() != whole.Render() {
				t.Fatalf("frame %d is\n%q, not\n%q", i, terminal.Render(), whole.Render())
			}
			if again := p.Paint(frame); len(again) > 0 {
				t.Fatalf("an unchanged frame takes %q", again)
			}
		}
	}
}

func TestOneChangedCellTakesAFewBytes(t *testing.T) {
	var p Painter
	p.Paint("first\n╭ Δ = 0.8572 ⠁⣿ ╮")
	if got := string(p.Paint("first\n╭ Δ = 0.8573 ⠁⣿ ╮")); got != "\x1b[2;12H3" {
		t.Errorf("%q", got)
	}
}

func TestNarrowCharactersTakeOneColumn(t *testing.T) {
	for r := range rune(0x3000) {
		if narrow(r) && ansi.StringWidth("a"+string(r)+"a") != 3 {
			t.Errorf("%U", r)
		}
	}
}
