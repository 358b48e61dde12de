package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"snapscope/internal/testing/console"
)

// writeC moves the walls as a careful player would. It hurries to just short of the folds, and crosses them
// in slow motion, which leaves seconds in which to see unit 2 fall and to turn back.
func writeC(t *testing.T, c *console.Console) {
	t.Helper()
	c.Type("]]]]" + console.Enter + "0.83" + console.Enter)
	must(t, c.Await("walls 0.830"))
	c.Type(console.Right)
	must(t, c.Await("walls 0.840", "By hand rests in A"))
	c.Type("[[[[[[" + console.Enter + "0.9" + console.Enter)
	must(t, c.Await("State C at"))
	c.Type("\x1b[1~]]]]]]")
	must(t, c.Await("walls 0.500", "By hand rests in C"))
}

func TestTheToursChallengeCanBeWon(t *testing.T) {
	const challenge = 8
	t.Parallel()
	window := small
	window.Dir = t.TempDir()
	p, err := console.Explore(binary, window, nil, "--tour")
	must(t, err)
	t.Cleanup(p.Kill)
	must(t, p.Await("Your guess"))
	p.Type(strings.Repeat("n", challenge-1))
	must(t, p.Await("Challenge: leave the truss in C", "walls 0.500"))

	p.Type("]]]]\x1b[4~")
	must(t, p.Await("By hand rests in D"))
	if strings.Contains(p.Screen(), "the goal is C") {
		t.Error("it is judged before the walls are back")
	}
	p.Type("\x1b[1~")
	must(t, p.Await("walls 0.500", "the state is D, and the goal is C. Press r to start again."))
	if strings.Contains(p.Screen(), "You did it") {
		t.Error("D was praised")
	}
	p.Type(" ")
	must(t, p.Await("This drive ends in D"))
	p.Type("r")
	must(t, p.Await("By hand rests in A"))
	writeC(t, p.Console)
	must(t, p.Await("You did it"))

	p.Type("s")
	must(t, p.Await("Saved snapscope.toml", "This drive ends in C"))
	if got := try(t, window.Dir, "drive --config snapscope.toml --format csv"); !strings.Contains(got, ",ud,") {
		t.Errorf("drive gives %s", got)
	}
}

func TestAClassFollowsTheLecturersHand(t *testing.T) {
	t.Parallel()
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters)
	lecturer, student := visit(t, dial(t, s, key), large), visit(t, dial(t, s, anyone), small)
	lecturer.Type("cj" + console.Enter + "2" + console.Enter + "w")
	writeC(t, lecturer.Console)
	must(t, student.Await("following", "walls 0.500", "By hand rests in C"))

	lecturer.Type("w1i")
	must(t, student.Await("following", "This release 1>2>3"))
	student.Type("w]]]\x1b[4~")
	must(t, student.Await("c rejoin", "By hand rests in ddd"))
	must(t, lecturer.Await("broadcasting", "This release"))
}

func TestAVisitorAsksAndFitsButReachesNoFile(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	data := filepath.Join(folder, "snaps.csv")
	sweep := "run --k12 0.01 --vary rate=1e-4:1e-3:4 --format csv"
	must(t, os.WriteFile(data, []byte(try(t, folder, sweep)), 0o600))
	v := visit(t, dial(t, serve(t, "--data", data)), large)
	v.Type("F" + console.Enter)
	must(t, v.Await("Fitted K12 = 0.01 ", "measured"))
	v.Type("kv" + console.Enter + "ACD" + console.Enter)
	must(t, v.Await("the pathway is A→C→D, and stays so", "This release A→C→D"))
	v.Type("s")
	must(t, v.Await("No files over SSH"))
}
