package lesson

import (
	"cmp"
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

const (
	// shortHeader begins the files that have neither titles nor goals. They keep that form as they grow.
	shortHeader   = "time,step,round,choice,votes,correct"
	answersHeader = shortHeader + ",title,met"
)

// notText matches what a spreadsheet would take for a formula, a date or a time. Some trim a cell first.
var notText = safetext.Pattern(`^[\s\pZ]*([=+\-@＝＋－＠]|\d+ ?[-/:] ?\d)`)

// asText marks a lesson's text, where need be, so that a spreadsheet leaves it as it is.
func asText(text string) string {
	if notText().MatchString(text) {
		return "'" + text
	}
	return text
}

// row is one choice of a vote, or a goal.
type row struct {
	time, step, round, choice, votes, correct, title, met string
}

// encode writes rows as CSV, for a file of the full form or of the short one.
func encode(rows []row, short bool) string {
	var records [][]string
	for _, r := range rows {
		record := []string{r.time, r.step, r.round, r.choice, r.votes, r.correct}
		switch {
		case !short:
			records = append(records, append(record, r.title, r.met))
		case r.votes != "":
			records = append(records, record)
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(records) // a builder takes all
	return text.String()
}

// Answers is a CSV file of votes and goals, which is only ever appended to.
type Answers struct {
	Short bool // when it was opened, the file had no columns for titles and goals

	path    string
	write   func(f *os.File, text string) (int, error) // a test stands in for a full disk
	writing sync.Mutex                                 // keeps the rounds in order

	mu      sync.Mutex
	pending []row // that are not yet in the file
}

// OpenAnswers makes the file if there is none. It refuses one that holds anything but answers.
func OpenAnswers(path string) (*Answers, error) {
	a := &Answers{path: path, write: (*os.File).WriteString}
	f, form, err := a.open()
	if err != nil {
		return nil, err
	}
	a.Short = form.short
	return a, f.Close()
}

// form is how rows are added to a file.
type form struct {
	lead  string // what must come before them
	short bool
}

// open opens the file anew for each round, so one that was moved away is begun again.
func (a *Answers) open() (*os.File, form, error) {
	if info, err := os.Stat(a.path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil, form{}, fmt.Errorf("%s is a pipe; name a file", a.path)
	}
	f, err := os.OpenFile(a.path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return nil, form{}, err
	}
	found, err := formOf(f)
	if err != nil {
		return nil, form{}, errors.Join(err, f.Close())
	}
	return f, found, nil
}

func formOf(f *os.File) (form, error) {
	info, err := f.Stat()
	if err != nil {
		return form{}, err
	}
	if info.Size() == 0 {
		return form{lead: answersHeader + "\n"}, nil
	}
	start := make([]byte, 2*len(answersHeader))
	n, err := f.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return form{}, err
	}
	// A spreadsheet that saved it may have added a byte order mark and quotes, and its user more columns.
	header := strings.NewReplacer("\ufeff", "", `"`, "", "\r", ",", "\n", ",").Replace(string(start[:n])) + ","
	if !strings.HasPrefix(header, shortHeader) {
		return form{}, fmt.Errorf("%s does not begin with %s, so it is left as it is; name another file",
			f.Name(), shortHeader)
	}
	found := form{short: !strings.HasPrefix(header, answersHeader+",")}
	last := make([]byte, 1)
	_, err = f.ReadAt(last, info.Size()-1)
	if last[0] != '\n' {
		found.lead = "\n"
	}
	return found, err
}

// add keeps the rows of a round that has ended: one for each choice, or one for its goal.
func (a *Answers) add(now time.Time, r *Round) {
	if a == nil {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	next := row{
		time: now.Format(time.RFC3339), step: strconv.Itoa(r.key.number), round: strconv.Itoa(r.Number),
		title: asText(cmp.Or(r.step.Title, strings.Join(strings.Fields(r.step.Text), " "))),
	}
	if r.question == nil {
		next.choice = asText(r.step.Goal)
		next.met = strconv.Itoa(r.final.Met)
		a.pending = append(a.pending, next)
		return
	}
	for i, choice := range r.question.Choices {
		next.choice = asText(choice.Value)
		next.votes = strconv.Itoa(r.final.Votes[i])
		next.correct = strconv.FormatBool(i == r.question.Answer)
		a.pending = append(a.pending, next)
	}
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
	rows := a.pending
	a.mu.Unlock()
	if len(rows) == 0 {
		return nil
	}
	if err := a.appendWhole(rows); err != nil {
		return &UnsavedError{CSV: answersHeader + "\n" + encode(rows, false), Cause: err}
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.pending = a.pending[len(rows):]
	return nil
}

// appendWhole takes back a write that fails halfway, as on a full disk, so that no row is left torn.
func (a *Answers) appendWhole(rows []row) error {
	f, form, err := a.open()
	if err != nil {
		return err
	}
	before, err := f.Stat()
	if err != nil {
		return errors.Join(err, f.Close())
	}
	written, err := a.write(f, form.lead+encode(rows, form.short))
	err = errors.Join(err, f.Close())
	if err != nil && written > 0 {
		// By name, since Windows does not shorten a file that is open for appending.
		err = errors.Join(err, os.Truncate(a.path, before.Size()))
	}
	return err
}
