package e2e

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestNoticesCoverEveryLibraryInTheProgram(t *testing.T) {
	t.Parallel()
	cache, err := exec.Command("go", "env", "GOMODCACHE").Output()
	must(t, err)
	cmd := exec.Command(binary, "notices")
	cmd.Env = append(os.Environ(), "GOMODCACHE="+strings.TrimSpace(string(cache)))
	printed, err := cmd.Output()
	must(t, err)
	built, err := buildinfo.ReadFile(binary)
	must(t, err)
	wanted := []string{"The FreeType Project LICENSE", "Mozilla Public License", "Bitstream", "SIL OPEN FONT LICENSE"}
	for _, m := range built.Deps {
		wanted = append(wanted, "\n"+m.Path+" "+m.Version+"\n")
	}
	for _, want := range wanted {
		if !strings.Contains(string(printed), want) {
			t.Errorf("the notices lack %q", want)
		}
	}
	if _, rest, _ := strings.Cut(string(printed), built.Deps[0].Path); strings.Contains(rest, "not on this machine") {
		t.Error("a module has no licence file")
	}
}
