// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Content writes a file's bytes.
type Content func(io.Writer) error

// Bytes returns fixed content.
func Bytes(b []byte) Content {
	return func(w io.Writer) error {
		_, err := w.Write(b)
		return err
	}
}

// Replace writes path, replacing any file there only once the new one is complete.
// It keeps that file's permissions and follows a symbolic link, also to a file that
// does not exist yet. A device or a pipe is written directly. So is an open
// descriptor, and the file to which standard output or error is redirected.
func Replace(path string, content Content) error { return describe(path, replace(path, content)) }

func replace(path string, content Content) error {
	target, err := follow(path)
	if err != nil {
		return err
	}
	if descriptorPath.MatchString(target) {
		f, err := openDescriptor(target)
		if err != nil {
			return err
		}
		return errors.Join(buffered(f, content), f.Close())
	}
	info, err := os.Stat(path)
	if err != nil {
		return write(target, 0o666, content, os.Rename)
	}
	if stream := standardStream(info); stream != nil {
		return buffered(stream, content)
	}
	// Opening it also refuses a folder, and a file that is protected from writing.
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return errors.Join(buffered(f, content), f.Close())
	}
	if err := f.Close(); err != nil {
		return err
	}
	return write(target, info.Mode().Perm(), content, func(temporary, path string) error {
		_ = os.Chmod(temporary, info.Mode().Perm()) // undoes the umask, where the file system has modes
		return os.Rename(temporary, path)
	})
}

// Create writes a new file, at the end of any symbolic link. It returns an error
// that matches [fs.ErrExist] if that place is taken.
func Create(path string, mode fs.FileMode, content Content) error {
	target, err := follow(path)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, write(target, mode, content, func(temporary, path string) error {
		err := os.Link(temporary, path)
		if _, missing := os.Lstat(path); err != nil && missing != nil {
			return os.Rename(temporary, path) // this file system has no hard links
		}
		return err
	}))
}

func write(path string, mode fs.FileMode, content Content, publish func(temporary, path string) error) error {
	temporary := filepath.Join(filepath.Dir(path), ".snapscope-"+rand.Text())
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary) }()
	err = buffered(f, content)
	if err == nil {
		err = f.Sync()
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	if err != nil {
		return err
	}
	return publish(temporary, path)
}

func buffered(w io.Writer, content Content) error {
	b := bufio.NewWriter(w)
	if err := content(b); err != nil {
		return err
	}
	return b.Flush()
}

// describe names the user's file rather than the temporary one.
func describe(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, e.Err)
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, e.Err)
	}
	return err
}
