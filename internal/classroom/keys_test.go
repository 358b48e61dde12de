package classroom

import (
	"crypto/ed25519"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"
)

func TestAKeyWhoseOptionsCannotBeHonouredIsRefused(t *testing.T) {
	public, _, err := ed25519.GenerateKey(nil)
	must(t, err)
	key, err := ssh.NewPublicKey(public)
	must(t, err)
	line := string(ssh.MarshalAuthorizedKey(key))
	for text, want := range map[string]string{
		"restrict " + line:                  "restrict denies the terminal",
		"pty,RESTRICT " + line:              "restrict denies the terminal",
		"no-user-rc,no-pty " + line:         "no-pty denies the terminal",
		`command="ls -l" ` + line:           "command= is not supported",
		`from="10.0.0.1" ` + line:           "from= is not supported",
		"verify-required " + line:           "verify-required is not supported",
		`form="10.0.0.1" ` + line:           `"form=" is not an option`,
		"no-ptty " + line:                   `"no-ptty" is not an option`,
		"permitopen=host:80 " + line:        "in double quotes",
		"---- BEGIN SSH2 PUBLIC KEY ----\n": "ssh-keygen -i",
		"PuTTY-User-Key-File-3: ssh-rsa\n":  "ssh-keygen -i",
	} {
		_, err := ParseKeys("keys", "# the class\n"+text)
		if err == nil || !strings.Contains(err.Error(), "line 2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
