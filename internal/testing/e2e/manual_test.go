package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/console"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	commandLine = regexp.MustCompile(`(?m)^(?:\$ |  )?snapscope\b((?:\\\n|[^#\n])*)`)
	word        = regexp.MustCompile(`'[^']*'|[^\s\\]+`)
	answered    = regexp.MustCompile(`Quasi-static +[A\d]|fold\d* +[\d-]|Folds +[A\d]|This (pulse|drive) +ends|Your guess`)
	namesFile   = regexp.MustCompile(`\.(toml|csv|xlsx|txt|pub)\b|-o figures`)
)

// try runs a shown command in a folder, and returns what it printed.
func try(t *testing.T, folder, line string) string {
	t.Helper()
	args := word.FindAllString(line, -1)
	if n := len(args); n > 2 && args[n-2] == ">" {
		printed := try(t, folder, strings.Join(args[:n-2], " "))
		must(t, os.WriteFile(filepath.Join(folder, args[n-1]), []byte(printed), 0o600))
		return ""
	}
	for i, arg := range args {
		args[i] = strings.Trim(arg, "'")
	}
	switch {
	case len(args) == 0 || strings.HasPrefix(args[0], "-") && args[0] != "--version":
		p, err := console.Explore(binary, console.Options{Width: 80, Height: 24, Dir: folder}, nil, args...)
		must(t, err)
		defer p.Kill()
		must(t, p.Until(answered.MatchString))
	case args[0] == "serve":
		serveIn(t, folder, slices.Concat(args[1:], []string{"--listen", "127.0.0.1:0"})...) // the last --listen wins
	default:
		cmd := exec.Command(binary, args...)
		cmd.Dir, cmd.Env = folder, []string{}
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Errorf("snapscope %v: %v\n%s", args, err, out)
		}
		return string(out)
	}
	return ""
}

// tried holds the examples that have run.
var tried sync.Map

// example tries a command, unless help or another page has shown the same. One that names a setup or a
// table always runs, since its folder matters.
func example(t *testing.T, folder, line string) {
	t.Helper()
	line = strings.Join(word.FindAllString(line, -1), " ")
	if _, again := tried.LoadOrStore(line, true); !again || namesFile.MatchString(line) {
		try(t, folder, line)
	}
}

func TestHelpExamplesWork(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	folder := t.TempDir()
	for _, command := range []string{"", "run", "folds", "orders", "graph", "drive", "design", "fit", "critical",
		"branches", "regimes", "odds", "plot", "reproduce", "serve"} {
		_, examples, _ := strings.Cut(try(t, folder, "help "+command), "Examples:")
		examples, _, _ = strings.Cut(examples, "\n\n")
		lines := commandLine.FindAllStringSubmatch(examples, -1)
		if len(lines) < 2 {
			t.Errorf("%s has %d examples", command, len(lines))
		}
		for _, line := range lines {
			example(t, folder, line[1])
		}
	}
	for extension, want := range map[string]int{"svg": 48, "png": 48, "pdf": 48, "csv": 48, "gif": 3} {
		if figures, _ := filepath.Glob(filepath.Join(folder, "figures", "*."+extension)); len(figures) != want {
			t.Errorf("reproduce wrote %d figures as %s", len(figures), extension)
		}
	}
}

// In the manual, a toml block that starts "# name.toml" is saved under that name,
// each snapscope line of an sh block must work, and a console block must show
// exactly what its command prints.
func TestManualIsTrue(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Parallel()
	for _, page := range append(sources(t, "docs", ".md"), filepath.Join(console.Root(), "README.md")) {
		folder := t.TempDir()
		_, keys := newKey(t)
		must(t, os.Rename(keys, filepath.Join(folder, "lecturer.pub")))
		must(t, os.WriteFile(filepath.Join(folder, "password.txt"), []byte("sesame"), 0o600))
		must(t, os.Symlink(filepath.Join(console.Root(), "docs"), filepath.Join(folder, "docs")))
		for _, block := range codeBlock.FindAllStringSubmatch(textOf(t, page), -1) {
			first, rest, _ := strings.Cut(block[2], "\n")
			switch block[1] {
			case "toml":
				path := filepath.Join(folder, strings.TrimPrefix(first, "# "))
				must(t, os.WriteFile(path, []byte(block[2]), 0o600))
				_, err := setupfile.Load(path)
				must(t, err)
			case "console":
				if got := try(t, folder, strings.TrimPrefix(first, "$ snapscope")); got != rest {
					t.Errorf("%s: %s prints:\n%s", page, first, got)
				}
			case "sh":
				for _, line := range commandLine.FindAllStringSubmatch(block[2], -1) {
					example(t, folder, line[1])
				}
			}
		}
	}
}
