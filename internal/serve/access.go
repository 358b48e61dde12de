package serve

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"strings"
	"time"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/setup"
)

const (
	// A wrong password delays only its own connection, so that one student's typing
	// never locks out a class that shares an address.
	wrongPasswordDelay = time.Second
	passwordTries      = 3
	// maxAuthTries leaves room for an agent that offers many keys first.
	maxAuthTries  = 24
	presenterMark = "presenter"
)

var errDenied = errors.New("wrong key or password")

// Keys is a set of public keys.
type Keys map[string]bool

func (k Keys) has(key ssh.PublicKey) bool { return k[string(key.Marshal())] }

// Access says who may enter. With neither students' keys nor a password, anyone may.
type Access struct {
	Students, Presenters Keys
	Password             string
}

// Restricted reports whether a student needs a key or the password.
func (a Access) Restricted() bool { return a.Students != nil || a.Password != "" }

// LoadKeys reads a file in the form of OpenSSH's authorized_keys.
func LoadKeys(path string) (Keys, error) {
	text, err := setup.ReadText(path)
	if err != nil {
		return nil, err
	}
	keys := Keys{}
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, _, options, _, err := ssh.ParseAuthorizedKey([]byte(line))
		if err != nil {
			return nil, fmt.Errorf("%s, line %d: not a public key in OpenSSH's one-line form", path, i+1)
		}
		for _, option := range options {
			if name, _, _ := strings.Cut(strings.ToLower(option), "="); name == "from" || name == "expiry-time" || name == "cert-authority" {
				return nil, fmt.Errorf("%s, line %d: the option %s is not supported, and ignoring it would admit too many", path, i+1, name)
			}
		}
		keys[string(key.Marshal())] = true
	}
	if len(keys) == 0 {
		return nil, fmt.Errorf("%s holds no public key", path)
	}
	return keys, nil
}

// LoadPassword reads a file that holds one line.
func LoadPassword(path string) (string, error) {
	text, err := setup.ReadText(path)
	if err != nil {
		return "", err
	}
	if text = strings.TrimSpace(text); text == "" || strings.Contains(text, "\n") {
		return "", fmt.Errorf("%s must hold the password on one line", path)
	}
	return text, nil
}

// serverConfig returns the rules for one connection. ctx ends with its handshake.
func (a Access) serverConfig(ctx context.Context, limit time.Duration) *ssh.ServerConfig {
	config := &ssh.ServerConfig{
		ServerVersion: "SSH-2.0-snapscope",
		MaxAuthTries:  maxAuthTries,
		// Clients try no authentication first, which would hide a presenter's key.
		NoClientAuth: !a.Restricted() && a.Presenters == nil,
		PublicKeyCallback: func(_ ssh.ConnMetadata, key ssh.PublicKey) (*ssh.Permissions, error) {
			switch {
			case a.Presenters.has(key):
				return &ssh.Permissions{Extensions: map[string]string{presenterMark: "yes"}}, nil
			case a.Students.has(key):
				return &ssh.Permissions{}, nil
			}
			return nil, errDenied
		},
	}
	if !a.Restricted() {
		config.KeyboardInteractiveCallback = func(ssh.ConnMetadata, ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
			return &ssh.Permissions{}, nil
		}
	}
	if a.Password == "" {
		return config
	}
	config.BannerCallback = func(ssh.ConnMetadata) string {
		return fmt.Sprintf("snapscope: you have %s to log in.\r\n", Brief(limit))
	}
	failures, want := 0, sha256.Sum256([]byte(a.Password))
	config.PasswordCallback = func(_ ssh.ConnMetadata, password []byte) (*ssh.Permissions, error) {
		// Digests are of one length, so the time does not tell the password's either.
		if got := sha256.Sum256(password); subtle.ConstantTimeCompare(got[:], want[:]) == 1 && failures < passwordTries {
			return &ssh.Permissions{}, nil
		}
		failures++
		select {
		case <-time.After(time.Duration(failures) * wrongPasswordDelay):
		case <-ctx.Done():
		}
		return nil, errDenied
	}
	return config
}

func presents(conn *ssh.ServerConn) bool {
	return conn.Permissions != nil && conn.Permissions.Extensions[presenterMark] != ""
}
