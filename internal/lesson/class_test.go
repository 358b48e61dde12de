package lesson

import (
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"snapscope/internal/lesson/script"
)

func question(choices ...string) *Question {
	return Written(script.Step{Task: script.Task{Choices: choices, Answer: 2}})
}

func TestEachConnectionCountsOnceWithItsLastVote(t *testing.T) {
	const students, choices = 100, 3
	class := NewClass(nil)
	round := class.Open(nil, 1, question("a", "b", "c"))
	last := make([]int, students)
	var all sync.WaitGroup
	for i := range students {
		all.Go(func() {
			random := rand.New(rand.NewPCG(uint64(i), 0))
			from := Connection(strconv.Itoa(i))
			sessions := []*Student{class.Enter(Identity(from), from), class.Enter(Identity(from), from)}
			for range 20 {
				which := random.IntN(len(sessions))
				if random.IntN(4) == 0 { // drops out and comes back
					sessions[which].Leave()
					sessions[which] = class.Enter(Identity(from), from)
				}
				last[i] = random.IntN(choices)
				sessions[which].Vote(round, last[i])
			}
		})
	}
	all.Wait()
	var want Votes
	for _, choice := range last {
		want[choice]++
	}
	if got := class.Reveal(round); got != want {
		t.Errorf("the votes are %v, not %v", got, want)
	}
	late := class.Enter("late", "late")
	if count, _ := class.Count(round); late.Vote(round, 0) || count.Votes != want {
		t.Error("a closed round changed")
	}
	class.Repeat(round)
	if count, _ := class.Count(class.Open(nil, 1, round.question)); count.Votes.Total() != 0 {
		t.Error("votes were carried into the next round")
	}
}

func titled(titles ...string) *Lesson {
	l := &Lesson{Title: "A lesson"}
	for _, title := range titles {
		l.Steps = append(l.Steps, script.Step{Title: title})
	}
	return l
}

// vote closes a round with one vote for the first choice.
func vote(class *Class, step int, q *Question) error {
	round := class.Open(titled("", "", "", ""), step, q)
	class.Enter("", "").Vote(round, 0)
	class.Reveal(round)
	class.Repeat(round)
	return class.Save()
}

func classWith(t *testing.T, path string) *Class {
	t.Helper()
	answers, err := OpenAnswers(path)
	if err != nil {
		t.Fatal(err)
	}
	return NewClass(answers)
}

// rowsOf returns a file's rows without their times.
func rowsOf(t *testing.T, path string) (rows []string) {
	t.Helper()
	text, _ := os.ReadFile(path)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records {
		rows = append(rows, strings.Join(record[1:], "|"))
	}
	return rows
}

func TestAnswersAreAppendedAndStayText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "answers.csv")
	class := classWith(t, path)
	for _, err := range []error{
		vote(class, 4, question("=1+1", `a, "b"`)),
		vote(class, 4, question("-2", "2/3")),
		vote(classWith(t, path), 1, question("@x", "1>2")), // another day's
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	want := []string{
		"step|round|choice|votes|correct|title|met",
		"4|1|'=1+1|1|false||", `4|1|a, "b"|0|true||`,
		"4|2|'-2|1|false||", "4|2|'2/3|0|true||",
		"1|1|'@x|1|false||", "1|1|1>2|0|true||",
	}
	if got := rowsOf(t, path); !slices.Equal(got, want) {
		t.Errorf("the rows are %q", got)
	}
}

func TestOnlyAFileOfAnswersIsAppendedTo(t *testing.T) {
	const row = "\r\nnoon,1,1,a,3,true"
	for content, accepted := range map[string]bool{
		shortHeader + row: true, answersHeader + row + ",,": true,
		"": true, `"time","step","round","choice","votes","correct"` + row + "\r\n": true,
		"version = 3\n": false, "time,step\n": false,
	} {
		path := filepath.Join(t.TempDir(), "answers.csv")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		answers, err := OpenAnswers(path)
		if err == nil {
			err = vote(NewClass(answers), 2, question("a", "b"))
			if rows := rowsOf(t, path); !strings.HasPrefix(rows[len(rows)-2], "2|1|a|1|false") {
				t.Errorf("after %q the rows are %q", content, rows)
			}
		}
		after, _ := os.ReadFile(path)
		if (err == nil) != accepted || !strings.HasPrefix(string(after), content) || !accepted && string(after) != content {
			t.Errorf("%q became %q, with %v", content, after, err)
		}
	}
}

func TestAFailedWriteLosesNoRound(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "stick")
	path := filepath.Join(folder, "answers.csv")
	_ = os.Mkdir(folder, 0o700)
	class := classWith(t, path)
	_ = os.RemoveAll(folder)
	if vote(class, 1, question("a", "b")) == nil {
		t.Fatal("a write into a missing folder succeeded")
	}
	_ = os.Mkdir(folder, 0o700)
	if err := vote(class, 2, question("c", "d")); err != nil || len(rowsOf(t, path)) != 5 {
		t.Errorf("%v, and the rows are %q", err, rowsOf(t, path))
	}
}

