package lesson

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/truss"
)

// read loads a lesson as the explorer does at its start.
func read(t *testing.T, text string) (setupfile.File, []setupfile.Notice, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "lesson.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := setupfile.Load(path)
	if err != nil {
		return file, nil, err
	}
	l := Of(file, setupfile.Resolve(setup.Layer{}, file))
	notices, err := l.Check()
	if err == nil {
		err = l.Rehearse(t.Context())
	}
	return file, notices, err
}

const secondStep = "[[step]]\ntitle = 'a'\n[[step]]\ntitle = 'b'\n" // its further keys begin on line 5

func TestABadStepIsRefusedWithItsLine(t *testing.T) {
	const two = "choices = ['x', 'y']\n"
	for keys, want := range map[string]string{
		two + "answer = 3":                      "line 6: answer: 3 is no choice",
		two + "answer = 0":                      "line 6: answer: 0 is no choice",
		two + "answer = 1.5":                    "line 6: answer: 1.5 is no choice",
		two + "answer = 'z'":                    "line 6: answer: z is no choice",
		two:                                     "line 5: choices need an answer",
		two + "answer = 1\nask = 'order'":       "line 7: ask takes its choices",
		two + "answer = 1\ngoal = 'order=1>2'":  "line 7: a step has a question or a goal",
		"answer = 1":                            "line 5: answer: there are no choices",
		"choices = [1, 2, 3, 4, 5, 6, 7, 8, 9]": "line 5: a question takes 2 to 8 choices, and this one has 9",
		"choices = ['x']":                       "line 5: a question takes 2 to 8",
		"choices = ['x', ' x']":                 "line 5: the choice \"x\" is listed twice",
		"choices = 'x, y'":                      "line 5: choices is a list",
		"ask = 'colour'":                        "line 5: ask: \"colour\" is not a known result",
		"ask = 'state'":                         "line 5: ask: ",
		"preset = 'stack'\nask = 'pathway'":     "line 6: ask: pathway is no result for 3 units",
		"rate = 1\ndamping = 50\nask='order'":   "line 7: ask: the question has no answer",
		"goal = 'stat=du'":                      "line 5: goal: \"stat\" is no result",
		"goal = 'state=dud'\nhand = true":       "line 5: goal: ",
		"goal = 'state=du'":                     "line 5: goal: ",
		"goal = 'pathway=AD'\nsliders = []":     "line 6: nothing can move",
		"sliders = ['dampng']":                  "line 5: sliders: ",
		"sliders = ['k3s']":                     "line 5: ",
		"hand = 'perhaps'":                      "line 5: hand: ",
		"why = 'because'":                       "line 5: why follows a question or a goal",
	} {
		if _, _, err := read(t, secondStep+keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, not %q", keys, err, want)
		}
	}
}

func TestAPlaceholderThatStandsForNothingGetsANotice(t *testing.T) {
	for text, want := range map[string]string{
		"{pathwy}":                        "line 5: {pathwy} stands for nothing here, and is shown as it is; the nearest is {pathway}",
		"{snap3}":                         "line 5: {snap3} stands for nothing",
		"{Pathway}":                       "line 5: {Pathway} stands for nothing",
		"{state}":                         "line 5: {state} has no value",
		"{pathway} {rate} {snap2} K_{12}": "",
	} {
		_, notices, err := read(t, secondStep+"text = '"+text+"'")
		got := ""
		for _, n := range notices {
			got += n.String()
		}
		if err != nil || !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("%s gives %q, %v", text, got, err)
		}
	}
}

func TestTheBuiltInLessonsPassTheirOwnChecksAndAreSavedWhole(t *testing.T) {
	for _, name := range Names {
		text, _ := files.ReadFile(string(name) + ".toml")
		extra := "[[step]]\ntext = \"one\\n\\n\\\"two\\\" \\\\\"\nchoices = [1, 'b']\nanswer = 'b'\n"
		file, notices, err := read(t, string(text)+extra)
		if err != nil || notices != nil {
			t.Fatalf("%s: %v, %v", name, err, notices)
		}
		saved, err := file.Text()
		if err != nil {
			t.Fatal(err)
		}
		again, _, err := read(t, string(saved))
		if err != nil || !reflect.DeepEqual(again.Steps, file.Steps) {
			t.Errorf("%s is saved as something else: %v\n%s", name, err, saved)
		}
	}
}

