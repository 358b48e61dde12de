package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"snapscope/internal/testing/console"
)

const (
	// votingTime is how long the class takes over a round, which is far quicker than a real one.
	votingTime = 2 * time.Second
	// tourChoices is the number of choices of the tour's first question.
	tourChoices = 3
)

var votedCount = regexp.MustCompile(`(\d+) voted`)

// ballotBox is a class at the tour's first question.
type ballotBox struct {
	lecturer *console.Visitor
	students []*watcher
	random   *rand.Rand
}

// votes has a class vote three times, the last with the bars on every screen, and then watch the reveal.
func votes(binary string) error {
	answers := filepath.Join(filepath.Dir(binary), "answers.csv")
	server, client, err := serveLecturer(binary, "--tour", "--answers", answers)
	if err != nil {
		return err
	}
	defer func() { _, _ = server.Stop(os.Kill) }()
	box := ballotBox{random: rand.New(rand.NewPCG(2, 0))}
	box.lecturer, err = client.Visit(terminal, console.Environ...)
	if err != nil {
		return err
	}
	for _, window := range mixedWindows() {
		client, err := server.Dial("student", console.Anyone)
		if err != nil {
			return err
		}
		w, err := watch(client, window)
		if err != nil {
			return err
		}
		box.students = append(box.students, w)
	}

	var cast []string
	for _, round := range []struct{ keys, name string }{{"c", "first"}, {"v", "second"}, {"vb", "with bars"}} {
		box.lecturer.Type(round.keys)
		if err := box.lecturer.Await(fmt.Sprintf("%d follow · 0 voted", students)); err != nil {
			return err
		}
		time.Sleep(time.Second / 2) // for the round to reach everyone
		counts, latencies, err := box.vote()
		if err != nil {
			return err
		}
		for _, n := range counts {
			cast = append(cast, strconv.Itoa(n))
		}
		fmt.Printf("%d votes in %v, %s: vote to the presenter's count, median %v, 95%% %v, slowest %v\n", students,
			votingTime, round.name, percentile(latencies, 50), percentile(latencies, 95), percentile(latencies, 100))
	}

	box.lecturer.Type(" ")
	time.Sleep(time.Second)
	var cpu float64
	rates := frameRates(box.students, func() { cpu = cpuShare(server.Cmd.Process.Pid, watchTime) })
	slices.Sort(rates)
	fmt.Printf("The reveal plays at %.1f frames a second for the median student, and %.1f for the slowest; "+
		"the server uses %.0f%% of a core\n", rates[len(rates)/2], rates[0], cpu)
	return checkAnswers(answers, cast)
}

// vote has each student vote at a random time, and returns how many took each choice. A vote has arrived
// when the presenter's count reaches its place in the order of sending.
func (b ballotBox) vote() (counts [tourChoices]int, latencies []time.Duration, err error) {
	arrived := make(chan []time.Time)
	go func() {
		var times []time.Time
		err = b.lecturer.Until(func(screen string) bool {
			if match := votedCount.FindStringSubmatch(screen); match != nil {
				for n, _ := strconv.Atoi(match[1]); len(times) < n; {
					times = append(times, time.Now())
				}
			}
			return len(times) >= students
		})
		arrived <- times
	}()
	var sent []time.Time
	for _, i := range b.random.Perm(students) {
		time.Sleep(time.Duration(b.random.ExpFloat64() * float64(votingTime) / students))
		keys := console.Enter
		choice := 0
		for range b.random.IntN(tourChoices) { // changes of mind
			keys += console.Down + console.Enter
			choice++
		}
		counts[choice]++
		sent = append(sent, time.Now())
		_, _ = io.WriteString(b.students[i].keyboard, keys) // a failure shows as a missing vote
	}
	for i, at := range <-arrived {
		latencies = append(latencies, at.Sub(sent[i]))
	}
	time.Sleep(time.Second / 2) // for the last change of mind
	return counts, latencies, err
}

func checkAnswers(path string, cast []string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return err
	}
	var recorded []string
	for _, row := range rows[1:] {
		recorded = append(recorded, row[slices.Index(rows[0], "votes")])
	}
	if !slices.Equal(recorded, cast) {
		return fmt.Errorf("the votes were %v, and the answers file has %v", cast, recorded)
	}
	fmt.Printf("The answers file has each vote once: %v\n", recorded)
	return nil
}
