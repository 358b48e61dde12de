//go:build unix

package e2e

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/creack/pty"

	"snapscope/internal/testing/console"
)

// shell returns a script that runs in a new folder, and knows the binary as $0.
func shell(t *testing.T, script string) *exec.Cmd {
	cmd := exec.Command("sh", "-c", script, binary)
	cmd.Dir = t.TempDir()
	cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), "HOME=" + cmd.Dir}, console.Environ...)
	return cmd
}

func onTerminal(t *testing.T, cmd *exec.Cmd, o console.Options) *console.Process {
	t.Helper()
	p, err := console.Start(cmd, o)
	must(t, err)
	t.Cleanup(p.Kill)
	return p
}

func TestOpenDescriptorsAreWrittenThrough(t *testing.T) {
	t.Parallel()
	const trajectory, summary = "t,delta,y1,y2,v1,v2,force,energy\n0,0.5,", "This release"
	for call, want := range map[string][]string{
		`run --trajectory /dev/stdout >> log`:              {trajectory, summary},
		`run --trajectory - >> log`:                        {trajectory, summary},
		`run --trajectory log >> log`:                      {trajectory, summary},
		`run --trajectory /dev/stderr 2>> log > /dev/null`: {trajectory},
		`run --trajectory /dev/fd/7 7>> log > /dev/null`:   {trajectory},
		`plot plane -o link.csv >> log`:                    {"plot,series,"},
		`plot plane -o - --format svg >> log`:              {"<svg", "</svg>"},
		`plot plane -o /dev/stdout >> log`:                 {"plane"},
	} {
		script := `ln -s /dev/stdout link.csv; echo earlier > log; "$0" ` + call +
			` --rate 1e-2 && test ! -e ./- && cat log`
		out, err := shell(t, script).CombinedOutput()
		rest, found := strings.CutPrefix(string(out), "earlier\n")
		for _, text := range want {
			if found {
				_, rest, found = strings.Cut(rest, text)
			}
		}
		if err != nil || !found {
			t.Errorf("%s: %v, %.200q", call, err, out)
		}
	}
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	t.Parallel()
	cmd := shell(t, `trap '' HUP INT; exec "$0" run --vary rate=1e-4:1e-2:1e7 --format csv`)
	records, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	for _, signal := range []os.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM} {
		// This is more than a pipe holds, so the sweep is still running.
		if _, err := io.CopyN(io.Discard, records, 300<<10); err != nil {
			t.Fatalf("it ended before %v: %v", signal, err)
		}
		must(t, cmd.Process.Signal(signal))
	}
}

func TestOutputFitsTheTerminal(t *testing.T) {
	t.Parallel()
	const script = `for c in "plot plane" run folds critical regimes branches "run --vary delta0=0.5:0.9:3" \
		"folds --vary k12=0:0.1:3" --help "run --help" "plot --help" "serve --help" "run --vary speed=1:2:3"
		do "$0" $c; done; echo end`
	for _, width := range []int{44, 80} {
		p := onTerminal(t, shell(t, script), console.Options{Width: width, Height: 24})
		must(t, p.Wait())
		lines := strings.FieldsFunc(ansi.Strip(p.Raw()), func(r rune) bool { return r == '\r' || r == '\n' })
		for _, line := range lines {
			if ansi.StringWidth(line) > width {
				t.Errorf("at %d columns: %q", width, line)
			}
		}
		if !strings.Contains(p.Raw(), "uniform2") || lines[len(lines)-1] != "end" {
			t.Error(p.Raw())
		}
	}
}

func TestPlotSuitsTheBackground(t *testing.T) {
	t.Parallel()
	draw := func(light bool, flags string) string {
		cmd := shell(t, `"$0" plot energy < /dev/null `+flags)
		p := onTerminal(t, cmd, console.Options{Width: 80, Height: 24, Light: light})
		must(t, p.Wait())
		if rows := strings.Count(p.Raw(), "\n"); rows != 23 {
			t.Errorf("%d rows", rows)
		}
		return strings.TrimPrefix(p.Raw(), ansi.RequestBackgroundColor+ansi.RequestPrimaryDeviceAttributes)
	}
	light, dark := draw(false, "--theme light"), draw(true, "--theme dark")
	if light == dark || draw(true, "") != light || draw(false, "") != dark {
		t.Error("the colours do not follow the terminal")
	}
}

