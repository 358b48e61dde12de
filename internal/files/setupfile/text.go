package setupfile

import "snapscope/internal/files/textfile"

// maxFileSize holds the largest assembly with the longest drive, at full precision and as UTF-16.
const maxFileSize = 4 << 20

// Notice tells of a doubt about a file that was read all the same.
type Notice = textfile.Notice

// Read reads a text file of the size of a setup.
func Read(path string) (textfile.Text, error) { return textfile.Read(path, maxFileSize) }
