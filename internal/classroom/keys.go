package classroom

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"
)

// Keys is a set of public keys.
type Keys map[string]bool

func (k Keys) has(key ssh.PublicKey) bool { return k[string(key.Marshal())] }

// ParseKeys reads the text of a file in the form of OpenSSH's authorized_keys.
func ParseKeys(path, text string) (Keys, error) {
	keys := Keys{}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		key, err := parseKey(line)
		if err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", path, i+1, err)
		}
		keys[string(key.Marshal())] = true
	}
	if len(keys) == 0 {
		return nil, fmt.Errorf("%s holds no public key", path)
	}
	return keys, nil
}

func parseKey(line string) (ssh.PublicKey, error) {
	const convert = "convert it with ssh-keygen -i -f FILE"
	key, _, options, _, err := ssh.ParseAuthorizedKey([]byte(line))
	_, certificate := key.(*ssh.Certificate)
	switch {
	case certificate:
		return nil, errors.New("certificates are not supported; list the public key itself")
	case err == nil:
		return key, checkOptions(options)
	case strings.HasPrefix(line, "---- BEGIN SSH2 PUBLIC KEY"):
		return nil, errors.New("a public key in PuTTY's format (RFC 4716); " + convert)
	case strings.HasPrefix(line, "PuTTY-User-Key-File"):
		return nil, errors.New("a private key of PuTTY; save its public key in PuTTYgen, and " + convert)
	case strings.Contains(line, "PRIVATE KEY"):
		return nil, errors.New("a private key; list the public one, from the file that ends in .pub")
	}
	return nil, errors.New("not a public key in OpenSSH's one-line form")
}

// The options of sshd(8), with = after those that take a value.
var (
	// mootOptions govern what no visitor gets in any case. sshd too ignores environment by default.
	mootOptions = []string{
		"agent-forwarding", "no-agent-forwarding", "port-forwarding", "no-port-forwarding",
		"x11-forwarding", "no-x11-forwarding", "user-rc", "no-user-rc",
		"permitopen=", "permitlisten=", "tunnel=", "environment=",
	}
	unsupportedOptions = []string{
		"cert-authority", "command=", "expiry-time=", "from=", "principals=", "no-touch-required", "verify-required",
	}
)

// checkOptions accepts the options under which sshd would let a key run the explorer, from anywhere.
func checkOptions(options []string) error {
	noTerminal := "" // the option in force that denies one
	for _, option := range options {
		name, value, valued := strings.Cut(strings.ToLower(option), "=")
		if valued {
			name += "="
		}
		switch {
		case name == "restrict" || name == "no-pty":
			noTerminal = name
		case name == "pty":
			noTerminal = ""
		case slices.Contains(unsupportedOptions, name):
			return fmt.Errorf("the option %s is not supported, and ignoring it would change who gets in", name)
		case !slices.Contains(mootOptions, name):
			return fmt.Errorf("%q is not an option of authorized_keys", name)
		case valued && (len(value) < 2 || value[0] != '"' || value[len(value)-1] != '"'):
			return fmt.Errorf("the option %s needs its value in double quotes", name)
		}
	}
	if noTerminal != "" {
		return fmt.Errorf("the option %s denies the terminal that the explorer needs; remove it, or add pty after it",
			noTerminal)
	}
	return nil
}
