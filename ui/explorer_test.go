package ui_test

import (
	"bytes"
	"image"
	"image/gif"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"go.uber.org/goleak"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/generated"
	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/repository"
	"snapscope/ui"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestRateTurnsThePathway(t *testing.T) {
	for _, size := range []ui.Window{{Width: 80, Height: 24}, {Width: 120, Height: 36}} {
		e := open(t, size.Width, size.Height)
		e.shows("▸ coupling K12", "This release A→B→D Δsnap 0.8512 0.8720", "Quasi-static A→B→D",
			"t tour", "critical 1.34e-3")
		e.press("3").shows("A 0.8460 B 0.8706 C 0.8425", "paper's quartic").press("1")
		e.press("down down llllll").shows("This release A→D Δsnap 0.8739 0.8785", "B has vanished by the time it lands")
		e.press("l").shows("Δsnap 0.8835 0.8815", "Unit 1 crosses zero first")
		e.press("lllll").shows("This release A→C→D", "Quasi-static A→B→D", "unit 2 overtakes it")
	}
}

func TestOldResultsAreDimmedAndNeverCurrent(t *testing.T) {
	e := open(t, 120, 36)
	before := e.model.View().Content
	e.tap("end")
	e.send(tea.WindowSizeMsg{Width: 120, Height: 36}) // forces a frame before the solver is heard
	style := func(frame string) string {
		head, _, _ := strings.Cut(frame, "0.8512")
		return head[strings.LastIndex(head, "\x1b"):]
	}
	if e.shows("● 1 This release A→B→D").lacks("plane: A→B→D"); style(e.model.View().Content) == style(before) {
		t.Error("the old snap point is not dimmed")
	}
	e.settle()
	e.shows("This release A→D", "Quasi-static A→D").press("3").shows("B none C none")
}

func TestOldBarriersAreDimmed(t *testing.T) {
	e := open(t, 120, 36).press("4")
	lead := func() string {
		head, _, _ := strings.Cut(e.model.View().Content, "Barriers here")
		return head[strings.LastIndex(head, "\n"):]
	}
	current := lead()
	e.tap("end")
	if e.send(tea.WindowSizeMsg{Width: 120, Height: 36}); lead() == current {
		t.Error("the barriers for the old coupling are shown as current")
	}
}

func TestTypedValues(t *testing.T) {
	e := open(t, 80, 24)
	e.press("enter 0,05 enter").shows("0.05 This release A→D")
	e.press("enter 11 enter").shows("K12 = 11", "11 is out of range; k12 accepts 0 to 10")
	e.press("esc enter")
	e.send(tea.PasteMsg{Content: " 1E−3\n"})
	e.press("enter").shows("1e-3 This release")
	e.press("shift+right").shows("0.0011 This release")
	e.press("enter q").until("quitting while typing", func() bool { return e.quit })
}

func TestUndoResetPresetsAndGeometry(t *testing.T) {
	e := open(t, 80, 24)
	e.press("right right u").shows("0.003 This release")
	e.press("r").shows("0.002 This release")
	e.press("u").shows("0.003 This release")
	e.press("P").lacks("three-pathways")
	e.press("down down enter 3").shows("coupling", "A 0.7347")
	e.press("right r").shows("3e-5 This release")
	e = open(t, 80, 24)
	e.press("3 g").shows("▸ stretch 2 K2s", "α2", "● quartic ○ exact", "● min ○ zero")
	e.press("jjjjjjjjj right").shows("○ quartic ● exact", "A 0.8463")
	e.press("j enter").shows("Δsnap 0.8502 0.8717")
	e.press("kkkkkkk end").shows("This release failed", "no state A to release", "lower Δ0")
	e.press("u y").shows("--potential=exact --criterion=zero")
}

func TestMouse(t *testing.T) {
	e := open(t, 120, 36)
	track := e.find("release rate   ").Add(image.Pt(15, 0))
	e.drag(track, track.Add(image.Pt(5, -3)), track.Add(image.Pt(500, 0)))
	e.shows("▸ release rate", "1e-1", "This release A→C→D")
	e.press("u").shows("This release A→B→D Δsnap 0.8512")

	at := e.find("coupling")
	e.send(tea.MouseWheelMsg{X: at.X, Y: at.Y, Button: tea.MouseWheelUp})
	e.press("").shows("▸ coupling K12", "0.003 This release")

	e.drag(e.find("5 Map"))
	e.drag(e.find("A→C→D"))
	e.shows("Pathway over K12 and rate", "This release A→C→D")
	e.press("x").shows("Pathway over damping and rate")
}

func TestPinZoomAndFill(t *testing.T) {
	e := open(t, 120, 36)
	e.press("p right").shows("pinned")
	e.press("pp").lacks("⠂⠂ pinned")
	e.press("f").shows("Y1–Y2 plane", "This release", "0.4┤").lacks("against release rate")
	e.press("+++").shows("0.05┤").lacks("0.4┤")
	e.press("tab").shows("against release rate").lacks("Y1–Y2 plane")
	e.press("esc").shows("Y1–Y2 plane", "against release rate")
}

func TestOnePlayheadDrivesEveryView(t *testing.T) {
	e := open(t, 120, 36)
	e.press("2").shows("State A at Δ = 0.82")
	e.press(strings.Repeat(".", 80)).shows("State B")
	_, rest, _ := strings.Cut(e.text(), "State B at ")
	e.press("4").shows("Energy at "+rest[:len("Δ = 0.0000")], "Wells B and D")
	e.press("1").shows("◆")
	e.press("2 ]]] space").awaits("playing")
	e.awaits("paused")
	e.shows("State D")
}

func TestEveryViewAtEverySize(t *testing.T) {
	questionMarks := strings.NewReplacer("? help", "", "first?", "") // any other stands for a lost character
	sizes := []ui.Window{{}, {Width: 1, Height: 1}, {Width: 300, Height: 3}, {Width: 40, Height: 14},
		{Width: 46, Height: 19}, {Width: 79, Height: 40}, {Width: 200, Height: 15}, {Width: 80, Height: 24},
		{Width: 120, Height: 36}}
	for _, preset := range []setup.Preset{setup.Paper, setup.Overdamped, setup.ThreePathways} {
		e := open(t, 80, 24, func(o *ui.Options) {
			o.Setup, o.Environ = setup.Default(preset), []string{"TERM=xterm", "LC_ALL=C"}
		})
		for _, keys := range []string{"1", "2", "3", "4b", "5", "6x", "g", "t", "enter", "f"} {
			e.press(keys)
			for _, size := range sizes {
				e.send(tea.WindowSizeMsg(size))
				lines := strings.Split(e.screen(), "\n")
				if size.Width == 0 {
					size = ui.Window{Width: 80, Height: 24}
				}
				if len(lines) != size.Height || slices.ContainsFunc(lines, func(l string) bool { return len(l) > size.Width }) ||
					strings.ContainsFunc(questionMarks.Replace(e.screen()), func(r rune) bool {
						return r > '~' || r == '?'
					}) {
					t.Fatalf("%s, %q at %v is not 7-bit text of that size:\n%s", preset, keys, size, e.screen())
				}
				if size.Height >= 14 && keys != "t" { // which opens a question
					e.shows("This release A->", "Quasi-static A->")
				}
			}
		}
	}
}

func TestNoMeaningRestsOnColour(t *testing.T) {
	e := open(t, 120, 36, func(o *ui.Options) { o.Environ = []string{"TERM=xterm-256color", "NO_COLOR=1"} })
	for keys, texts := range map[string][]string{
		"1": {"● unit 1", "■ unit 2", "▸ coupling K12"},
		"3": {"⠒⠒ stable", "⠂⠂ unstable"},
		"5": {"bbbbbb", "......", "cccccc", "bb A→B→D", "cc A→C→D"},
	} {
		if frame := e.press(keys).shows(texts...).model.View().Content; strings.Contains(frame, "38;") ||
			strings.Contains(frame, "48;") {
			t.Errorf("view %s has colours", keys)
		}
	}
}

func TestRandomKeysNeverBreakTheScreen(t *testing.T) {
	random := reference.Seeded(1)
	keys := strings.Fields("up down left right right home end enter esc tab space 1 2 3 4 5 6 7 g P u r , . [ ] " +
		"f + - p < > b x a t n N y ? 0 8 i d { } w v F")
	e := open(t, 80, 24, measured(t))
	for i := range 1500 {
		e.tap(keys[random.IntN(len(keys))])
		e.send(tea.MouseWheelMsg{X: random.IntN(80), Y: random.IntN(24), Button: tea.MouseWheelDown + tea.MouseButton(i%8)})
		for wait := time.After(time.Millisecond); wait != nil; {
			select {
			case msg := <-e.messages:
				e.send(msg)
			case <-wait:
				wait = nil
			}
		}
		lines := strings.Split(e.screen(), "\n")
		if text := e.text(); len(lines) != 24 || slices.ContainsFunc(lines, func(l string) bool {
			return ansi.StringWidth(l) > 80
		}) ||
			strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "internal error") {
			t.Fatalf("after %d keys:\n%s", i, e.screen())
		}
	}
}

func TestExportNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("snapscope-explore.svg", []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	e := open(t, 120, 36)
	e.tap("right e enter")
	e.awaits("Exported snapscope-explore-2.svg")
	mine, _ := os.ReadFile("snapscope-explore.svg")
	exported, _ := os.ReadFile("snapscope-explore-2.svg")
	if string(mine) != "mine" || !strings.Contains(string(exported), "K12=0.003") ||
		!strings.Contains(string(exported), "against release rate") {
		t.Errorf("kept %q, exported %d bytes", mine, len(exported))
	}
	e.press("f e up enter").awaits("Exported snapscope-plane.csv")
}

func TestExportsAPDFAndAFilm(t *testing.T) {
	t.Chdir(t.TempDir())
	e := open(t, 80, 24).press("6")
	e.press("e jjj enter").shows("a film needs a plot that plays")
	e.press("e jj enter").awaits("Exported snapscope-delay.pdf")
	e.press("2 f e jjj enter").awaits("Exported snapscope-truss.gif")
	document, _ := os.ReadFile("snapscope-delay.pdf")
	data, _ := os.ReadFile("snapscope-truss.gif")
	film, err := gif.DecodeAll(bytes.NewReader(data))
	if err != nil || len(film.Image) < 50 || !bytes.HasPrefix(document, []byte("%PDF")) {
		t.Errorf("the PDF has %d bytes, and the film %d: %v", len(document), len(data), err)
	}
}

