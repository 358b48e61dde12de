package notices

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestEveryTextIsGivenOnceAndAGapIsAnError(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	text, err := Collect([]Module{
		{"a.org/one", "v1.0.0", fstest.MapFS{
			"License.txt": file("terms of one\r\n"), "NOTICE": file("a notice"), "list/LICENSE_list": file("borrowed"),
			"license.go": file("code"), "README": file("prose"),
		}},
		{"a.org/two", "v2.0.0", fstest.MapFS{"COPYING": file("terms of one\n")}},
		{"a.org/bare", "v3.0.0", fstest.MapFS{"README": file("prose")}},
	})
	for part, want := range map[string]int{
		"terms of one": 1, "a notice": 1, "borrowed": 1, "code": 0, "prose": 0, "a.org/two v2.0.0": 1,
		"COPYING: the same as a.org/one/License.txt": 1, "https://pkg.go.dev/a.org/bare?tab=licenses": 1,
	} {
		if got := strings.Count(text, part); got != want {
			t.Errorf("%q stands %d times, want %d", part, got, want)
		}
	}
	if err == nil || err.Error() != "a.org/bare has no licence file" {
		t.Error(err)
	}
}

func TestATextInLatin1BecomesUTF8(t *testing.T) {
	text, err := Collect([]Module{{"a.org/one", "v1.0.0", fstest.MapFS{
		"LICENSE": {Data: []byte("\xa9 in Latin-1")}, "NOTICE": {Data: []byte("© in UTF-8")},
	}}})
	if err != nil || !strings.Contains(text, "\n© in Latin-1") || !strings.Contains(text, "\n© in UTF-8") {
		t.Errorf("%q, %v", text, err)
	}
}
