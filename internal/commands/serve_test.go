package commands

import (
	"strings"
	"testing"
)

// Students would type another password than the one that the lecturer wrote.
func TestGuessedPasswordIsAnnounced(t *testing.T) {
	files(t, map[string]string{"password.txt": "Br\xfccke\n"})
	_, stderr, status := call("serve --password-file password.txt --open") // which stops before it listens
	if status != 2 || !strings.Contains(stderr, "password.txt") || !strings.Contains(stderr, "Windows-1252") {
		t.Errorf("exit %d: %s", status, stderr)
	}
}
