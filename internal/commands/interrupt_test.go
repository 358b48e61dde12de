package commands

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"snapscope/internal/numeric/effort"
)

// callWithin runs a command line, and ends its context once the solvers have done some work.
func callWithin(line string, after effort.Work) (stdout, stderr string, work effort.Work, err error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var spent atomic.Int64
	ctx = effort.With(ctx, func(w effort.Work) error {
		if spent.Add(int64(w)) > int64(after) {
			cancel()
		}
		return nil
	})
	var out, errs bytes.Buffer
	args := strings.Fields(line)
	root := (&app{Program: Program{Stdout: &out, Stderr: &errs}}).root(args)
	root.SetArgs(args)
	err = root.ExecuteContext(ctx)
	return out.String(), errs.String(), effort.Work(spent.Load()), err
}

func interrupted(t *testing.T, line string, after effort.Work) (stdout, stderr string) {
	t.Helper()
	stdout, stderr, _, err := callWithin(line, after)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("%s ends with %v", line, err)
	}
	return stdout, stderr
}

func TestInterruptedOddsAreThoseOfTheFirstBuilds(t *testing.T) {
	counted := regexp.MustCompile(`the shares of the first (\d+) of 100000 builds`)
	for _, more := range []string{"", " --format csv", " --format csv --vary k12=0.002:0.002:1"} {
		line := "odds --scatter 3% --rate 1e-2" + more
		stdout, stderr := interrupted(t, line+" --samples 100000", 20_000)
		count := counted.FindStringSubmatch(stderr)
		if count == nil {
			t.Fatalf("%s says %q", line, stderr)
		}
		if want := output(t, fmt.Sprint(line, " --samples ", count[1])); stdout != want {
			t.Errorf("%s gives\n%swant\n%s", line, stdout, want)
		}
	}
}

func TestAnInterruptedSweepKeepsItsFirstRecords(t *testing.T) {
	const line = "run --vary rate=1e-3:1e-2:200 --format csv --jobs 1"
	stdout, _ := interrupted(t, line, 20_000)
	if _, rows := parseCSV(t, stdout); len(rows) < 3 || !strings.HasPrefix(output(t, line), stdout) {
		t.Errorf("it keeps\n%s", stdout)
	}
}

func TestInterruptedSearchesTellHowFarTheyCame(t *testing.T) {
	_, stderr := interrupted(t, "design --want zero1=0.1 --free k12,damping --jobs 1", 100_000)
	if !regexp.MustCompile(`the best so far.* --set k12=\S+ --set damping=\S+\n$`).MatchString(stderr) {
		t.Errorf("design says %q", stderr)
	}
	const write = "drive --preset memory --write du --jobs 1"
	_, _, whole, err := callWithin(write, math.MaxInt)
	if err != nil {
		t.Fatal(err)
	}
	stdout, stderr := interrupted(t, write, whole-whole/100)
	if !strings.Contains(stdout, "Nearest state") || !strings.Contains(stderr, "the nearest state so far") {
		t.Errorf("drive --write says %q and %q", stdout, stderr)
	}
}
