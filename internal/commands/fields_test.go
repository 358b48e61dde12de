package commands

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/odds"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/generated"
)

// fieldSection is the part of the reference page for one kind of record.
type fieldSection struct {
	title, opening string
	specs          []study.Spec
}

func fieldSections() (sections []fieldSection) {
	for _, s := range study.Studies {
		if s != study.Curve {
			sections = append(sections, fieldSection{s.Name, "", s.Specs()})
		}
	}
	const free = "The record starts with each free parameter. Under `[physical]` it comes in SI units too, as in `k12_n_m`. "
	named := design.Estimate{Parameter: &setup.Parameter{Name: "NAME"}}
	return append(sections, []fieldSection{
		{"--vary", "In a sweep of those four, each record has one more field.", pointFailure.Specs()},
		{"--trajectory", "", trajectoryFields().Specs()},
		{"orders", "", study.OrderFields().Specs()},
		{"graph", "", study.GraphFields(true).Specs()},
		{"branches", "", study.BranchFields().Specs()},
		{"regimes", "", study.RegimeFields().Specs()},
		{"odds", "", oddsFields(setup.Default(setup.Paper), odds.Odds{}).Specs()},
		{
			"curve", "With `--vary` a record starts with the laws' parameters, and ends with `error`. In a wish, `peak_force` " +
				"is that of the first unit with a law, and `peak_force2` that of unit 2.",
			study.CurveFields().Specs(),
		},
		{"design", free + "Each wish's field follows, numbered from `_2` if it repeats.", designFields().Specs()},
		{"drive --write", "", pulseFields(design.Written{}).Specs()},
		{
			"fit", free + "Each has its standard error, `NAME_error`. A fit of times has `rms_s` in place of `rms_m`.",
			fitFields(design.Fitted{Estimates: []design.Estimate{named, named}}).Specs(),
		},
		{"fit --residuals", "", residualFields(design.Control).Specs()},
		{"reproduce", "", verdictFields().Specs()},
	}...)
}

func (s fieldSection) write(page *strings.Builder) {
	fmt.Fprintf(page, "\n## `%s`\n\n", s.title)
	if s.opening != "" {
		fmt.Fprintf(page, "%s\n\n", s.opening)
	}
	code := func(name string) string { return generated.Code(strings.ReplaceAll(name, "#", "I")) }
	twins := map[string]string{}
	for _, spec := range s.specs {
		if spec.SI {
			twins[spec.Name] = code(spec.Name) + " in " + cmp.Or(spec.Symbol, spec.Dimension.Unit())
		}
	}
	hasTwins := len(twins) > 0
	row := func(name, meaning, twin string) {
		if hasTwins {
			meaning += " | " + twin
		}
		fmt.Fprintf(page, "| %s | %s |\n", name, meaning)
	}
	row("Field", "Meaning", "In SI units")
	row("---", "---", "---")
	twinOf := func(spec study.Spec) string {
		if spec.Dimension == measure.Pure {
			return ""
		}
		return study.TwinName(spec.Name, spec.Dimension)
	}
	for _, spec := range s.specs {
		meaning := spec.Meaning
		if spec.Needs&study.TwoUnits != 0 {
			meaning += " For two units."
		}
		if spec.Needs&study.Arches != 0 {
			meaning += " For a setup with arches."
		}
		hasBase := slices.ContainsFunc(s.specs, func(base study.Spec) bool { return twinOf(base) == spec.Name })
		if !spec.SI {
			row(code(spec.Name), meaning, twins[twinOf(spec)])
		} else if !hasBase {
			row("", meaning, twins[spec.Name])
		}
	}
}

func fieldParts() generated.Parts {
	var text strings.Builder
	for _, section := range fieldSections() {
		section.write(&text)
	}
	return generated.Parts{"fields": text.String()}
}

func TestEveryFieldHasAMeaning(t *testing.T) {
	for _, section := range fieldSections() {
		for _, spec := range section.specs {
			if !strings.HasSuffix(spec.Meaning, ".") {
				t.Errorf("%s of %s needs a sentence of meaning", spec.Name, section.title)
			}
		}
	}
}

func TestFieldsPageHasEveryCommandThatGivesRecords(t *testing.T) {
	for _, cmd := range (&app{}).root(nil).Commands() {
		listed := slices.ContainsFunc(fieldSections(), func(s fieldSection) bool { return s.title == cmd.Name() })
		if f := cmd.Flags().Lookup("format"); listed != (f != nil && strings.Contains(f.Usage, string(jsonFormat))) {
			t.Errorf("%s has a section: %v", cmd.Name(), listed)
		}
	}
}

// Each name is that of a result of the command beside it, and was always a valid name for a parameter.
func TestAParameterMayHaveTheNameOfAResult(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, command := range map[string]string{
		"spread": "run", "matched1": "run --vary matched1=1.25:2:2", "rate_uniform": "critical", "delta_a": "folds",
		"low": "odds --scatter 1% --samples 2", "met": "design --want zero1=1.9 --free met",
	} {
		writeSample(t, "rig.toml", strings.ReplaceAll(namesake, "NAME", name))
		stdout, _, _ := call(command + " --config rig.toml --format csv")
		header, rows := parseCSV(t, stdout)
		if len(slices.Compact(slices.Sorted(slices.Values(header)))) != len(header) || !slices.Contains(header, name) {
			t.Errorf("%s with a parameter %s has %v", command, name, header)
		}
		if got := rows[0].number("a." + name); got != 1.25 && (name != "met" || !(got > 0)) {
			t.Errorf("%s has a.%s = %g", command, name, got)
		}
	}
	// Where nothing else has the name, the parameter keeps it.
	writeSample(t, "rig.toml", strings.ReplaceAll(namesake, "NAME", "spread"))
	if got := table(t, "folds --config rig.toml")[0]["spread"]; got != "1.25" {
		t.Errorf("folds has spread = %q", got)
	}
}

func TestFitTellsAParameterFromItsNamesake(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSample(t, "rig.toml", strings.ReplaceAll(namesake, "NAME", "spread"))
	writeSample(t, "snaps.csv", output(t, "run --config rig.toml --damping 1.5 --vary spread=1.1:1.3:3 --format csv"))
	stdout, stderr, _ := call("fit snaps.csv --config rig.toml --free damping --format csv")
	if _, rows := parseCSV(t, stdout); !near(rows[0].number("damping"), 1.5, 1e-3) {
		t.Errorf("%s%s", stdout, stderr)
	}
}

const namesake = `links = "series"
k12 = 0.5
damping = 1
rate = 1e-2
delta0 = 0
delta_end = 8
[law.a]
force = "NAME*y*(y - 1.2)*(y - 2)"
range = [-0.5, 2.6]
NAME = 1.25
[[unit]]
law = "a"
[[unit]]
law = "a"
NAME = 1.5
grip = 1
`
