package setupfile

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/specimen"
)

// pairReader reads a key that takes two values, in a list or in one text as its flag does.
func pairReader[T any](parse func(...string) (*[2]T, error), to **[2]T) func(entry) error {
	return func(e entry) (err error) {
		texts := e.list
		if e.scalar != nil {
			texts = []string{*e.scalar}
		}
		if *to, err = parse(texts...); err != nil {
			return e.errorf("%s: %w", e.key, err)
		}
		return nil
	}
}

// pairOf returns two texts, or the halves of one at the first of some separators that it holds.
func pairOf(texts []string, separators ...string) (pair [2]string, found bool) {
	for _, separator := range separators {
		if len(texts) == 1 {
			texts = strings.Split(texts[0], separator)
		}
	}
	if len(texts) != len(pair) {
		return pair, false
	}
	return [2]string{strings.TrimSpace(texts[0]), strings.TrimSpace(texts[1])}, true
}

// ParseColumns reads the names of two columns. In one text, a semicolon parts them if they hold commas.
func ParseColumns(texts ...string) (*[2]string, error) {
	names, found := pairOf(texts, ";", ",")
	if !found || len(texts) == 1 && (names[0] == "" || names[1] == "") {
		return nil, errors.New("name the columns of y and the force, as in travel,load or 3,4")
	}
	return &names, nil
}

// ParseUnits reads the units of a curve's travel and force.
func ParseUnits(texts ...string) (*[2]string, error) {
	units, found := pairOf(texts, ";", ",", " ")
	if !found {
		return nil, errors.New("name the units of y and the force, as in mm,gf")
	}
	return &units, specimen.CheckUnits(units)
}

// parseCrop reads the ends of the travel that a curve keeps. One that is empty sets no limit.
func parseCrop(length setup.Parser, texts ...string) (*[2]float64, error) {
	errForm := errors.New("give two rising lengths, as in --crop 0:0.003 or crop = [0, 0.003]")
	if len(texts) == 1 {
		texts = []string{strings.Trim(texts[0], "[]() ")}
	}
	typed, found := pairOf(texts, ":", ";", ", ", ",")
	if !found {
		return nil, errForm
	}
	ends := [2]float64{math.Inf(-1), math.Inf(1)}
	for i, text := range typed {
		if text == "" {
			continue
		}
		end, err := length(text)
		if err != nil {
			return nil, errForm
		}
		ends[i] = end
	}
	if ends[0] >= ends[1] {
		return nil, errForm
	}
	return &ends, nil
}

// windowsSeparators turns backslashes into slashes, also those that double quotes made part of an
// escape, as in "data\run1.csv".
var windowsSeparators = strings.NewReplacer(
	`\`, "/", "\b", "/b", "\x1b", "/e", "\f", "/f", "\n", "/n", "\r", "/r", "\t", "/t",
)

// locate returns the path of a file that the setup names. It is sought beside the setup's path as that
// was given, and then beside the place to which any symbolic links in it lead.
func (r *reading) locate(name string) string {
	folders := []string{filepath.Dir(r.path)}
	if absolute, err := filepath.Abs(r.path); err == nil {
		folders = append(folders, filepath.Dir(absolute))
		if target, err := filepath.EvalSymlinks(absolute); err == nil {
			folders = append(folders, filepath.Dir(target))
		}
	}
	within := func(folder, name string) string {
		if name = filepath.FromSlash(name); filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(folder, name)
	}
	portable := windowsSeparators.Replace(name)
	for _, folder := range folders {
		for _, path := range []string{within(folder, name), within(folder, portable)} {
			if _, err := os.Stat(path); err == nil {
				return path
			}
		}
	}
	return within(folders[0], portable)
}
