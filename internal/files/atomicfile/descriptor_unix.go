//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"strconv"
	"syscall"
)

// openDescriptor opens a path that matches descriptorPath. One of this process is duplicated,
// so that both share an offset; opening it by name would start again at 0.
func openDescriptor(path string) (*os.File, error) {
	m := descriptorPath.FindStringSubmatch(path)
	if process := m[1]; process != "" && process != strconv.Itoa(os.Getpid()) {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	// The runtime's own event descriptors have no file type.
	var status syscall.Stat_t
	number, err := strconv.Atoi(m[2])
	if err != nil || syscall.Fstat(number, &status) != nil || status.Mode&syscall.S_IFMT == 0 {
		return nil, &fs.PathError{Path: path, Err: syscall.EBADF}
	}
	duplicate, err := syscall.Dup(number)
	if err != nil {
		return nil, &fs.PathError{Path: path, Err: err}
	}
	return os.NewFile(uintptr(duplicate), path), nil
}