func TestSuspendNeedsJobControl(t *testing.T) {
	t.Parallel()
	p := explore(t, small, nil)
	p.Type("\x1a2")
	must(t, p.Await(viewTitles[1]))
	p.Type("q")
	leaves(t, p)

	p = onTerminal(t, shell(t, `set -m; "$0"; echo "stopped $?"; read go; fg`), small)
	must(t, p.Await("Quasi-static A"))
	p.Type("\x1a")
	must(t, p.Await("stopped 1"))
	p.Type("\n")
	must(t, p.Await("Quasi-static A"))
	p.Type("q")
	leaves(t, p)
}

func TestRepaintAndUnboundKeys(t *testing.T) {
	t.Parallel()
	cmd := shell(t, `mkfifo go; (read line < go; printf '\033[1;1HSTRAY\033[12;3HSTRAY') & exec "$0"`)
	p := onTerminal(t, cmd, small)
	must(t, p.Await("critical 1.34e-3"))
	must(t, os.WriteFile(filepath.Join(cmd.Dir, "go"), []byte("\n"), 0o600))
	must(t, p.Await("STRAY"))
	p.Type("\x0c")
	must(t, p.Until(func(s string) bool { return !strings.Contains(s, "STRAY") && strings.Contains(s, "q quit") }))
	for key, hint := range map[string]string{"Q": "Caps Lock", "й": "Latin layout",
		"z": "z does nothing here. Press ?"} {
		p.Type(key)
		must(t, p.Await(hint))
	}
}

// slowLink delivers what is written to it late, and in order.
type slowLink chan func()

func (l slowLink) to(w io.Writer, delay time.Duration) io.Writer {
	return writer(func(p []byte) (int, error) {
		due, text := time.Now().Add(delay), string(p)
		l <- func() {
			time.Sleep(time.Until(due))
			_, _ = io.WriteString(w, text)
		}
		return len(p), nil
	})
}

type writer func([]byte) (int, error)

func (w writer) Write(p []byte) (int, error) { return w(p) }

func TestSlowAnswersAreConsumed(t *testing.T) {
	t.Parallel()
	cmd := shell(t, `"$0"; echo prompt; read line; echo "got ${#line} bytes"`)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24})
	must(t, err)
	defer func() { _, _, _ = terminal.Close(), cmd.Process.Kill(), cmd.Wait() }()
	link := make(slowLink, 100)
	go func() {
		for {
			select {
			case deliver := <-link:
				deliver()
			case <-t.Context().Done():
				return
			}
		}
	}()
	c := console.Attach(terminal, link.to(terminal, 900*time.Millisecond), small)
	must(t, c.Await("q quit"))
	_, err = io.WriteString(terminal, "q")
	must(t, err)
	must(t, c.Await("prompt"))
	c.Type("\n") // it follows every answer
	must(t, c.Await("bytes"))
	if !strings.Contains(c.Screen(), "got 0 bytes") {
		t.Error(c.Screen())
	}
}

func TestMisreadFilesAreAnnouncedAndKept(t *testing.T) {
	t.Parallel()
	for title, notice := range map[string]string{
		"caf\xe9 au lait":  "read as Windows-1252",
		"\xbb\xba\xc2\xfd": "read as Windows-1252", // too short to tell its code page
		`\theta`:           "'single quotes'",
	} {
		cmd := shell(t, `"$0" run --config a.toml > /dev/null; read go; exec "$0" --config a.toml --tour`)
		content := "[[step]]\ntitle = \"" + title + "\"\n"
		must(t, os.WriteFile(filepath.Join(cmd.Dir, "a.toml"), []byte(content), 0o600))
		p := onTerminal(t, cmd, small)
		must(t, p.Await("snapscope: a.toml, line 2", notice))
		p.Type("\n")
		must(t, p.Await("Quasi-static A", "a.toml, line 2", notice))
		p.Type("s" + console.Down + console.Enter)
		must(t, p.Await("Saved a.toml, and kept the original as a-original.toml"))
		if kept, err := os.ReadFile(filepath.Join(cmd.Dir, "a-original.toml")); err != nil || string(kept) != content {
			t.Errorf("%q, %v", kept, err)
		}
	}
}

func TestExportNamesWhatItCannotDraw(t *testing.T) {
	t.Parallel()
	cmd := shell(t, `echo '[[step]]
title = "缓慢 τ ∝ ε⁻¹"' > a.toml; exec "$0" --config a.toml --tour`)
	p := onTerminal(t, cmd, large)
	must(t, p.Await("Quasi-static A"))
	p.Type("e" + console.Down + console.Enter)
	must(t, p.Await("Exported snapscope-explore.png. No built-in font can draw 缓慢:"))
}
