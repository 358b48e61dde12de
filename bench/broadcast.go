package main

import (
	"crypto/ed25519"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"
	"golang.org/x/sync/errgroup"

	"snapscope/internal/files/setup"
	"snapscope/internal/testing/console"
	"snapscope/truss"
)

const (
	// watchTime is most of the 10 s that a release takes to play.
	watchTime = 8 * time.Second
	// typists is how many students press keys meanwhile. Only they need an emulator,
	// which costs far more than the server spends on them.
	typists = 4
	// keyPause is a typist's time between keys.
	keyPause = 150 * time.Millisecond
)

var commonWindows = []console.Options{
	{Width: 80, Height: 24}, {Width: 120, Height: 30}, {Width: 120, Height: 36}, {Width: 160, Height: 48},
}

// mixedWindows returns those of a class: three quarters in common sizes, and the rest at random.
func mixedWindows() (windows []console.Options) {
	random := rand.New(rand.NewPCG(1, 0))
	for i := range students {
		window := commonWindows[i%len(commonWindows)]
		if i >= students*3/4 {
			window = console.Options{Width: 80 + random.IntN(121), Height: 24 + random.IntN(33)}
		}
		windows = append(windows, window)
	}
	return windows
}

// broadcast measures the frame rates of a class whose lecturer plays the Motion view.
func broadcast(binary string) error {
	mixed := mixedWindows()
	var huge []console.Options
	for i := range students {
		huge = append(huge, console.Options{Width: 249 - i/10, Height: 69 - i%10})
	}
	copy(huge, mixed[:typists])

	lone, err := lecture(binary, nil)
	if err != nil {
		return err
	}
	fmt.Printf("A lone session plays at %.1f frames a second\n", lone.lecturer)
	for _, class := range []struct {
		name    string
		windows []console.Options
	}{{"three quarters in 4 common windows", mixed}, {"overload, nearly all in different huge windows", huge}} {
		r, err := lecture(binary, class.windows)
		if err != nil {
			return err
		}
		percent := func(rate float64) float64 { return 100 * rate / lone.lecturer }
		fmt.Printf("%d followers, %s: the server uses %.0f%% of a core\n", students, class.name, r.cpu)
		fmt.Printf("  of the lone rate: lecturer %.0f%%; students median %.0f%%, slowest %.0f%%, fastest %.0f%%\n",
			percent(r.lecturer), percent(r.students[len(r.students)/2]),
			percent(slices.Min(r.students)), percent(slices.Max(r.students)))
		fmt.Printf("  a student's key to its answer, of %d: median %v, 95%% %v, slowest %v\n",
			len(r.keys), percentile(r.keys, 50), percentile(r.keys, 95), percentile(r.keys, 100))
	}
	return nil
}

type lectureResult struct {
	lecturer float64   // frames a second
	students []float64 // the same in rising order, less the typists
	keys     []time.Duration
	cpu      float64 // percent of a core
}

// watcher counts frames. The server writes each at once, and two that arrive together count as one.
type watcher struct {
	keyboard io.Writer
	frames   atomic.Int64
}

func watch(client *console.Client, window console.Options) (*watcher, error) {
	shell, err := client.Shell(window, console.Environ...)
	if err != nil {
		return nil, err
	}
	w := &watcher{keyboard: shell.Keyboard}
	go func() {
		const packet = 32 << 10 // a full one is followed by the rest of its frame
		for buffer := make([]byte, 4*packet); ; {
			n, err := shell.Output.Read(buffer)
			if err != nil {
				return
			}
			if n%packet != 0 {
				w.frames.Add(1)
			}
		}
	}()
	return w, nil
}

// frameRates returns each watcher's frames a second during a wait.
func frameRates(watchers []*watcher, wait func()) (rates []float64) {
	began := time.Now()
	for _, w := range watchers {
		w.frames.Store(0)
	}
	wait()
	for _, w := range watchers {
		rates = append(rates, float64(w.frames.Load())/time.Since(began).Seconds())
	}
	return rates
}

// serveLecturer starts a server, and logs its presenter in.
func serveLecturer(binary string, flags ...string) (*console.Server, *console.Client, error) {
	_, private, _ := ed25519.GenerateKey(nil)
	signer, err := ssh.NewSignerFromKey(private)
	if err != nil {
		return nil, nil, err
	}
	home := filepath.Dir(binary)
	keys := filepath.Join(home, "lecturer.pub")
	if err := os.WriteFile(keys, ssh.MarshalAuthorizedKey(signer.PublicKey()), 0o600); err != nil {
		return nil, nil, err
	}
	server, err := console.Serve(binary, home, append(flags, "--presenter-keys", keys)...)
	if err != nil {
		return nil, nil, err
	}
	client, err := server.Dial("lecturer", ssh.PublicKeys(signer))
	if err != nil {
		_, _ = server.Stop(os.Kill)
	}
	return server, client, err
}

func lecture(binary string, windows []console.Options) (r lectureResult, err error) {
	server, presenter, err := serveLecturer(binary, "--view", "motion")
	if err != nil {
		return r, err
	}
	defer func() { _, _ = server.Stop(os.Kill) }()
	lecturer, err := watch(presenter, terminal)
	if err != nil {
		return r, err
	}
	watchers := []*watcher{lecturer}
	var visitors []*console.Visitor
	for i, window := range windows {
		client, err := server.Dial("student", console.Anyone)
		if err != nil {
			return r, err
		}
		if i < typists {
			v, err := client.Visit(window, console.Environ...)
			if err != nil {
				return r, err
			}
			visitors = append(visitors, v)
			continue
		}
		w, err := watch(client, window)
		if err != nil {
			return r, err
		}
		watchers = append(watchers, w)
	}
	time.Sleep(time.Second)
	if _, err := io.WriteString(lecturer.keyboard, "c "); err != nil {
		return r, err
	}
	time.Sleep(time.Second)

	var group errgroup.Group
	keys := make([][]time.Duration, len(visitors))
	began := time.Now()
	for i, v := range visitors {
		group.Go(func() (err error) {
			keys[i], err = typeUntil(v, began.Add(watchTime))
			return err
		})
	}
	rates := frameRates(watchers, func() { r.cpu = cpuShare(server.Cmd.Process.Pid, watchTime) })
	r.lecturer = rates[0]
	r.students = slices.Sorted(slices.Values(rates[1:]))
	err = group.Wait()
	r.keys = slices.Concat(keys...)
	return r, err
}

// typeUntil has a follower open and close the help, break away with a slider, and rejoin, over and over.
func typeUntil(v *console.Visitor, end time.Time) (latencies []time.Duration, err error) {
	moved := truss.Paper()
	moved.K12 = setup.K12.Slider.Step(moved.K12, 1, false)
	steps := []struct {
		key, text string
		shown     bool
	}{
		{"?", "jump to its ends", true}, {"?", "jump to its ends", false},
		{console.Right, " " + setup.K12.Show(moved.K12) + " ", true}, {"c", "following", true},
	}
	err = v.Await("following")
	for i := 0; err == nil && time.Now().Before(end); i++ {
		step := steps[i%len(steps)]
		pressed := time.Now()
		v.Type(step.key)
		err = v.Until(func(screen string) bool { return strings.Contains(screen, step.text) == step.shown })
		latencies = append(latencies, time.Since(pressed))
		time.Sleep(keyPause)
	}
	return latencies, err
}
