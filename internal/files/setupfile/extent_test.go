package setupfile

import (
	"runtime"
	"strings"
	"testing"
)

func TestWhatWouldExhaustTheDecoderIsRefusedFirst(t *testing.T) {
	dotted := strings.Repeat("a.", 20_000)
	for _, c := range []struct{ text, want string }{
		{dotted + "a=1", "line 1: this key is too long"},
		{"rate = 1\n[" + dotted + "a]", "line 2: this key is too long"},
		{"x = {" + strings.Repeat(`"a" . `, 20_000) + "a = 1}", "line 1: this key is too long"},
		{"[" + strings.Repeat("a", 100_000) + "]\n", "line 1: this key is too long"},
		{"text = '''a''''\n" + dotted + "a=1", "line 2: this key is too long"},
		{"x = " + strings.Repeat("{a=", 500), "line 1: too many brackets"},
		{strings.Repeat("[[leg]]\n", 400_000), "line 10001: too many legs"},
		{"leg = [" + strings.Repeat("{},", 400_000) + "]", "line 1: too many tables"},
		{"leg = [" + strings.Repeat("1,", 400_000) + "]", "line 1: too many tables and values"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse(c.text)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.HasPrefix(err.Error(), c.want) || used > 20<<20 {
			t.Errorf("%.30q: %v after %d bytes, want %q", c.text, err, used, c.want)
		}
	}
}

func TestProseIsNoKey(t *testing.T) {
	prose := strings.Repeat("So it is. [{ ", 30) + "y = 1"
	for _, text := range []string{`"` + prose + `"`, "'''\n" + prose + "'''", "'a' # " + prose, strings.Repeat("So. ", 50) + "y = 1"} {
		if _, err := Parse("[[step]]\ntext = " + text); err != nil {
			t.Errorf("%.30q: %v", text, err)
		}
	}
}
