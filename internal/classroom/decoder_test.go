package classroom

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	uv "github.com/charmbracelet/ultraviolet"
)

// names leaves out the events that the explorer ignores.
func names(events []uv.Event) (all []string) {
	for _, event := range events {
		switch e := event.(type) {
		case uv.KeyPressEvent:
			all = append(all, e.String())
		case uv.PasteEvent:
			all = append(all, "paste:"+e.Content)
		case uv.MouseClickEvent:
			all = append(all, fmt.Sprintf("click:%d,%d", e.X, e.Y))
		case uv.BackgroundColorEvent:
			all = append(all, fmt.Sprint("dark:", e.IsDark()))
		}
	}
	return all
}

func TestKeysMeanTheSameWhereverTheyAreCut(t *testing.T) {
	for input, want := range map[string]string{
		"\x1b[1;2C2":                         "shift+right 2",
		"\x1bOA\x1b[B\x1b[4~\x1b[7~\x1b[c":   "up down end home shift+right",
		"\x1b[27u\x1b[99;5u":                 "esc ctrl+c",
		"\x1b[<0;12;3M\x1b[M +#q":            "click:11,2 click:10,2 q",
		"\x1b]11;rgb:ffff/ffff/ffff\x1b\\q":  "dark:false q",
		"\x1b]11;rgb:0000/0000/0000\aq":      "dark:true q",
		"\x1b[200~1e−3 q\x1b[201~\r":         "paste:1e−3 q enter",
		"\x1b[200~Num Lock\x1b[99;133u":      "ctrl+c",
		"\x1b[200~Cyrillic\x1b[1089::99;5u":  "ctrl+c",
		"\x1b[200~never ends\x03":            "ctrl+c",
		"й\xe9q\x1b[?2026;2$y":               "й q",
		"\x1bq\x1b\x1b[A\x1b\x03\x1b[1;\x03": "esc q esc up esc ctrl+c ctrl+c",
	} {
		for size := 1; size <= len(input); size++ {
			var (
				d   decoder
				got []string
			)
			for chunk := range slices.Chunk([]byte(input), size) {
				got = append(got, names(d.add(chunk))...)
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%q in pieces of %d gives %q, not %q", input, size, got, want)
			}
		}
	}
}

func TestASequenceThatOutlastsTheWaitIsStillNotTyped(t *testing.T) {
	for rest, want := range map[string]string{"[1;2C": "esc shift+right", "[": "esc [", "2": "esc 2"} {
		var d decoder
		d.add([]byte("\x1b"))
		if d.patience() != escapeWait {
			t.Fatal("Esc is not held")
		}
		if got := strings.Join(names(append(d.timeOut(), d.add([]byte(rest))...)), " "); got != want {
			t.Errorf("%q gives %q, not %q", rest, got, want)
		}
	}
}

func TestCtrlCGetsThroughAfterAnything(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	pieces := strings.Split("\x1b,\x1b[,\x1b],\x1bO,\x1bP,\x1b[200~,[,M,11;,1,;,?,$,~,u,_,\\,\a,\xe2,\x9b,\xff,a", ",")
	for range 20000 {
		input := ""
		for range random.IntN(8) {
			input += pieces[random.IntN(len(pieces))]
		}
		var d decoder
		if got := names(d.add([]byte(input + "\x03"))); len(got) == 0 || got[len(got)-1] != "ctrl+c" {
			t.Fatalf("after %q: %q", input, got)
		}
	}
}

func TestNoKeyIsSwallowedByASequenceThatNeverEnds(t *testing.T) {
	for _, c := range []struct{ start, next, want string }{
		{"\x1b[", "2", "2"}, {"\x1b[", "q", "q"}, {"\x1b]", "1", "1"}, {"\x1bO", "P", "P"},
		{"\x1b[1", "q", "q"}, {"\x1b]12", "q", "q"}, {"\x1b[", "\x1b[C", "right"}, {"\x1b[", "1;2C", "shift+right"},
	} {
		var d decoder
		d.add([]byte(c.start))
		if d.patience() == 0 {
			t.Errorf("%q waits for ever", c.start)
		}
		if got := strings.Join(names(append(d.timeOut(), d.add([]byte(c.next))...)), " "); got != c.want {
			t.Errorf("%q and later %q give %q", c.start, c.next, got)
		}
	}
}
