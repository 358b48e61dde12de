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
	for title, e := range map[string]encoding.Encoding{
		"缓慢释放":     simplifiedchinese.GBK,
		"ゆっくり":     japanese.ShiftJIS,
		"Медленно": charmap.Windows1251,
		"Détente":  charmap.Windows1252,
	} {
		content, _ := e.NewEncoder().String("[[step]]\r\ntitle = '" + title + "'\r\n")
		f, err := load(t, content)
		const want = "setup.toml, line 2: not UTF-8, so the file was read as "
		if err != nil || !strings.Contains(fmt.Sprint(f.Notices), want) {
			t.Errorf("%s: %v, %v", title, f.Notices, err)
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
