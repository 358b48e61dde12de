package setupfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

func TestALessonIsSavedWithEachCurveOnce(t *testing.T) {
	const curves, questions = 3, 4
	folder := t.TempDir()
	text := "links = 'series'\n" + domeRange
	for n := range curves {
		rows := "y,force\n"
		for y := 0.0; y < 2.5; y += 0.1 {
			rows += fmt.Sprintf("%g,%g\n", y, float64(n+1)*y*(y-1.2)*(y-2))
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(n, ".csv")), []byte(rows), 0o600); err != nil {
			t.Fatal(err)
		}
		text += fmt.Sprintf("[law.d%d]\ntable = '%[1]d.csv'\n[[unit]]\nlaw = 'd%[1]d'\ngrip = 1\n", n)
	}
	f, err := parseFile(text+strings.Repeat("[[step]]\ntitle = 'a'\nask = 'order'\n", questions), filepath.Join(folder, "a.toml"))
	if err != nil {
		t.Fatal(err)
	}
	asked := Resolve(setup.Layer{}, f)
	faster := asked
	faster.Rate *= 2
	for _, s := range []setup.Setup{faster, setup.Default(setup.Paper)} {
		saved, err := f.Saved(s, setup.Map)
		if n := strings.Count(string(saved), "force = ["); err != nil || n != curves {
			t.Fatalf("%d curves are saved: %v", n, err)
		}
		again := parse(t, string(saved))
		if Resolve(setup.Layer{}, again) != s || again.Steps[questions-1].Setup(s) != asked || again.version() != 4 {
			t.Errorf("it opens as something else:\n%s", saved)
		}
		_, err = Parse(strings.Replace(string(saved), `label = "d1", `, "", 1))
		if err == nil || !strings.Contains(err.Error(), `no table above this one has the label "d1"`) {
			t.Error(err)
		}
	}
}
