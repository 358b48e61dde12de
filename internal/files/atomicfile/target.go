package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// maxLinks is how many symbolic links Linux follows before it takes them for a loop.
const maxLinks = 40

// descriptorPath matches the resolved name of a descriptor, and gives its process, if named, and its number.
var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// follow returns where the symbolic links in path lead, whether or not a file is there. It stops at
// a descriptor, since what lies behind one may be open for appending, or have no name.
func follow(path string) (string, error) {
	for range maxLinks {
		// Paths are not cleaned before they are resolved, since ".." may come after a link.
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return path, nil //nolint:nilerr // opening it tells the cause, or works, as for a named pipe on Windows
		}
		path = filepath.Join(folder, name)
		info, _ := os.Lstat(path)
		if info == nil || info.Mode()&fs.ModeSymlink == 0 || descriptorPath.MatchString(path) {
			return path, nil
		}
		path, err = os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator) + path
		}
	}
	return "", &fs.PathError{Path: path, Err: errors.New("too many levels of symbolic links")}
}

// IsDescriptor reports whether path names a descriptor, as /dev/stdout and /dev/fd/3 do.
func IsDescriptor(path string) bool {
	target, err := follow(path)
	return err == nil && descriptorPath.MatchString(target)
}

// standardStream returns standard output or error if it is redirected to the file, and otherwise nil.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, file) {
			return stream
		}
	}
	return nil
}