func TestAWriteThatFailsHalfwayLeavesNoTornRow(t *testing.T) {
	full := errors.New("the disk is full")
	for _, content := range []string{"", answersHeader + "\nnoon,1,1,a,3,true,,"} {
		for room := range 60 {
			path := filepath.Join(t.TempDir(), "answers.csv")
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			class := classWith(t, path)
			class.answers.write = func(f *os.File, text string) (int, error) {
				n, _ := f.WriteString(text[:min(room, len(text)-1)])
				return n, full
			}
			err := vote(class, 2, question("a", "b"))
			unsaved, isUnsaved := errors.AsType[*UnsavedError](err)
			if !isUnsaved || !errors.Is(err, full) || strings.Count(unsaved.CSV, "\n") != 3 {
				t.Fatalf("with room for %d bytes: %#v", room, err)
			}
			if after, _ := os.ReadFile(path); string(after) != content {
				t.Fatalf("with room for %d bytes, %q became %q", room, content, after)
			}

			class.answers.write = (*os.File).WriteString
			want := []string{"step|round|choice|votes|correct|title|met", "2|1|a|1|false||", "2|1|b|0|true||"}
			if content != "" {
				want = slices.Insert(want, 1, "1|1|a|3|true||")
			}
			if err := class.Save(); err != nil || !slices.Equal(rowsOf(t, path), want) {
				t.Fatalf("the next try gives %q, %v", rowsOf(t, path), err)
			}
		}
	}
}

func TestAFileHasTitlesAndGoalsUnlessItIsShort(t *testing.T) {
	l := titled(" =A1", "")
	l.Steps[1].Text = "Make them\nfall together."
	l.Steps[1].Goal = "pathway=AD"
	for header, want := range map[string][]string{
		answersHeader: {"1|1|a|0|false|' =A1|", "1|1|b|1|true|' =A1|", "2|1|pathway=AD|||Make them fall together.|1"},
		shortHeader:   {"1|1|a|0|false", "1|1|b|1|true"},
	} {
		path := filepath.Join(t.TempDir(), "answers.csv")
		if err := os.WriteFile(path, []byte(header), 0o600); err != nil {
			t.Fatal(err)
		}
		class := classWith(t, path)
		quick := class.Enter("quick", "1")
		class.Enter("slow", "2")
		quick.Vote(class.Open(l, 1, question("a", "b")), 1)
		quick.Meet(class.Open(l, 2, nil))
		quick.Leave()
		class.End()
		if err := class.Save(); err != nil || !slices.Equal(rowsOf(t, path)[1:], want) {
			t.Errorf("under %s the rows are %q, %v", header, rowsOf(t, path), err)
		}
	}
}

func TestARoundIsRecordedOnceHoweverThePagesTurn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "answers.csv")
	class := classWith(t, path)
	l := titled("Q", "")
	q := question("a", "b")
	ann, bob := class.Enter("ann", "1"), class.Enter("bob", "2")
	turnTo := func(n int) { class.Move(Position{Lesson: l, Step: n}) }
	expect := func(when string, want ...string) {
		t.Helper()
		if err := class.Save(); err != nil {
			t.Fatal(err)
		}
		if rows := rowsOf(t, path); !slices.Equal(rows[min(len(rows), 1):], want) {
			t.Errorf("%s the rows are %q", when, rows)
		}
	}

	round := class.Open(l, 1, q)
	ann.Vote(round, 0)
	turnTo(2)
	turnTo(1)
	class.EndIfPassed(round)
	expect("after a stray key")

	first := []string{"1|1|a|1|false|Q|", "1|1|b|0|true|Q|"}
	for range 2 {
		round = class.Open(l, 1, q)
		turnTo(2)
		class.EndIfPassed(round)
		expect("after going on", first...)
	}
	round = class.Open(l, 1, q)
	bob.Vote(round, 1)
	class.Reveal(round)
	class.End()
	expect("after a late return", append(first, "1|2|a|1|false|Q|", "1|2|b|1|true|Q|")...)
}

func TestAStudentWhoComesBackIsTheSame(t *testing.T) {
	class := NewClass(nil)
	round := class.Open(titled(""), 1, question("a", "b"))
	expect := func(when string, here int, want Votes) {
		t.Helper()
		if count, _ := class.Count(round); count.Here != here || count.Votes != want {
			t.Errorf("%s %d are here, and the votes are %v", when, count.Here, count.Votes)
		}
	}
	first := class.Enter("ann", "1")
	first.Vote(round, 1)
	first.Leave()
	expect("after a drop", 0, Votes{0, 1})
	second := class.Enter("ann", "2")
	if choice, voted := second.Answer(round); !voted || choice != 1 {
		t.Error("the student does not find their vote")
	}

	third := class.Enter("ann", "3")
	third.Replace("2")
	expect("with a frozen connection", 1, Votes{0, 1})
	third.Vote(round, 0)
	expect("after a change of mind", 1, Votes{1, 0})
	third.Distinguish("2")
	expect("once both answer", 2, Votes{1, 1})

	third.Replace("2")
	second.Replace("3")
	second.Leave()
	class.Enter("ann", "4").Vote(round, 0)
	class.Enter("bob", "5").Replace("3")
	expect("with two classmates", 3, Votes{2, 0})
}
