package classroom

import (
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/files/atomicfile"
)

// DefaultHostKey returns where the host key lives in the user's configuration folder.
func DefaultHostKey() (string, error) {
	folder, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("no configuration folder for the host key (%w); name a file with --host-key", err)
	}
	return filepath.Join(folder, "snapscope", "host_key"), nil
}

// HostKey reads the key at path, in OpenSSH's format, and makes one first if there
// is no file. It never replaces a file: every student would get a warning.
func HostKey(path string) (ssh.Signer, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if err := createHostKey(path); err != nil && !errors.Is(err, fs.ErrExist) {
			return nil, err
		}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the host key: %w", err)
	}
	signer, err := ssh.ParsePrivateKey(data)
	if err != nil {
		return nil, fmt.Errorf("%s is not a usable host key (%w); "+
			"it is left as it is, so move it away or name another with --host-key", path, err)
	}
	return signer, nil
}

func createHostKey(path string) error {
	_, key, err := ed25519.GenerateKey(nil)
	if err != nil {
		return err
	}
	block, err := ssh.MarshalPrivateKey(key, "snapscope")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return fmt.Errorf("cannot make the host key's folder: %w", err)
	}
	return atomicfile.Create(path, 0o600, atomicfile.Bytes(pem.EncodeToMemory(block)))
}
