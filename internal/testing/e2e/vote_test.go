package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"snapscope/internal/testing/console"
)

func TestAVoteOutlastsThoseWhoDropOut(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "stick")
	must(t, os.Mkdir(folder, 0o700))
	answers := filepath.Join(folder, "answers.csv")
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters, "--tour", "--answers", answers)
	enter := func(client *console.Client) *console.Visitor {
		shell, err := client.Visit(small, console.Environ...)
		must(t, err)
		must(t, shell.Await("Which falls first?"))
		return shell
	}
	vote := func(v *console.Visitor, downs int, choice string) {
		must(t, v.Await("The class votes"))
		v.Type(strings.Repeat(console.Down, downs) + console.Enter)
		must(t, v.Await("following", "● "+choice))
	}
	lecturer, shared := enter(dial(t, s, key)), dial(t, s, anyone)
	ann, annAgain, bob := enter(shared), enter(shared), enter(dial(t, s, anyone))
	lecturer.Type("c")
	vote(ann, 1, "the blue")
	vote(annAgain, 0, "the orange")
	vote(bob, 2, "both")
	must(t, lecturer.Await("3 here · 3 follow · 2 voted"))

	must(t, lecturer.Close())
	must(t, bob.Await("Votes still count"))
	must(t, bob.Close())
	bob = enter(dial(t, s, anyone))
	vote(bob, 1, "the blue")
	lecturer = enter(dial(t, s, key))
	must(t, lecturer.Await("3 here · 3 follow · 2 voted"))

	must(t, os.RemoveAll(folder))
	lecturer.Type("v")
	must(t, lecturer.Await("The answers were not saved: no such file", "broadcasting"))
	must(t, bob.Await("round 2"))
	must(t, os.Mkdir(folder, 0o700))
	vote(bob, 0, "the orange")
	lecturer.Type(" ")
	must(t, bob.Await(`Right. The answer is "the orange`, "1 (was 1)", "This release A→B→D"))
	if strings.Contains(bob.Raw(), "saved") {
		t.Error("a student was told of the presenter's file")
	}

	lecturer.Type("n")
	must(t, bob.Await("What makes it snap?"))
	vote(bob, 0, "it grows")
	if log, err := s.Stop(syscall.SIGTERM); err != nil {
		t.Fatal(err, log)
	}
	written, err := os.ReadFile(answers)
	must(t, err)
	const want = `time,step,round,choice,votes,correct
1,1,"the orange disc, above",1,true
1,1,"the blue square, below",1,false
1,1,both together,0,false
1,2,"the orange disc, above",1,true
1,2,"the blue square, below",0,false
1,2,both together,0,false
2,1,it grows deeper,1,false
2,1,it flattens and vanishes,0,true
2,1,"it stays, but the ball jumps",0,false
`
	if got := regexp.MustCompile(`(?m)^\d{4}-\d\d-\d\dT[^,]+,`).ReplaceAllString(string(written), ""); got != want {
		t.Errorf("the answers are\n%s", written)
	}
}

func TestVotesThatCannotBeSavedGoToStandardError(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "stick")
	must(t, os.Mkdir(folder, 0o700))
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters, "--tour", "--answers", filepath.Join(folder, "answers.csv"))
	lecturer, err := dial(t, s, key).Visit(small, console.Environ...)
	must(t, err)
	student, err := dial(t, s, anyone).Visit(small, console.Environ...)
	must(t, err)
	must(t, lecturer.Await("Which falls first?"))
	lecturer.Type("c")
	must(t, student.Await("The class votes"))
	student.Type(console.Enter)
	must(t, lecturer.Await("1 voted"))

	must(t, os.RemoveAll(folder))
	log, _ := s.Stop(syscall.SIGTERM)
	rescued := regexp.MustCompile(`(?m)^time,step,round,choice,votes,correct
\S+,1,1,"the orange disc, above",1,true
\S+,1,1,"the blue square, below",0,false
\S+,1,1,both together,0,false
snapscope: the answers above were not saved: .*no such file`)
	if status := s.Cmd.ProcessState.ExitCode(); status != 1 || !rescued.MatchString(log) {
		t.Errorf("the server exits with %d, and says\n%s", status, log)
	}
}
