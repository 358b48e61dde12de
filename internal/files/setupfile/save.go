package setupfile

import (
	"fmt"
	"slices"

	"snapscope/internal/files/setup"
)

// Saved returns the text of the file with a setup and a view in place of its own.
func (f File) Saved(s setup.Setup, view setup.View) ([]byte, error) {
	if err := s.CheckUnits(); err != nil {
		return nil, fmt.Errorf("the file would not open again; %w", err)
	}
	return f.capture(s, view).Text()
}

// Text returns the file as TOML. All that is written goes through here, since it reads the text back:
// a file that would not open must never replace one that does.
func (f File) Text() ([]byte, error) {
	text := f.encode()
	if len(text) > maxFileSize {
		return nil, fmt.Errorf("the setup would take %.1f MB, and a file of over %d MB does not open",
			float64(len(text))/(1<<20), maxFileSize>>20)
	}
	if _, err := Parse(string(text)); err != nil {
		return nil, fmt.Errorf("the file would not open again; its %w", err)
	}
	return text, nil
}

// capture returns the file with its assembly, parameters, drive and view replaced, and all else kept.
func (f File) capture(s setup.Setup, view setup.View) File {
	before, after := Resolve(setup.Layer{}, f), s.Storable()
	f.Layer = s.Layer()
	f.View = view
	f.Scale = s.Scale
	f.Steps = slices.Clone(f.Steps)
	f.StepLines = nil
	for i, step := range f.Steps {
		f.Steps[i] = step.KeptFor(before, after)
	}
	return f
}
