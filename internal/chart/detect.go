package chart

import (
	"cmp"
	"strings"

	"github.com/charmbracelet/colorprofile"
)

// Detect returns the theme of the terminal with the given environment, which may
// be a remote one. With more than 16 colours, the background is dark unless COLORFGBG says otherwise.
func Detect(environ []string) Theme {
	env := map[string]string{}
	for _, pair := range environ {
		name, value, _ := strings.Cut(pair, "=")
		env[name] = value
	}
	// Even a terminal that claims nothing shows reverse video, which marks the current view.
	t := Theme{Profile: max(colorprofile.Env(environ), colorprofile.ASCII)}
	if env["NO_COLOR"] != "" {
		t.Profile = colorprofile.ASCII
	}
	background := env["COLORFGBG"][strings.LastIndexByte(env["COLORFGBG"], ';')+1:]
	t.Dark = background != "7" && background != "15"
	if background == "" && t.Profile == colorprofile.ANSI {
		t.Dark = false // see palettes
	}

	locale := strings.ToLower(cmp.Or(env["LC_ALL"], env["LC_CTYPE"], env["LANG"]))
	t.ASCII = locale != "" && !strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8")
	return t
}
