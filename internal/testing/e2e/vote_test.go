package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/crypto/ssh"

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
	must(t, annAgain.Await("● the blue"))
	vote(annAgain, 2, "the orange")
	vote(bob, 2, "both")
	must(t, lecturer.Await("3 here · 3 follow · 2 voted"))

	must(t, lecturer.Close())
	must(t, bob.Await("Votes still count"))
	bob.Type("q")
	must(t, bob.Session.Wait())
	bob = enter(dial(t, s, anyone))
	must(t, bob.Await("● both"))
	vote(bob, 2, "the blue") // the cursor starts at the earlier vote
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
	const want = `time,step,round,choice,votes,correct,title,met
1,1,"the orange disc, above",1,true,Which falls first?,
1,1,"the blue square, below",1,false,Which falls first?,
1,1,both together,0,false,Which falls first?,
1,2,"the orange disc, above",1,true,Which falls first?,
1,2,"the blue square, below",0,false,Which falls first?,
1,2,both together,0,false,Which falls first?,
2,1,it grows deeper,1,false,What makes it snap?,
2,1,it flattens and vanishes,0,true,What makes it snap?,
2,1,"it stays, but the ball jumps",0,false,What makes it snap?,
`
	if got := regexp.MustCompile(`(?m)^\d{4}-\d\d-\d\dT[^,]+,`).ReplaceAllString(string(written), ""); got != want {
		t.Errorf("the answers are\n%s", written)
	}
}

func TestAFrozenConnectionIsNotCountedTwice(t *testing.T) {
	t.Parallel()
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters, "--tour")
	enter := func(auth ssh.AuthMethod, shows ...string) *console.Visitor {
		v, err := dial(t, s, auth).Visit(small, console.Environ...)
		must(t, err)
		must(t, v.Await(shows...))
		return v
	}
	lecturer := enter(key, "Which falls first?")
	frozen := enter(anyone, "Wait for the presenter")
	frozen.Type("n" + console.Enter)
	must(t, frozen.Await("yet to open", "Which falls first?"))
	lecturer.Type("c")
	must(t, frozen.Await("The class votes"))
	frozen.Type(console.Down + console.Enter)
	must(t, lecturer.Await("1 here · 1 follow · 1 voted"))

	frozen.Line.Stalled.Store(true)
	defer frozen.Line.Stalled.Store(false)
	frozen.Type(console.Down) // whose frame ends any read that is under way
	back := enter(anyone, "● the blue")
	back.Type(console.Up + console.Enter)
	must(t, back.Await("● the orange"))
	lecturer.Type("b")
	must(t, lecturer.Await("█ 1", "1 here · 1 follow · 1 voted"))

	frozen.Line.Stalled.Store(false) // so it was a classmate
	must(t, lecturer.Await("2 here · 2 follow · 2 voted"))
}

func TestAMetGoalOutlastsItsConnection(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	lesson, answers := filepath.Join(folder, "lesson.toml"), filepath.Join(folder, "answers.csv")
	must(t, os.WriteFile(lesson, []byte("[[step]]\ntitle = '=Tie'\ngoal = 'pathway=AD'\nsliders = ['rate']"), 0o600))
	presenterKey, presenters := newKey(t)
	studentKey, students := newKey(t)
	s := serve(t, "--presenter-keys", presenters, "--authorized-keys", students,
		"--config", lesson, "--tour", "--answers", answers)
	lecturer := visit(t, dial(t, s, presenterKey), small)
	lecturer.Type("c")
	student := visit(t, dial(t, s, studentKey), small)
	must(t, student.Await("your turn"))
	student.Type(console.Enter + "1.3e-3" + console.Enter)
	must(t, lecturer.Await("1 here", "1 met the goal"))
	must(t, student.Close())
	must(t, lecturer.Await("0 here", "1 met the goal"))

	client, err := s.Dial("another name", studentKey)
	must(t, err)
	defer func() { _ = client.Close() }()
	must(t, visit(t, client, small).Await("met this goal already"))
	lecturer.Type("q")
	must(t, lecturer.Session.Wait())
	written, err := os.ReadFile(answers)
	must(t, err)
	if !strings.HasSuffix(string(written), ",1,1,pathway=AD,,,'=Tie,1\n") {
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
	rescued := regexp.MustCompile(`(?m)^time,step,round,choice,votes,correct,title,met
\S+,1,1,"the orange disc, above",1,true,Which falls first\?,
\S+,1,1,"the blue square, below",0,false,Which falls first\?,
\S+,1,1,both together,0,false,Which falls first\?,
snapscope: the answers above were not saved: .*no such file`)
	if status := s.Cmd.ProcessState.ExitCode(); status != 1 || !rescued.MatchString(log) {
		t.Errorf("the server exits with %d, and says\n%s", status, log)
	}
}
