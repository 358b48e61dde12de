package setupfile

import (
	"cmp"
	"fmt"

	"snapscope/internal/files/setup"
)

// Base returns the setup over which flags lie: the file over its preset, or over the one that they name.
func Base(flags setup.Layer, file File) setup.Setup { return file.Over(file.start(flags)) }

func (f File) start(flags setup.Layer) setup.Setup {
	s := setup.Default(cmp.Or(flags.Preset, f.Preset))
	s.Scale = f.Scale
	return s
}

// Resolve combines the sources: a flag beats the file, and the file beats the preset. See [Check].
func Resolve(flags setup.Layer, file File) setup.Setup { return flags.Over(Base(flags, file)) }

// Check returns an error if flags and a file, each valid alone, do not go together: if one of them sets
// a unit that the other takes away, for instance.
func Check(flags setup.Layer, file File) error {
	preset := file.start(flags)
	if _, err := file.Misfit(preset); err != nil {
		return fmt.Errorf("the file does not suit the preset %s: %w", preset.Preset, err)
	}
	if _, err := flags.Misfit(file.Over(preset)); err != nil {
		return err
	}
	s := Resolve(flags, file)
	for i, step := range file.Steps {
		if _, err := step.Misfit(s); err != nil {
			return fmt.Errorf("step %d of the lesson: %w", i+1, err)
		}
	}
	return nil
}
