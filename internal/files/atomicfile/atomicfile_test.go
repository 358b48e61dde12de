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
	if leftovers, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".snapscope-*")); err != nil ||
		string(got) != want || len(leftovers) > 0 {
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

func TestDanglingLinksAreFollowed(t *testing.T) {
	for _, write := range []func(string, Content) error{
		Replace,
		func(path string, content Content) error { return Create(path, 0o600, content) },
	} {
		t.Chdir(t.TempDir())
		err := errors.Join(os.MkdirAll("a/b", 0o700), os.Symlink("a/b", "short"), os.Symlink("../file", "a/b/second"),
			os.Symlink("short/second", "first"), os.Symlink("loop", "loop"), write("first", Bytes([]byte("new"))))
		if err != nil {
			t.Fatal(err)
		}
		holds(t, "a/file", "new")
		if write("loop", Bytes(nil)) == nil {
			t.Error("a loop of links was written")
		}
	}
}
