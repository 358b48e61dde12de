// Package specimen reads a specimen's force against its deformation, as a testing machine exports it.
package specimen

import (
	"errors"
	"fmt"
	"slices"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/textfile"
	"snapscope/internal/numeric/spline"
	"snapscope/truss/forcelaw"
)

// Record is the first loading stroke of a test, in few enough points to be kept in a setup file.
type Record struct {
	Y, Force []float64 // the means of neighbouring rows, with y rising
	Rows     int       // that were used
	Scatter  float64   // the rms by which the rows' forces differ from their means, short of any hard stop
	Columns  string    // says which were read
	SI       bool      // the numbers are in m and N, and not bare

	Return   Return // empty if the record has no way back
	SnapBack error  // says where the travel turns back on itself, if it does
}

// Return is the stroke that follows the loading one, over the travel that both cover.
type Return struct {
	Y, Force   []float64 // as in a [Record]
	Hysteresis float64   // ∫(loading force − return force)·dy
}

// Options settle what a file leaves in doubt.
type Options struct {
	Columns *[2]string  // the names or numbers of the columns of y and force
	Units   *[2]string  // of y and force, for a file that states none; see [CheckUnits]
	Crop    *[2]float64 // the travel that is kept, as the record counts it
	Sheet   string      // the name of a workbook's sheet, or none
	// KeepBare leaves a column's numbers bare if they were so to setups of format 3, which are written in them.
	KeepBare bool
}

// Load reads a text file or a workbook. The notices say what was left out, and what was assumed.
func Load(path string, o Options) (Record, []textfile.Notice, error) {
	sheets, err := sheet.Open(path)
	if err != nil {
		return Record{}, nil, err
	}
	r, err := firstRecording(sheets, o)
	if errors.Is(err, sheet.ErrNoHeader) {
		return Record{}, nil, fmt.Errorf("%s: %w", path, o.lack())
	}
	if err != nil {
		return Record{}, nil, err
	}
	record, err := r.record()
	if err != nil {
		return Record{}, nil, r.sheet.Named(err)
	}
	notices := r.sheet.Notices
	for _, text := range slices.Concat(r.ledger.Remarks(), r.remarks) {
		notices = append(notices, textfile.Notice{Path: r.sheet.Place, Text: text})
	}
	return record, notices, nil
}

// recording is the block of a sheet that holds the test.
type recording struct {
	Options
	sheet   sheet.Sheet
	block   *sheet.Block
	ledger  sheet.Ledger
	unsaved error // see [sheet.Content]

	read      string // which columns
	units     [2]unit
	turnsBack error // see [Record.SnapBack]
	remarks   []string
}

func (r *recording) remark(format string, args ...any) {
	r.remarks = append(r.remarks, fmt.Sprintf(format, args...))
}

// firstRecording returns the first recording of a file. A short table of results, such as one row
// of largest force and travel for each specimen, is taken only if no longer one follows.
func firstRecording(sheets []sheet.Sheet, o Options) (best *recording, err error) {
	const long = 50 // rows: more than a series has specimens
	named := func(s sheet.Sheet) bool { return o.Sheet == "" || sameName(s.Name, o.Sheet) }
	if !slices.ContainsFunc(sheets, named) {
		return nil, o.noSheet(sheets)
	}
	lack := sheet.ErrNoHeader
	for _, layout := range o.layouts() {
		for i, s := range sheets {
			if !named(s) || best != nil && len(best.block.Rows) >= long {
				continue
			}
			content, err := s.Read(layout)
			if err != nil && !errors.Is(err, sheet.ErrNoHeader) {
				return nil, s.Named(err)
			}
			if content.Unsaved != nil && errors.Is(lack, sheet.ErrNoHeader) {
				lack = s.Named(content.Unsaved)
			}
			if r := longestBlock(content); r != nil && (best == nil || len(r.block.Rows) > len(best.block.Rows)) {
				best = r
				best.Options = o
				best.sheet = s
				if others := sheet.OtherSheets(sheets, i); others != "" && o.Sheet == "" {
					best.remark("%s; to read another, name it as the sheet", others)
				}
			}
		}
	}
	if best == nil {
		return nil, lack
	}
	return best, nil
}

func longestBlock(content sheet.Content) *recording {
	if len(content.Blocks) == 0 {
		return nil
	}
	r := &recording{ledger: content.Ledger, unsaved: content.Unsaved}
	r.block = slices.MaxFunc(content.Blocks, func(a, b *sheet.Block) int { return len(a.Rows) - len(b.Rows) })
	var others []int
	for _, b := range content.Blocks {
		if b != r.block {
			others = append(others, b.Rows...)
		}
	}
	slices.Sort(others)
	r.leaveOut("as part of another table", others)
	return r
}

func (r *recording) leaveOut(reason string, rows []int) {
	remark := "left out, " + reason
	for _, row := range rows {
		r.ledger.Add(remark, row)
	}
}

func (r *recording) record() (Record, error) {
	all, err := r.readings()
	if err != nil {
		return Record{}, err
	}
	if len(all.X) < forcelaw.MinPoints && r.unsaved != nil {
		return Record{}, r.unsaved
	}
	stroke, rest, err := r.strokes(all)
	if err != nil {
		return Record{}, err
	}
	means := stroke.Means()
	record := Record{
		Y: means.X, Force: means.Y, Rows: len(stroke.X), Columns: r.read, SI: r.units != [2]unit{bare, bare},
		SnapBack: r.turnsBack,
	}
	smoother := spline.NewSmoother(means)
	if stop, found := smoother.Stop(); found {
		r.remark("the steep rise from %s was taken as a hard stop, which counts in neither smoothing nor rms",
			r.units[travel].show(stop))
	}
	if record.Rows > len(means.X) {
		record.Scatter = rounded(smoother.ShortOfStop(stroke.Points).RMS(smoother.Smooth(0)))
	}
	r.noticeLostContact(means)
	if r.turnsBack != nil {
		r.remark("%v", r.turnsBack)
	} else {
		record.Return = r.wayBack(rest, means)
	}
	if r.unsaved != nil {
		r.remark("%v", r.unsaved)
	}
	for i := range record.Y {
		record.Y[i] = rounded(record.Y[i])
		record.Force[i] = rounded(record.Force[i])
	}
	return record, nil
}

// rounded keeps more digits than any machine measures, and few enough to be read in a setup file.
func rounded(value float64) float64 {
	return numeral.Round(value, 11) + 0 // never −0
}
