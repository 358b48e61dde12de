package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/spf13/cobra"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/lesson"
	"snapscope/internal/terminal/paint"
	"snapscope/ui"
)

// explorerFlags adds the flags that say where an explorer starts, and returns its options.
func (a *app) explorerFlags(cmd *cobra.Command) func() (ui.Options, error) {
	tour := cmd.Flags().Bool("tour", false, "start with the guided tour, or the setup file's own steps")
	var builtIn lesson.Name
	choiceFlag(cmd, &builtIn, "lesson", "start with a built-in lesson", lesson.Names)
	choiceFlag(cmd, &a.flags.View, "view", "view to start in", setup.Views)
	var dataPath string
	dataFlag(cmd, &dataPath)
	a.scatterFlag(cmd)
	return func() (ui.Options, error) {
		if err := a.checkExplorable(); err != nil {
			return ui.Options{}, err
		}
		if err := lesson.Of(a.file, a.setup).Rehearse(cmd.Context()); err != nil {
			return ui.Options{}, fmt.Errorf("%s, %w", a.config, err)
		}
		data, err := a.readData(dataPath)
		view := cmp.Or(a.flags.View, a.file.View, a.setup.Preset.View())
		return ui.Options{
			Keys: a.Keys, Engine: background.NewEngine(), Setup: a.setup, File: a.file, Path: a.config, Data: data,
			View: view, Play: view == "", // one who asks for no view is shown the structure in motion
			Tour: *tour, Lesson: builtIn, Environ: os.Environ(),
		}, err
	}
}

// checkLesson refuses a step that cannot be played, and tells of placeholders that stand for nothing.
func (a *app) checkLesson() error {
	notices, err := lesson.Of(a.file, a.setup).Check()
	if err != nil {
		return fmt.Errorf("%s, %w", a.config, err)
	}
	for i := range notices {
		notices[i].Path = a.config
	}
	a.announce(notices)
	a.file.Notices = append(a.file.Notices, notices...)
	return nil
}

// checkExplorable refuses a setup, or a step of its lesson, that has too many units.
func (a *app) checkExplorable() error {
	const advice = "run, folds, orders and drive take more"
	if a.setup.Units() > background.MaxUnits {
		return fmt.Errorf("%w, and the assembly has %d; %s", background.ErrTooLarge, a.setup.Units(), advice)
	}
	for i, step := range a.file.Steps {
		if units := step.Setup(a.setup).Units(); units > background.MaxUnits {
			return fmt.Errorf("%w, and step %d has %d; %s", background.ErrTooLarge, i+1, units, advice)
		}
	}
	return nil
}

func (a *app) exploreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "snapscope",
		Short: "Explore how two coupled snap-through units choose their pathway",
		Long: `A two-mass truss is released from its inverted state A and reaches its natural
state D through B, through C, or directly. Coupling, damping and release rate
decide which. Without a command, snapscope opens the explorer; ? lists its keys.`,
		Example: `  snapscope
  snapscope --tour
  snapscope --preset coupling --view branches
  snapscope --preset three-units
  snapscope --preset memory`,
	}
	options := a.explorerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		o, err := options()
		if err != nil {
			return err
		}
		if !isTerminal(a.Stdout) || !isTerminal(os.Stdin) {
			return errors.New(`the explorer needs a terminal; without one, ` +
				`use "snapscope run" for numbers and "snapscope plot" for figures`)
		}
		o.Window = windowOf(a.Stdout)
		o.Play = o.Play || o.View == setup.Motion && a.flags.View == "" && a.file.View == "" // the preset is made to be watched
		model := ui.New(cmd.Context(), o)
		defer model.Wait()
		model.Announce(a.screenNotices())
		if a.assumed != "" {
			model.Announce([]setupfile.Notice{{Path: cmp.Or(a.config, "setup"), Text: a.assumed}})
		}
		if o.Data != nil {
			model.Announce(o.Data.Notices)
		}
		terminal := paint.Open(os.Stdout)
		defer terminal.Stop()
		program := tea.NewProgram(terminal.Show(model),
			append(model.ProgramOptions(), tea.WithOutput(terminal), tea.WithoutSignalHandler())...)
		// Unlike Quit, Send also works before Run has started.
		defer context.AfterFunc(cmd.Context(), func() { program.Send(tea.Quit()) })()
		start := time.Now()
		_, err = program.Run()
		if time.Since(start) < 2*answerWait { // later, the start-up queries have been answered or never will be
			consumeAnswers(os.Stdin, a.Stdout)
		}
		return failed(err)
	}
	return cmd
}
