package setupfile

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

func TestGuessedEncodingsAreAnnounced(t *testing.T) {
	for _, c := range []struct {
		title        string
		saved        encoding.Encoding
		guess, shown string
	}{
		{"缓慢释放", simplifiedchinese.GBK, "GBK", "缓慢释放"},
		{"缓慢", simplifiedchinese.GBK, "Windows-1252", "»ºÂý"}, // too short to tell
		{"ゆっくり", japanese.ShiftJIS, "Shift-JIS", "ゆっくり"},
		{"Медленно", charmap.Windows1251, "Windows-1252", "Ìåäëåííî"},
		{"Détente", charmap.Windows1252, "Windows-1252", "Détente"},
		{"5 µm°C", charmap.Windows1252, "Windows-1252", "5 µm°C"},
	} {
		content, _ := c.saved.NewEncoder().String("[[step]]\r\ntitle = '" + c.title + "'\r\n")
		f, err := load(t, content)
		want := "setup.toml, line 2: not UTF-8, so the file was read as " + c.guess + ";"
		if err != nil || !strings.Contains(fmt.Sprint(f.Notices), want) || f.Steps[0].Title != c.shown {
			t.Errorf("%s: %+v, %v, %v", c.title, f.Steps, f.Notices, err)
		}
	}
}

func TestDamageSpoilsOnlyItself(t *testing.T) {
	for content, want := range map[string]string{
		"[[step]]\ntitle = 'Υ → 雪 caf\xe9'":                                                                  "Υ → 雪 café",
		"\ufeff[[step]]\ntitle = 'Υ d\xe9j\xe0'":                                                             "Υ déjà",
		"\xff\xfe" + strings.Join(strings.Split("[[step]]\ntitle='", ""), "\x00") + "\x00\x00\xd8a\x00'\x00": "?a",
	} {
		f, err := load(t, content)
		if err != nil || f.Steps[0].Title != want || len(f.Notices) != 1 || f.Notices[0].Line != 2 {
			t.Errorf("%q: %+v, %v", content, f, err)
		}
	}
}

func TestBackslashesSuggestSingleQuotes(t *testing.T) {
	for _, word := range strings.Fields(`\theta \beta \frac \rho \nu \nabla \epsilon \alpha \Delta \upsilon \xi \(`) {
		for _, form := range []string{`text = "a %s b"`, `text = """it's %s"""`} {
			f, err := Parse("[[step]]\n" + fmt.Sprintf(form, word))
			said := fmt.Sprint(f.Notices, err)
			if !strings.Contains(said, "line 2: ") || !strings.Contains(said, "single quotes") {
				t.Errorf("%s in %s: %s", word, form, said)
			}
		}
	}
	for value, want := range map[string]string{
		`'\theta'`:           `\theta`,
		`'''"\theta"'''`:     `"\theta"`,
		`"\\theta"`:          `\theta`,
		`\theta`:             `\theta`,
		`"a" # not "\theta"`: "a",
		`"one\ntwo\r\nnew"`:  "one\ntwo\nnew",
		`"\u03b8 \"beta\""`:  `θ "beta"`,
	} {
		f, err := Parse("[[step]]\ntext = " + value)
		if err != nil || f.Notices != nil || f.Steps[0].Text != want {
			t.Errorf("%s: %+v, %v", value, f, err)
		}
	}
}
