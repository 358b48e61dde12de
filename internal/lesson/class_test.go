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
			sessions := []*Student{class.Enter(from), class.Enter(from)}
			for range 20 {
				which := random.IntN(len(sessions))
				if random.IntN(4) == 0 { // drops out and comes back
					sessions[which].Leave()
					sessions[which] = class.Enter(from)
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
	if got := class.Close(round); got != want {
		t.Errorf("the votes are %v, not %v", got, want)
	}
	late := class.Enter("late")
	if count, _ := class.Count(round); late.Vote(round, 0) || count.Votes != want {
		t.Error("a closed round changed")
	}
	if count, _ := class.Count(class.Open(nil, 1, round.question)); count.Votes.Total() != 0 {
		t.Error("votes were carried into the next round")
	}
}

// vote closes a round with one vote for the first choice.
func vote(class *Class, step int, q *Question) error {
	round := class.Open(nil, step, q)
	class.Enter("").Vote(round, 0)
	class.Close(round)
	class.Close(round)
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
		"step|round|choice|votes|correct",
		"4|1|'=1+1|1|false", `4|1|a, "b"|0|true`,
		"4|2|'-2|1|false", "4|2|'2/3|0|true",
		"1|1|'@x|1|false", "1|1|1>2|0|true",
	}
	if got := rowsOf(t, path); !slices.Equal(got, want) {
		t.Errorf("the rows are %q", got)
	}
}

func TestOnlyAFileOfAnswersIsAppendedTo(t *testing.T) {
	const row = "\r\nnoon,1,1,a,3,true"
	for content, accepted := range map[string]bool{
		"": true, answersHeader + row: true, `"time","step","round","choice","votes","correct"` + row + "\r\n": true,
		"version = 3\n": false, "time,step\n": false,
	} {
		path := filepath.Join(t.TempDir(), "answers.csv")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		answers, err := OpenAnswers(path)
		if err == nil {
			err = vote(NewClass(answers), 2, question("a", "b"))
			if rows := rowsOf(t, path); !slices.Contains(rows, "2|1|a|1|false") {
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
	for _, content := range []string{"", answersHeader + "\nnoon,1,1,a,3,true"} {
		for room := range 60 {
			path := filepath.Join(t.TempDir(), "answers.csv")
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			class := classWith(t, path)
			class.answers.write = func(f *os.File, text string) (int, error) {
				n, _ := f.WriteString(text[:room])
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
			want := []string{"step|round|choice|votes|correct", "2|1|a|1|false", "2|1|b|0|true"}
			if content != "" {
				want = slices.Insert(want, 1, "1|1|a|3|true")
			}
			if err := class.Save(); err != nil || !slices.Equal(rowsOf(t, path), want) {
				t.Fatalf("the next try gives %q, %v", rowsOf(t, path), err)
			}
		}
	}
}

func TestAGoalCountsOnlyInItsOwnRound(t *testing.T) {
	class := NewClass(nil)
	first := class.Open(nil, 1, nil)
	class.Enter("quick").Meet(first)
	class.Enter("slow")
	for round, want := range map[*Round]int{first: 1, class.Open(nil, 1, nil): 0, class.Open(nil, 2, nil): 0, nil: 0} {
		if count, _ := class.Count(round); count.Met != want {
			t.Errorf("%d have met the goal of %+v, want %d", count.Met, round, want)
		}
	}
}
