package classroom

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"strings"
	"time"

	"golang.org/x/crypto/ssh"
)

const (
	// A wrong password delays only its own connection, so that one student's typing
	// never locks out a class that shares an address.
	wrongPasswordDelay = time.Second
	passwordTries      = 3
	// maxAuthTries leaves room for an agent that offers many keys first.
	maxAuthTries = 24

	// What a login leaves in its permissions.
	presenterMark = "presenter"
	keyMark       = "key"
)

var (
	errDenied    = errors.New("wrong key or password")
	errPasswords = errors.New("too many wrong passwords")
)

// Access says who may enter. With neither students' keys nor a password, anyone may.
type Access struct {
	Students, Presenters Keys
	Password             string
}

// Restricted reports whether a student needs a key or the password.
func (a Access) Restricted() bool { return a.Students != nil || a.Password != "" }

// ParsePassword reads the text of a file that holds one line.
func ParsePassword(path, text string) (string, error) {
	text = strings.TrimSpace(text)
	if text == "" || strings.Contains(text, "\n") {
		return "", fmt.Errorf("%s must hold the password on one line", path)
	}
	return text, nil
}

// serverConfig returns the rules for one connection. ctx ends with its handshake,
// and hangUp ends that early.
func (a Access) serverConfig(ctx context.Context, limit time.Duration, hangUp func(cause error)) *ssh.ServerConfig {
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
				return &ssh.Permissions{Extensions: map[string]string{keyMark: ssh.FingerprintSHA256(key)}}, nil
			}
			return nil, errDenied
		},
	}
	if !a.Restricted() {
		config.KeyboardInteractiveCallback = admitAnyone
	}
	if a.Password == "" {
		return config
	}
	config.BannerCallback = func(ssh.ConnMetadata) string {
		return fmt.Sprintf("snapscope: you have %s to log in.\r\n", Brief(limit))
	}
	var client ssh.ServerPreAuthConn
	config.PreAuthConnCallback = func(c ssh.ServerPreAuthConn) { client = c }
	failures := 0
	want := sha256.Sum256([]byte(a.Password))
	config.PasswordCallback = func(_ ssh.ConnMetadata, password []byte) (*ssh.Permissions, error) {
		// Digests are of one length, so the time does not tell the password's either.
		got := sha256.Sum256(password)
		if subtle.ConstantTimeCompare(got[:], want[:]) == 1 && failures < passwordTries {
			return &ssh.Permissions{}, nil
		}
		failures++
		select {
		case <-time.After(time.Duration(failures) * wrongPasswordDelay):
		case <-ctx.Done():
		}
		if failures >= passwordTries { // RFC 4252, §4
			_ = client.SendAuthBanner("snapscope: " + errPasswords.Error() + ". Connect again to retry.\r\n")
			hangUp(errPasswords)
		}
		return nil, errDenied
	}
	return config
}

func admitAnyone(ssh.ConnMetadata, ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
	return &ssh.Permissions{}, nil
}

func presents(conn *ssh.ServerConn) bool {
	return conn.Permissions != nil && conn.Permissions.Extensions[presenterMark] != ""
}
