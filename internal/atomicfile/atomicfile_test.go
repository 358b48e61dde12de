package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func holds(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	if leftovers, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".snapscope-*")); err != nil || string(got) != want || len(leftovers) > 0 {
		t.Errorf("%q, %v, with %q left over; want %q", got, err, leftovers, want)
	}
}

func TestFailuresLoseNothing(t *testing.T) {
	path, full := filepath.Join(t.TempDir(), "file"), errors.New("disk full")
	if err := Create(path, 0o600, Bytes([]byte("old"))); err != nil {
		t.Fatal(err)
	}
	if err := Create(path, 0o600, Bytes([]byte("new"))); !errors.Is(err, fs.ErrExist) {
		t.Error(err)
	}
	if err := Replace(path, func(w io.Writer) error { return errors.Join(Bytes(make([]byte, 1<<16))(w), full) }); !errors.Is(err, full) {
		t.Error(err)
	}
	holds(t, path, "old")
}

func TestReplaceKeepsLinkAndMode(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "file"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link), Replace(link, Bytes([]byte("new")))); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "new")
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Error(info.Mode(), err)
	}
}
