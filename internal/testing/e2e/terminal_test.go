package e2e

import (
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"snapscope/internal/testing/console"
)

func explore(t *testing.T, o console.Options, env []string, args ...string) *console.Process {
	t.Helper()
	o.Dir = t.TempDir()
	p, err := console.Explore(binary, o, env, args...)
	must(t, err)
	t.Cleanup(p.Kill)
	must(t, p.Await("Quasi-static A"))
	return p
}

func leaves(t *testing.T, p *console.Process) {
	t.Helper()
	if err := p.Wait(); err != nil || !p.Restored() || !strings.Contains(p.Raw(), "\x1b[?1002l") {
		t.Errorf("exit %v, terminal restored: %t\n%s", err, p.Restored(), p.Screen())
	}
}

func TestThreePathways(t *testing.T) {
	t.Parallel()
	p := explore(t, large, nil)
	must(t, p.Await("This release A→B→D", "plane: A→B→D"))
	p.Type(console.Down + console.Down + strings.Repeat(console.Right, 6))
	must(t, p.Await("This release A→D Δsnap 0.8739 0.8785", "plane: A→D"))
	p.Type(strings.Repeat(console.Right, 6))
	must(t, p.Await("This release A→C→D", "plane: A→C→D", "Quasi-static A→B→D"))
	p.Type("q")
	leaves(t, p)
}

func TestEveryExitRestoresTheTerminal(t *testing.T) {
	t.Parallel()
	p := explore(t, small, nil, "--damping", "0", "--rate", "1e-9")
	p.Type("?\x03")
	leaves(t, p)
	p = explore(t, small, nil)
	must(t, p.Cmd.Process.Signal(syscall.SIGTERM))
	leaves(t, p)
}

func TestResizingInEveryView(t *testing.T) {
	t.Parallel()
	p := explore(t, small, nil)
	for i, title := range viewTitles {
		p.Type(fmt.Sprint(i + 1))
		for _, size := range oddSizes {
			must(t, p.Resize(size[0], size[1]))
			time.Sleep(30 * time.Millisecond)
		}
		must(t, p.Await("at most 500×150"))
		must(t, p.Resize(80, 24))
		must(t, p.Await(title))
	}
	must(t, p.Resize(1, 1))
	p.Type("q")
	leaves(t, p)
}

func TestLocales(t *testing.T) {
	t.Parallel()
	p := explore(t, small, []string{"LC_ALL=C", "LANG=en_US.UTF-8"})
	for i, title := range viewTitles {
		p.Type(fmt.Sprint(i + 1))
		must(t, p.Await(title, "A->B->D"))
	}
	if strings.ContainsFunc(p.Raw(), func(r rune) bool { return r > 127 }) {
		t.Error("LC_ALL=C got bytes above 127")
	}
	p.Type("a")
	must(t, p.Await("A→B→D"))
	for _, env := range [][]string{nil, {"LC_CTYPE=en_US.utf8"}} {
		must(t, explore(t, small, env).Until(func(screen string) bool { return strings.ContainsFunc(screen, isBraille) }))
	}
}

func TestMuteTerminalWithPuTTYKeys(t *testing.T) {
	t.Parallel()
	p := explore(t, console.Options{Width: 80, Height: 24, Mute: true}, []string{"TERM=xterm", "COLORTERM="})
	p.Type("\x1b[4~")
	must(t, p.Await("● 1 This release A→D"))
	p.Type("\x1b[1~")
	must(t, p.Await("─ 0 This release A→B→D"))
}

func TestNoBytesAtRest(t *testing.T) {
	t.Parallel()
	visitor, err := dial(t, serve(t)).Visit(large, console.Environ...)
	must(t, err)
	opened := []*console.Console{explore(t, large, nil).Console, visitor.Console}
	narrow := explore(t, small, nil).Console // has no structure to play
	for _, c := range opened {
		must(t, c.Await("State D"))
	}
	for _, c := range append(opened, narrow) {
		must(t, c.Await("critical 1.34e-3"))
		c.Settle(time.Second)
		before := c.Raw()
		if time.Sleep(time.Second); c.Raw() != before {
			t.Errorf("at rest it sent %q", c.Raw()[len(before):])
		}
	}
}

func TestProgressBarOnATerminal(t *testing.T) {
	t.Parallel()
	cmd := exec.Command(binary, "run", "--vary", "rate=1e-4:1e-2:1e7")
	cmd.Stdout = io.Discard
	p, err := console.Start(cmd, small)
	must(t, err)
	t.Cleanup(p.Kill)
	must(t, p.Await("of 10000000"))
	must(t, p.Cmd.Process.Signal(syscall.SIGINT))
	if _ = p.Wait(); cmd.ProcessState.ExitCode() != 130 || strings.TrimSpace(p.Screen()) != "" {
		t.Errorf("exit %d, leaving %q", cmd.ProcessState.ExitCode(), p.Screen())
	}
}

func TestCtrlCQuitsInAnyLayout(t *testing.T) {
	t.Parallel()
	const alternateKeys = `\x1b\[[>=]5(;1)?u`
	s := serve(t)
	// Cyrillic with and without the alternate key, and Latin with Num Lock and Caps Lock.
	for _, key := range []string{"\x1b[1089::99;5u", "\x1b[1089;5u", "\x1b[99;197u"} {
		p, v := explore(t, small, nil), visit(t, dial(t, s), small)
		p.Type(console.Enter + key)
		v.Type("\x1b[200~" + key)
		leaves(t, p)
		must(t, v.Session.Wait())
		for _, raw := range []string{p.Raw(), v.Raw()} {
			if !regexp.MustCompile(alternateKeys).MatchString(raw) {
				t.Error("the alternate keys were not asked for")
			}
		}
	}
}
