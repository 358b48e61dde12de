package setupfile

import (
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

// To repair one line for each parse of the whole would take 500 parses here.
func TestBareWordsAreRepairedInOnePass(t *testing.T) {
	const steps = 500
	text := strings.Repeat("[[step]]\ntitle = Step one\ntext = “a”\nscatter = 2%\nchoices = [up, down]\nanswer = up\nhold = 1_000\n", steps)
	f := parse(t, text)
	if last := f.Steps[steps-1]; last.Title != "Step one" || last.Text != "a" || last.Answer != 1 || last.Values[setup.Hold] != 1000 {
		t.Errorf("%+v", last)
	}
}