func TestSavingOtherParametersLeavesAQuestionRight(t *testing.T) {
	file, _, _ := read(t, "[[step]]\ntitle = 'a'\nrate = 1e-2\nask = 'pathway'")
	asked := Of(file, setup.Default(setup.Paper)).Setup(1)
	for _, preset := range []setup.Preset{setup.Overdamped, setup.ThreeUnits, setup.Stack} {
		text, err := file.Saved(setup.Default(preset), setup.Explore)
		if err != nil {
			t.Fatal(err)
		}
		saved, _, err := read(t, string(text))
		if err != nil || Of(saved, setupfile.Resolve(setup.Layer{}, saved)).Setup(1) != asked {
			t.Errorf("saved over %s, the step has another setup: %v", preset, err)
		}
	}
}

func TestTheSolverGivesTheAnswer(t *testing.T) {
	for keys, want := range map[string]string{
		"ask = 'pathway'\nrate = 1e-2":              "ACD",
		"ask = 'static_pathway'\nrate = 1e-2":       "ABD",
		"ask = 'state'\npreset = 'memory'":          "ud",
		"ask = 'order'\npreset = 'stack'\nrate = 1": "3>2>1",
	} {
		file, _, err := read(t, secondStep+keys)
		if err != nil {
			t.Fatal(err)
		}
		l := Of(file, setup.Default(setup.Paper))
		if q, err := Pose(t.Context(), l.Step(2), l.Setup(2)); err != nil || q.Choices[q.Answer].Value != want {
			t.Errorf("%q gives %+v, %v", keys, q, err)
		}
	}
}

func TestAParameterCalledSpreadIsNoSignOfChaos(t *testing.T) {
	const rig = `links = "series"
k12 = 2
damping = 1
rate = 1e-2
delta0 = 0
delta_end = 6
[law.a]
force = "spread*y*(y-1.2)*(y-2)"
range = [-0.5, 2.6]
spread = 1
[[unit]]
law = "a"
grip = 1
[[step]]
title = "a"
ask = "state"
turn = 6
`
	if _, _, err := read(t, rig); err != nil {
		t.Error(err)
	}
}

func TestChoicesHoldTheTruthAmongDistinctOthers(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 0))
	for _, units := range []int{2, 2, 3, 3, 3, 4, 5, 12, 64} {
		snaps, heights := make([]float64, units), make([]float64, units)
		for i := range units {
			snaps[i] = float64(random.IntN(2 * units))
			heights[i] = random.NormFloat64()
		}
		for _, truth := range []study.Field{
			study.Text("order", study.OrderKind, truss.OrderOf(snaps).String()),
			study.Text("state", study.StateKind, truss.SignsOf(heights)),
		} {
			choices, labels := choicesFor(truth, units), map[string]bool{}
			for _, c := range choices {
				labels[c.Label] = true
			}
			holds := slices.ContainsFunc(choices, func(c Choice) bool { return c.Value == truth.Text })
			if !holds || len(labels) != len(choices) || len(choices) < 3 || len(choices) > MaxChoices {
				t.Errorf("for %s the choices are %v", truth.Text, choices)
			}
		}
	}
}

func TestChoicesAreReadAsPeopleTypeThem(t *testing.T) {
	for _, list := range []string{`[“a, b”, “c’s”]`, `[„a, b“,‘c’s’] # pasted`, `[ “a, b”, c’s, ]`} {
		file, _, err := read(t, secondStep+"answer = 1\nchoices = "+list)
		if err != nil || !slices.Equal(file.Steps[1].Choices, []string{"a, b", "c’s"}) {
			t.Errorf("%s gives %+v, %v", list, file.Steps, err)
		}
	}
}
