// Package commands is the command line.
package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/terminal/safetext"
	"snapscope/ui"
)

// The exit statuses.
const (
	exitNoAnswer    = 1
	exitWrongCall   = 2
	exitInterrupted = 130
)

// Program is what the commands get from main.
type Program struct {
	Version        string // empty unless this is a release build
	Keys           ui.KeyMap
	Stdout, Stderr io.Writer
}

// app holds the flags that all commands share, and what they resolve to.
type app struct {
	Program
	flags    setupfile.File
	config   string
	curves   curveFiles
	typed    []setup.Assignment // the flags that set parameters
	late     []func() error     // the parsing of each [app.lateFlag] that was given
	replaced []*setup.Parameter // by a sweep or a search, so that their values in the setup do not count

	file    setupfile.File // with the display flags laid over it
	setup   setup.Setup
	assumed string // what the setup took that nobody gave, and the doubts about its values
}

// noAnswer marks the error of a valid call. Every other error is a wrong call.
type noAnswer struct{ error }

func (e noAnswer) Unwrap() error { return e.error }

func failed(err error) error {
	if err == nil {
		return nil
	}
	return noAnswer{err}
}

// Main runs a command line and returns the exit status.
func Main(args []string, p Program) int {
	ctx, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills

	a := &app{Program: p}
	root := a.root(args)
	root.SetArgs(append([]string{}, args...))
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil, slices.ContainsFunc(closedPipeErrors, func(closed error) bool { return errors.Is(err, closed) }):
		return 0
	case ctx.Err() != nil && errors.Is(err, context.Canceled): // any other failure on the way out is told
		return exitInterrupted
	}
	say(p.Stderr, "snapscope: "+explain(err, a.setup))
	if _, valid := errors.AsType[noAnswer](err); valid {
		return exitNoAnswer
	}
	return exitWrongCall
}

// endingSignals returns the signals that end a command. Catching one that is ignored, as under nohup,
// would undo that. The Go runtime keeps that knowledge only for SIGINT and SIGHUP.
func endingSignals() []os.Signal {
	return append(slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGHUP}, signal.Ignored), syscall.SIGTERM)
}

// root returns the tree of commands, ready to run the given arguments.
func (a *app) root(args []string) *cobra.Command {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // a double click on Windows should open the explorer
	root := a.exploreCommand()
	root.Version = version(a.Version)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	root.SetHelpFunc(a.help)
	root.SetFlagErrorFunc(flagError)
	root.SetGlobalNormalizationFunc(canonicalFlag)
	root.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		var names []string
		for _, c := range cmd.Commands() {
			names = append(names, c.Name())
		}
		return fmt.Errorf("unknown command %q; the nearest is %s, and --help lists them all",
			safetext.Excerpt(args[0]), setup.Nearest(args[0], names))
	}
	root.AddCommand(a.runCommand(), a.foldsCommand(), a.ordersCommand(), a.graphCommand(), a.driveCommand(),
		a.criticalCommand(), a.branchesCommand(), a.regimesCommand(),
		a.oddsCommand(), a.curveCommand(), a.designCommand(), a.fitCommand(),
		a.plotCommand(), a.reproduceCommand(), a.serveCommand())
	shared := &cobra.Command{}
	a.addSetupFlags(shared)
	for _, cmd := range append(root.Commands(), root) {
		cmd.Flags().SortFlags = false
		if cmd == root || slices.Contains(args, cmd.Name()) { // giving them to all takes a twentieth of a short run
			cmd.Flags().AddFlagSet(shared.Flags())
		}
		cmd.PreRunE = func(*cobra.Command, []string) error {
			return unlessCancelled(cmd.Context(), func() error { return a.resolve(cmd.Name()) })
		}
		cmd.PostRun = func(*cobra.Command, []string) {
			for _, doubt := range a.closingDoubts(cmd.Context(), cmd.Name()) {
				a.notice(doubt)
			}
		}
		if cmd.Args == nil {
			cmd.Args, cmd.ValidArgsFunction = noArguments, cobra.NoFileCompletions
		}
	}
	root.AddCommand(a.noticesCommand()) // it takes no setup
	return root
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("unexpected argument %q; %s takes only flags, as in --rate 1e-3",
			safetext.Excerpt(args[0]), cmd.Name())
	}
	return nil
}

// unusedBy lists for a command what it has no use for, so that it need not say where that came from.
var unusedBy = map[string][]*setup.Parameter{
	"folds": {setup.Damping, setup.Rate}, "graph": {setup.Damping, setup.Rate},
	"branches": {setup.Damping, setup.Rate}, "regimes": {setup.K12, setup.Damping, setup.Rate},
	"orders": {setup.Rate}, "critical": {setup.Rate}, "curve": {setup.K12, setup.Damping, setup.Rate},
}

// unlessCancelled waits for work that cannot be stopped, such as reading a huge file, but only until ctx
// ends. The work then goes on until the program exits, so it must change nothing outside the program.
func unlessCancelled(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (a *app) resolve(command string) (err error) {
	if a.config != "" {
		a.file, err = setupfile.Load(a.config)
		if err != nil {
			return err
		}
	}
	if err := a.readCurves(); err != nil {
		return err
	}
	a.announce(a.file.Notices)
	if err := a.flags.Assign(setupfile.Base(a.flags.Layer, a.file), a.typed...); err != nil {
		return err
	}
	if err := setupfile.Check(a.flags.Layer, a.file); err != nil {
		return err
	}
	a.setup = setupfile.Resolve(a.flags.Layer, a.file)
	a.file.Theme = cmp.Or(a.flags.Theme, a.file.Theme)
	a.file.ASCII = cmp.Or(a.flags.ASCII, a.file.ASCII)
	for _, parse := range a.late {
		if err := parse(); err != nil {
			return err
		}
	}
	if !a.reshapes() {
		if err := a.setup.CheckUnits(); err != nil {
			return err
		}
	}
	a.assumed = setupfile.Assumed(a.flags.Layer, a.file, append(a.replaced, unusedBy[command]...)...)
	a.notice(a.assumed)
	if doubts := doubtsOf(a.setup); !a.reshapes() && doubts != "" {
		a.notice(doubts)
		a.assumed = strings.TrimSuffix(doubts+"; "+a.assumed, "; ")
	}
	return a.checkLesson()
}

// reshapes reports whether a sweep or a search changes the laws, so that it is too early to judge their values.
func (a *app) reshapes() bool { return slices.ContainsFunc(a.replaced, (*setup.Parameter).OfLaw) }

func doubtsOf(s setup.Setup) string { return strings.Join(s.Doubts(), "; ") }

// announce tells of the doubts that reading a file left.
func (a *app) announce(notices []setupfile.Notice) {
	for _, n := range notices {
		say(a.Stderr, "snapscope: "+safetext.Text(n.String()))
	}
}

func version(release string) string {
	build := "development build"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		build = info.Main.Version
	}
	return fmt.Sprintf("%s (%s %s/%s)", cmp.Or(release, build), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
