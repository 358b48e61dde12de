package lesson

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"snapscope/internal/terminal/safetext"
)

const answersHeader = "time,step,round,choice,votes,correct"

// notText matches what a spreadsheet would take for a formula, a date or a time.
var notText = safetext.Pattern(`^[=+\-@＝＋－＠]|^\d+ ?[-/:] ?\d`)

// Answers is a CSV file of votes, which is only ever appended to.
type Answers struct {
	path    string
	write   func(f *os.File, text string) (int, error) // a test stands in for a full disk
	writing sync.Mutex                                 // keeps the rounds in order

	mu      sync.Mutex
	pending []byte // rows that are not yet in the file
}

// OpenAnswers makes the file if there is none. It refuses one that holds anything but answers.
func OpenAnswers(path string) (*Answers, error) {
	a := &Answers{path: path, write: (*os.File).WriteString}
	f, _, err := a.open()
	if err != nil {
		return nil, err
	}
	return a, f.Close()
}

// open returns the file, and what must come before new rows. It is opened anew for each round, so one
// that was moved away is begun again.
func (a *Answers) open() (f *os.File, lead string, err error) {
	if info, err := os.Stat(a.path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil, "", fmt.Errorf("%s is a pipe; name a file", a.path)
	}
	f, err = os.OpenFile(a.path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return nil, "", err
	}
	lead, err = leadFor(f)
	if err != nil {
		return nil, "", errors.Join(err, f.Close())
	}
	return f, lead, nil
}

func leadFor(f *os.File) (string, error) {
	info, err := f.Stat()
	if err != nil {
		return "", err
	}
	if info.Size() == 0 {
		return answersHeader + "\n", nil
	}
	start := make([]byte, 2*len(answersHeader))
	n, err := f.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	// A spreadsheet that saved it may have added a byte order mark and quotes.
	header := strings.NewReplacer("\ufeff", "", `"`, "").Replace(string(start[:n]))
	if !strings.HasPrefix(header, answersHeader) {
		return "", fmt.Errorf("%s does not begin with %s, so it is left as it is; name another file",
			f.Name(), answersHeader)
	}
	last := make([]byte, 1)
	if _, err := f.ReadAt(last, info.Size()-1); err != nil || last[0] == '\n' {
		return "", err
	}
	return "\n", nil
}

// add keeps a row for each choice of a closed round.
func (a *Answers) add(now time.Time, r *Round) {
	if a == nil {
		return
	}
	var rows [][]string
	for i, choice := range r.question.Choices {
		text := choice.Value
		if notText().MatchString(text) {
			text = "'" + text
		}
		rows = append(rows, []string{
			now.Format(time.RFC3339), strconv.Itoa(r.step.number), strconv.Itoa(r.Number),
			text, strconv.Itoa(r.final[i]), strconv.FormatBool(i == r.question.Answer),
		})
	}
	var encoded bytes.Buffer
	_ = csv.NewWriter(&encoded).WriteAll(rows) // a buffer takes all
	a.mu.Lock()
	defer a.mu.Unlock()
	a.pending = append(a.pending, encoded.Bytes()...)
}

// UnsavedError reports votes that could not be written to their file.
type UnsavedError struct {
	CSV   string // their rows, under the header of an answers file
	Cause error
}

func (e *UnsavedError) Error() string { return e.Cause.Error() }
func (e *UnsavedError) Unwrap() error { return e.Cause }

// save moves the pending rows to the file: all of them, or none. Its error is an [*UnsavedError].
func (a *Answers) save() error {
	if a == nil {
		return nil
	}
	a.writing.Lock()
	defer a.writing.Unlock()
	a.mu.Lock()
	rows := string(a.pending)
	a.mu.Unlock()
	if rows == "" {
		return nil
	}
	if err := a.appendWhole(rows); err != nil {
		return &UnsavedError{CSV: answersHeader + "\n" + rows, Cause: err}
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.pending = a.pending[len(rows):]
	return nil
}

// appendWhole takes back a write that fails halfway, as on a full disk, so that no row is left torn.
func (a *Answers) appendWhole(rows string) error {
	f, lead, err := a.open()
	if err != nil {
		return err
	}
	before, err := f.Stat()
	if err != nil {
		return errors.Join(err, f.Close())
	}
	written, err := a.write(f, lead+rows)
	err = errors.Join(err, f.Close())
	if err != nil && written > 0 {
		// By name, since Windows does not shorten a file that is open for appending.
		err = errors.Join(err, os.Truncate(a.path, before.Size()))
	}
	return err
}
