// Screenshot runs the explorer in a terminal emulator, presses the keys of a script, and films the
// screen. From the top of the repository, this makes the README's film, and the manual's picture
// of the first screen:
//
//	go run ./docs/screenshot
//
// While working on a scene, -scene N -o try.gif films it alone.
package main

import (
	"context"
	"flag"
	"fmt"
	"image/png"
	"io"
	"log"
	"time"

	"snapscope/internal/chart"
	"snapscope/internal/files/atomicfile"
	"snapscope/internal/testing/console"
)

const (
	columns, rows = 110, 30 // the narrowest window in which the structure stands beside the plots
	// mostBytes lets the README open at once. Past it the film loses frames.
	mostBytes = 1_500_000
	// quiet is how long the screen must stay as it is before it counts as the answer to a key.
	quiet = 250 * time.Millisecond
)

func main() {
	output := flag.String("o", "docs/explorer.gif", "the file to write")
	only := flag.Int("scene", 0, "film only this scene, counted from 1")
	flag.Parse()
	scenes := script
	switch {
	case *only < 0 || *only > len(script):
		log.Fatalf("-scene accepts 1 to %d", len(script))
	case *only > 0:
		scenes = script[*only-1 : *only]
	}
	if err := console.WithBinary(func(binary string) error { return film(binary, scenes, *output) }); err != nil {
		log.Fatal(err)
	}
}

func film(binary string, scenes []scene, output string) error {
	painter, err := newPainter()
	if err != nil {
		return err
	}
	var reel chart.Reel
	for _, s := range scenes {
		explorer, err := console.Explore(binary, console.Options{Width: columns, Height: rows}, nil, s.args...)
		if err != nil {
			return err
		}
		err = s.play(explorer.Console, func(taken step) error {
			frame := painter.paint(explorer.Console, s)
			reel.Add(frame, taken.stays)
			if taken.still == "" {
				return nil
			}
			return atomicfile.Replace(taken.still, func(w io.Writer) error { return png.Encode(w, withoutCaption(frame)) })
		})
		explorer.Kill()
		if err != nil {
			return fmt.Errorf("scene %q: %w", s.caption, err)
		}
	}
	return atomicfile.Replace(output, func(w io.Writer) error { return reel.Encode(context.Background(), w, mostBytes) })
}

// scene is one run of the explorer.
type scene struct {
	topic, caption string
	args           []string
	steps          []step
}

// step presses keys and takes a frame. The film's clock is its own, so it is the same on a slow machine.
type step struct {
	keys  string
	times int           // that many frames, each after the keys; 0 for one
	until string        // the screen must then come to hold this text, or the film fails
	stays time.Duration // on each frame; 0 takes none
	still string        // a PNG file that also gets the frame
}

func (s scene) play(explorer *console.Console, take func(step) error) error {
	if err := explorer.Await("quit"); err != nil {
		return err
	}
	for _, step := range s.steps {
		for left := max(step.times, 1); left > 0; left-- {
			explorer.Type(step.keys)
			if left == 1 {
				if err := explorer.Await(step.until); err != nil {
					return err
				}
			}
			explorer.Settle(quiet)
			if step.stays == 0 {
				continue
			}
			if err := take(step); err != nil {
				return err
			}
		}
	}
	return nil
}