func TestSaveOpensToTheSameState(t *testing.T) {
	lesson, err := setupfile.Load(repository.Path("internal/files/setupfile/testdata/version1.toml"))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	from := func(f setupfile.File, path string) func(*ui.Options) {
		return func(o *ui.Options) {
			o.File, o.Path, o.View, o.Setup = f, path, f.View, setupfile.Resolve(setup.Layer{}, f)
		}
	}
	e := open(t, 120, 36, from(lesson, "missing/lesson.toml"))
	e.press("s").awaits("Nothing was saved: cannot write missing/lesson.toml")

	e = open(t, 120, 36, from(lesson, "lesson.toml"))
	e.shows("snaps at 84", "speed 0.01 m/s", "critical speed")
	e.press("s").awaits("Saved lesson.toml")
	e.press("enter 0.0123456789012 enter 3 s").shows("lesson.toml exists")
	e.press("down enter").awaits("Saved lesson.toml")
	saved, err := setupfile.Load("lesson.toml")
	if err != nil || saved.Values[setup.K12] != 0.0123456789012 || !reflect.DeepEqual(saved.Steps, lesson.Steps) {
		t.Fatalf("%+v, %v", saved, err)
	}
	if was, is := e.press("esc").screen(), open(t, 120, 36, from(saved, "lesson.toml")).screen(); was != is {
		t.Errorf("saved:\n%s\nopened:\n%s", was, is)
	}
	e.press("t").shows("1/2 Slow", "The pathway is A->B->D.", "> release rate")
	e.press("n").shows("2/2 Another truss", "three-pathways")
}

// keyTable lists the keys that have a help of their own. Only a mode words the others.
func keyTable() string {
	table := generated.Header("Key", "Does")
	for _, b := range slices.Concat(keymap().FullHelp()...) {
		if help := b.Help(); help.Desc != "" {
			table += generated.Row(generated.Code(help.Key), help.Desc)
		}
	}
	return table
}

func TestReferenceIsCurrent(t *testing.T) {
	generated.Check(t, "explorer.md", generated.Parts{"keys": keyTable()})
}

func TestKeysAreBoundOnceAndHaveHelp(t *testing.T) {
	presenter := open(t, 80, 24, func(o *ui.Options) { o.Seat = &ui.Seat{Broadcast: func(ui.Lecture) {}} })
	presenter.press("?").shows("c broadcast to the class")
	e := open(t, 80, 24, measured(t))
	var helps string // of screens among which every other key works
	for _, keys := range []string{"?", "esc 3 ?", "esc 4 ?", "esc i 1 ?", "esc t enter ?"} {
		helps += e.press(keys).text()
	}
	for _, b := range slices.Concat(keymap().FullHelp()...) {
		help := b.Help()
		if help.Desc == "" {
			continue
		}
		does, _, _ := strings.Cut(help.Desc, ", or let go")
		if help != keymap().Suspend.Help() && help != keymap().Class.Help() && !strings.Contains(helps, help.Key+" "+does) {
			t.Errorf("no help lists %v", help)
		}
	}
	bound := map[string]string{}
	for field, value := range reflect.ValueOf(keymap()).Fields() {
		b := value.Interface().(key.Binding)
		if len(b.Keys()) == 0 || b.Help().Desc != "" && !strings.Contains(keyTable(), b.Help().Desc) {
			t.Errorf("%s has no key, or is missing from the help", field.Name)
		}
		for _, k := range b.Keys() {
			if bound[k] != "" {
				t.Errorf("%q is bound to %s and %s", k, bound[k], field.Name)
			}
			bound[k] = field.Name
		}
	}
}

func TestKeysDoNotLeakThroughADialog(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24)
	before := e.screen()
	for _, keys := range []string{"P home right 2 i esc", "? right", "e end w esc"} {
		if e.press(keys).screen() != before {
			t.Errorf("%q leaves\n%s", keys, e.screen())
		}
	}
}
