package ui

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/files/atomicfile"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/terminal/safetext"
)

const (
	defaultSetupFile = "snapscope.toml"
	usualMode        = 0o666 // less the umask
)

// files is the component that saves, exports and copies.
type files struct {
	*desk
	file    setupfile.File // whose theme and lesson a save keeps
	path    string         // from which that was read, if it was
	export  chart.Format   // waiting for the solver, if not empty
	writing sync.WaitGroup
}

// refuseFiles gives a visitor the command in place of a file, and reports whether it did.
func (f *files) refuseFiles() bool {
	if f.visitor {
		f.copyCommand()
		f.notice = "No files over SSH. " + f.notice
	}
	return f.visitor
}

func (f *files) copyCommand() {
	s := f.state.setup
	command, ok := setupfile.Command(s, f.state.view)
	if !f.visitor && f.path != "" && (!ok || s.Physical() || len(f.file.Steps) > 0) {
		command, ok = f.file.Command(f.path, s, f.state.view)
	}
	if !ok {
		f.copySetup()
		return
	}
	f.notice = "Copied: " + command
	f.queue(tea.SetClipboard(command))
}

// copySetup copies the text of a setup file, for a setup that no command line can hold.
func (f *files) copySetup() {
	const clipboardLimit = 64 << 10 // terminals drop much longer ones
	text, err := setupfile.File{}.Saved(f.state.setup, f.state.view)
	if err != nil {
		f.notice = "Not copied: " + err.Error() + "."
		return
	}
	if len(text) > clipboardLimit {
		f.notice = "Nothing was copied: only a file can hold this setup, and it is too long for the clipboard."
		return
	}
	f.notice = "Only a file can hold this setup, so its text was copied. Save it, and open it with --config" +
		f.state.setup.Moved() + "."
	f.queue(tea.SetClipboard(string(text)))
}

func (f *files) openSave() {
	if f.refuseFiles() {
		return
	}
	path := cmp.Or(f.path, defaultSetupFile)
	text, err := f.file.Saved(f.state.setup, f.state.view)
	if err != nil {
		f.notice = "Not saved: " + err.Error() + "."
		return
	}
	content := atomicfile.Bytes(text)
	moved := f.state.setup.Moved()
	save := func(write func() (string, error)) {
		f.write("Saved", func() (string, error) {
			what, err := write()
			return what + moved, err
		})
	}
	create := func() { save(func() (string, error) { return createNumbered(path, usualMode, content) }) }
	if _, err := os.Lstat(path); err != nil {
		create()
		return
	}
	loss := "its comments are lost"
	replace := func() (string, error) { return path, atomicfile.Replace(path, content) }
	if len(f.file.Notices) > 0 {
		loss = "the original is kept as a copy"
		replace = func() (string, error) { return replaceWithCopy(path, content) }
	}
	f.overlay = &menu{title: safetext.Text(filepath.Base(path)) + " exists", items: []item{
		{label: "Keep both", detail: "save under a numbered name", do: create},
		{label: "Replace it", detail: loss, do: func() { save(replace) }},
	}}
}

// replaceWithCopy replaces a file that may have been misread, once its bytes are safe under another name.
func replaceWithCopy(path string, content atomicfile.Content) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a file that can be copied", path)
	}
	original, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	extension := filepath.Ext(path)
	name := strings.TrimSuffix(path, extension) + "-original" + extension
	kept, err := createNumbered(name, info.Mode().Perm(), atomicfile.Bytes(original))
	if err != nil {
		return "", err
	}
	return path + ", and kept the original as " + kept, atomicfile.Replace(path, content)
}

// write makes a file in the background and reports the outcome. Quitting waits for it.
func (f *files) write(verb string, do func() (what string, err error)) {
	done := make(chan noticeMsg, 1)
	f.writing.Go(func() {
		what, err := do()
		if err != nil {
			done <- noticeMsg(safetext.Text(fmt.Sprintf("Nothing was %s: %v.", strings.ToLower(verb), err)))
			return
		}
		done <- noticeMsg(safetext.Text(verb + " " + what))
	})
	f.queue(func() tea.Msg { return <-done })
}

// createNumbered writes path, or if that is taken the first free one of name-2.ext, name-3.ext, ….
func createNumbered(path string, mode fs.FileMode, content atomicfile.Content) (string, error) {
	extension := filepath.Ext(path)
	for n, candidate := 2, path; ; n++ {
		if _, err := os.Lstat(candidate); err != nil {
			if err := atomicfile.Create(candidate, mode, content); !errors.Is(err, fs.ErrExist) {
				return candidate, err
			}
		}
		candidate = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), n, extension)
	}
}

// Announce shows the doubts that reading a file left, until the next key.
func (m *Model) Announce(notices []setupfile.Notice) {
	for _, n := range notices {
		n.Path = filepath.Base(n.Path)
		m.notice = safetext.Text(m.notice + " " + n.String() + ".")
	}
}

// Wait returns once every file that the user asked for is written.
func (m *Model) Wait() { m.files.writing.Wait() }
