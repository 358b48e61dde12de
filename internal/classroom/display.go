package classroom

import (
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/terminal/paint"
	"snapscope/ui"
)

// Without wrapping, a frame for a window that has since shrunk cannot scroll it. The
// keyboard modes tell Esc from the start of a sequence, and ctrl+c in any layout.
// No mode is queried, since some terminals print such queries, while all ignore a mode that they lack.
var (
	enterScreen = ansi.SetModeAltScreenSaveCursor + ansi.ResetModeTextCursorEnable + ansi.ResetModeAutoWrap +
		ansi.SetModeBracketedPaste + ansi.SetModeMouseButtonEvent + ansi.SetModeMouseExtSgr +
		ansi.PushKittyKeyboard(ansi.KittyDisambiguateEscapeCodes|ansi.KittyReportAlternateKeys)
	leaveScreen = ansi.PopKittyKeyboard(1) +
		ansi.ResetModeMouseExtSgr + ansi.ResetModeMouseButtonEvent + ansi.ResetModeBracketedPaste +
		ansi.SetModeAutoWrap + ansi.SetModeTextCursorEnable + ansi.ResetModeAltScreenSaveCursor
)

// flushesPerSecond paces what Bubble Tea itself still writes: the clipboard and the
// query for the background colour.
const flushesPerSecond = 30

// display runs an explorer and paints it, while its link has room. It stands in for Bubble
// Tea's renderer, which takes longer to parse a frame than the explorer takes to draw it.
type display struct {
	model   *ui.Model
	link    *link
	visitor *visitor
	painter paint.Painter
}

type (
	lineClear struct{}
	resized   ui.Window
)

// program gives Bubble Tea an empty input, since with none it would send no query.
func (d *display) program(environ []string) *tea.Program {
	return tea.NewProgram(d,
		tea.WithoutRenderer(), tea.WithoutSignalHandler(), tea.WithFPS(flushesPerSecond),
		tea.WithInput(strings.NewReader("")), tea.WithOutput(d.link),
		tea.WithEnvironment(environ), tea.WithColorProfile(colorprofile.Env(environ)),
	)
}

func (d *display) Init() tea.Cmd {
	defer d.paint()
	return d.model.Init()
}

func (d *display) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	visible := true
	switch m := msg.(type) {
	case ui.Lecture:
		visible = d.model.Heeds(m)
		defer take(d.visitor.shown)
	case tea.WindowSizeMsg, tea.ColorProfileMsg, tea.EnvMsg:
		// Bubble Tea's news of the start, which may come after a window change.
		return d, nil
	case resized:
		msg = tea.WindowSizeMsg(m)
		d.painter = paint.Painter{}
	default:
		if msg == tea.ClearScreen() {
			d.painter = paint.Painter{}
		}
	}
	_, cmd := d.model.Update(msg)
	if visible {
		d.paint()
	}
	return d, cmd
}

func (d *display) paint() {
	if d.link.skip() {
		return
	}
	if changes := d.painter.Paint(d.model.View().Content); len(changes) > 0 {
		_, _ = d.link.Write(paint.Whole(changes)) // a link with room takes all
	}
}

func (d *display) View() tea.View { return tea.View{} }
