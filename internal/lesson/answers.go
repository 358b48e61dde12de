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
	writing sync.Mutex // keeps the rounds in order

	mu      sync.Mutex
	pending []byte // rows that are not yet in the file
}

// OpenAnswers makes the file if there is none. It refuses one that holds anything but answers.
func OpenAnswers(path string) (*Answers, error) {
	a := &Answers{path: path}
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

func (a *Answers) save() error {
	if a == nil {
		return nil
	}
	a.writing.Lock()
	defer a.writing.Unlock()
	rows := a.Unsaved()
	if rows == "" {
		return nil
	}
	f, lead, err := a.open()
	if err != nil {
		return err
	}
	n, err := f.WriteString(lead + rows)
	// A row that was cut short is written again, on a line of its own.
	whole := strings.LastIndexByte(rows[:max(n-len(lead), 0)], '\n') + 1
	a.mu.Lock()
	a.pending = a.pending[whole:]
	a.mu.Unlock()
	return errors.Join(err, f.Close())
}

// Unsaved returns the rows that have yet to reach the file.
func (a *Answers) Unsaved() string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return string(a.pending)
}
