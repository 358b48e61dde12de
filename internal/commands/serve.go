package commands

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/crypto/ssh"

	"snapscope/internal/background"
	"snapscope/internal/classroom"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/lesson"
)

const defaultListen = "127.0.0.1:2222"

// serveFlags holds what serve must read or check before it listens.
type serveFlags struct {
	listen, hostKey, students, presenters, password, answers string
	open                                                     bool
}

func (a *app) serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "The explorer over SSH, for a class",
		Long: `Serves the explorer over SSH, and prints the line that students type. The parameter
flags set where they start. An address other than loopback needs --authorized-keys,
--password-file or --open.`,
		Example: `  snapscope serve
  snapscope serve --tour`,
	}
	var f serveFlags
	config := classroom.Config{MaxSessions: 150, HandshakeTimeout: time.Minute, IdleTimeout: 2 * time.Hour}
	cmd.Flags().StringVar(&f.listen, "listen", defaultListen, "`HOST:PORT` to listen on")
	pathFlag(cmd, &f.hostKey, "host-key", "", "FILE",
		"the server's key, made on first use (default: in your configuration folder)")
	pathFlag(cmd, &f.students, "authorized-keys", "", "FILE", "public keys that may enter")
	pathFlag(cmd, &f.password, "password-file", "", "FILE", "holds the class password")
	pathFlag(cmd, &f.presenters, "presenter-keys", "", "FILE", "public keys that may enter and broadcast")
	pathFlag(cmd, &f.answers, "answers", "", "FILE", "CSV to which the votes and goals of each round are appended")
	cmd.Flags().BoolVar(&f.open, "open", false, "let anyone in, also on an address other than loopback")
	countFlag(cmd, &config.MaxSessions, "max-sessions",
		fmt.Sprintf("students at once, besides presenters (default %d)", config.MaxSessions), 10000)
	durationFlag(cmd, &config.HandshakeTimeout, "handshake-timeout", "time to log in")
	durationFlag(cmd, &config.IdleTimeout, "idle-timeout", "time without input after which a session ends")
	options := a.explorerFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		config.Access, err = a.access(f)
		if err != nil {
			return err
		}
		address, err := f.address(config.Access)
		if err != nil {
			return err
		}
		config.Explorer, err = options()
		if err != nil {
			return err
		}
		config.Log = slog.New(slog.NewTextHandler(a.Stderr, nil))
		if _, err := config.Explorer.Engine.Solve(cmd.Context(), background.Request{Setup: a.setup}); err != nil {
			return failed(err)
		}
		if f.answers != "" {
			config.Answers, err = lesson.OpenAnswers(f.answers)
			if err != nil {
				return fmt.Errorf("--answers: %w", err)
			}
			if f.presenters == "" {
				a.notice("only a presenter's rounds go to --answers, and nobody can present without --presenter-keys")
			}
			if config.Answers.Short {
				a.announce([]setupfile.Notice{{Path: f.answers,
					Text: "it keeps its six columns, without titles and goals; name a new file to have those"}})
			}
		}
		if f.hostKey == "" {
			f.hostKey, err = classroom.DefaultHostKey()
		}
		if err == nil {
			config.HostKey, err = classroom.HostKey(f.hostKey)
		}
		if err != nil {
			return failed(err)
		}
		listener, err := net.ListenTCP("tcp", address)
		if err != nil {
			return failed(fmt.Errorf("%w; choose another address with --listen", err))
		}
		// A log that nobody reads any more must not end the class.
		signal.Ignore(syscall.SIGPIPE)
		say(a.Stdout, fmt.Sprintf("Students type:  %s\nHost key:       %s\nStop with ctrl+c.\n",
			sshLine(f.listen, listener.Addr().(*net.TCPAddr)), ssh.FingerprintSHA256(config.HostKey.PublicKey())))
		return failed(a.rescueAnswers(classroom.Serve(cmd.Context(), listener, config)))
	}
	return cmd
}

// rescueAnswers writes the votes that their file did not take to standard error, as plain CSV.
func (a *app) rescueAnswers(err error) error {
	unsaved, isUnsaved := errors.AsType[*lesson.UnsavedError](err)
	if !isUnsaved {
		return err
	}
	_, _ = io.WriteString(a.Stderr, unsaved.CSV) // there is nowhere else to put them
	return fmt.Errorf("the answers above were not saved: %w", err)
}

func durationFlag(cmd *cobra.Command, to *time.Duration, name, help string) {
	cmd.Flags().Var(flagValue{"TIME", func(text string) (err error) {
		*to, err = time.ParseDuration(text)
		if err != nil || *to <= 0 {
			return errors.New("not a positive time with a unit, such as 30s, 15m or 2h")
		}
		return nil
	}}, name, fmt.Sprintf("%s (default %s)", help, classroom.Brief(*to)))
}

// readAccess parses a file that says who may enter, unless no file is named.
func readAccess[T classroom.Keys | string](a *app, path string, to *T, parse func(path, text string) (T, error)) error {
	if path == "" {
		return nil
	}
	text, err := setupfile.Read(path)
	if err != nil {
		return err
	}
	a.announce(text.Notices)
	*to, err = parse(path, text.Content)
	return err
}

func (a *app) access(f serveFlags) (access classroom.Access, err error) {
	err = cmp.Or(
		readAccess(a, f.students, &access.Students, classroom.ParseKeys),
		readAccess(a, f.presenters, &access.Presenters, classroom.ParseKeys),
		readAccess(a, f.password, &access.Password, classroom.ParsePassword),
	)
	if f.open && access.Restricted() {
		err = errors.New("--open lets anyone in, so it cannot go with --authorized-keys or --password-file")
	}
	return access, err
}

func (f serveFlags) address(access classroom.Access) (*net.TCPAddr, error) {
	address, err := net.ResolveTCPAddr("tcp", f.listen)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w; it accepts HOST:PORT, as in %s", err, defaultListen)
	}
	if !address.IP.IsLoopback() && !access.Restricted() && !f.open {
		return nil, fmt.Errorf("--listen %s would let in anyone who can reach this machine; "+
			"add --authorized-keys or --password-file, or --open to mean that", f.listen)
	}
	return address, nil
}

func sshLine(listen string, bound *net.TCPAddr) string {
	host, _, _ := net.SplitHostPort(listen)
	if name, err := os.Hostname(); err == nil && bound.IP.IsUnspecified() {
		host = name
	}
	return fmt.Sprintf("ssh -p %d %s", bound.Port, host)
}
