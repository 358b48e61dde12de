package shellword

import "testing"

func TestPathsAreQuotedForTheShell(t *testing.T) {
	for _, c := range []struct{ system, path, want string }{
		{"linux", "it's  a $b.toml", `--config='it'\''s  a $b.toml'`},
		{"windows", `C:\My lessons\it's & more.toml`, `--config="C:\My lessons\it's & more.toml"`},
		{"windows", `\\host\c$\a.toml`, `--config="\\host\c$\a.toml"`},
		{"windows", `it's $a.toml`, `'--config=it''s $a.toml'`},
	} {
		if got := PathFlag(c.system, "--config", c.path); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
