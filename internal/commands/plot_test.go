package commands

import (
	"bytes"
	"context"
	"errors"
	"image/gif"
	"os"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

func writeSample(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestPlotRefusesWhatDoesNotGoTogether(t *testing.T) {
	t.Chdir(t.TempDir())
	const measured = "rate,min1\n1e-3,0.87\n"
	writeSample(t, "snaps.csv", measured)
	writeSample(t, "many.toml", "version = 2\n[[unit]]\nkt = 0.1\nalpha = -0.04\ncount = 65\n")
	for line, want := range map[string]string{
		"snap -o a.gif":                      "none in snap; these have one: plane, raster, truss, rig, history, forces, energy",
		"map --preset domino -o a.gif":       "plane, raster, truss, rig, history, forces, well, descent",
		"truss --at 0.8 -o a.gif":            "--at chooses one moment",
		"well --unit 3":                      "--unit 3: the assembly has only",
		"well --unit 0":                      "from 1 to 64",
		"truss --config many.toml -o a.svg":  "up to 64 units, and the assembly has 65",
		"plane --data snaps.csv":             "only on the figure snap",
		"snap --data missing.csv":            "missing.csv",
		"snap --data snaps.csv -o snaps.csv": "would replace the measurements",
	} {
		_, stderr, status := call("plot " + line)
		if status != exitWrongCall || !strings.Contains(stderr, want) || strings.Count(stderr, "\n") != 1 {
			t.Errorf("%s: exit %d, %s", line, status, stderr)
		}
	}
	files, _ := os.ReadDir(".")
	if kept, _ := os.ReadFile("snaps.csv"); len(files) != 2 || string(kept) != measured {
		t.Errorf("the folder holds %v", files)
	}
}

func TestPlotDrawsTheChosenUnit(t *testing.T) {
	_, drawn := parseCSV(t, output(t, "plot history --preset domino --unit 17 --format csv"))
	_, run := parseCSV(t, output(t, "run --preset domino --format csv"))
	i := slices.IndexFunc(drawn, func(r row) bool { return r["series"] == "snap unit 17" })
	if i < 0 || !near(drawn[i].number("x"), run[0].number("min17"), 1e-6) {
		t.Errorf("row %d does not hold the snap point %s", i, run[0]["min17"])
	}
}

func TestPlotDrawsMeasurements(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSample(t, "snaps.csv", "rate;min2;who\n1e-3;0,875;me\n")
	stdout, stderr, status := call("plot snap --data snaps.csv --format csv")
	if status != 0 || !strings.Contains(stdout, ",measured unit 2,1,0.001,0.875,") ||
		!strings.Contains(stderr, ": who\n") {
		t.Errorf("exit %d, %s", status, stderr)
	}
}

func TestPlotTellsOfFailedPoints(t *testing.T) {
	// Only a firm coupling keeps unit 1 inverted.
	stdout, stderr, status := call("plot thresholds --k12 0.1 --k2t 1 --delta0 0.86 --potential exact --format csv")
	if status != 0 || !strings.Contains(stdout, "no answer") || strings.Count(stderr, "\n") != 1 ||
		!strings.Contains(stderr, "some points of thresholds have no answer, and are marked: no ") {
		t.Errorf("exit %d, %s", status, stderr)
	}
}

func TestPlotWritesPDFAndFilms(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	if pdf := output(t, "plot truss --format pdf"); !strings.HasPrefix(pdf, "%PDF-") {
		t.Errorf("the PDF starts %.20q", pdf)
	}
	film, err := gif.DecodeConfig(strings.NewReader(output(t, "plot plane --format gif")))
	if err != nil || film.Width != 1200 || film.Height != 675 {
		t.Errorf("%v, %d×%d", err, film.Width, film.Height)
	}
}

func TestInterruptedFilmLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSample(t, "a.gif", "mine")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := app{Program: Program{Stderr: &bytes.Buffer{}}, setup: setup.Default(setup.Paper)}
	err := a.plot(ctx, plotCall{framing: usualFraming, name: figure.Truss, output: "a.gif", format: chart.GIF})
	files, _ := os.ReadDir(".")
	if kept, _ := os.ReadFile("a.gif"); !errors.Is(err, context.Canceled) || string(kept) != "mine" || len(files) != 1 {
		t.Errorf("%v, and the folder holds %v", err, files)
	}
}

func TestPathwayFilmsShowThePathwaysOfTheirNames(t *testing.T) {
	_, films := pathwayPlates()
	for _, want := range []truss.Pathway{truss.ABD, truss.AD, truss.ACD} {
		snapshot, err := background.NewEngine().Solve(t.Context(), films["pathway-"+string(want)].Scene.Now)
		if err != nil {
			t.Fatal(err)
		}
		if got := background.OutcomeOf(snapshot.Run.Result, truss.Min); string(got) != string(want) {
			t.Errorf("the film of %s shows %s", want, got)
		}
	}
}

func TestSizesWithAUnitAreForImages(t *testing.T) {
	svg := output(t, "plot plane --format svg --size 8.5x6cm --bare")
	if !strings.Contains(svg, `width="8.5cm" height="6cm"`) || strings.Contains(svg, "plane") || strings.Contains(svg, "K12=") {
		t.Errorf("%.200s", svg)
	}
	if output(t, "plot plane --format svg --size 85x60") != output(t, "plot plane --format svg") {
		t.Error("a size without a unit changes an image")
	}
	if _, said, _ := call("plot forces --preset stack --format svg --size 50x35mm"); !strings.Contains(said, "no room for the caption") {
		t.Error(said)
	}
	for line, want := range map[string]string{
		"plot plane --size 85x60mm":              "is for an image",
		"plot plane --size 85x60mm --format csv": "is for an image",
		"plot plane --bare":                      "is for an image",
		"plot plane --size 8.5x6 --format svg":   "with a unit",
		"plot plane --size 9x6mm --format svg":   "the least is 50x35mm",
		"reproduce --bare":                       "with -o",
		"reproduce --size 85x60":                 "such as 85x60mm",
	} {
		refused(t, line, exitWrongCall, want)
	}
}
