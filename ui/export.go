package ui

import (
	"io"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
)

var exportFormats = []struct {
	chart.Format
	use string
}{
	{chart.SVG, "for slides, at any size"},
	{chart.PNG, "1920×1080"},
	{chart.PDF, "for LaTeX"},
	{chart.GIF, "a looping film"},
	{chart.CSV, "the plotted numbers"},
}

func (f *files) openExport() {
	if f.refuseFiles() {
		return
	}
	formats := &menu{title: "Export what is on screen"}
	for _, e := range exportFormats {
		formats.add(strings.ToUpper(string(e.Format[1:])), e.use, func() {
			f.export = e.Format
			f.notice = "Exporting when the plots are complete…"
		})
	}
	f.overlay = formats
}

// finishExport writes the figure that was asked for, now that it is complete.
func (f *files) finishExport(window Window) {
	format := f.export
	f.export = ""
	if format == "" {
		return
	}
	if f.feed.failure() != nil {
		f.notice = "Nothing was exported: these parameters have no answer."
		return
	}
	names := f.state.visible(window)
	name := string(f.state.view)
	if len(names) == 1 {
		name = string(names[0])
	}
	shown := f.state.plots.figure(f.scene(), names)
	shown.Title = f.state.place.step().Title
	content := func(w io.Writer) error { return shown.Export(w, format) }
	if format == chart.GIF {
		if figure.Filmable(f.state.setup, names...) != nil {
			f.notice = "Nothing was exported: a film needs a plot that plays, as those of the Motion view do."
			return
		}
		film := f.film(names, shown.Title)
		ctx := f.ctx
		engine := f.engine
		content = func(w io.Writer) error { return film.Write(ctx, engine, w) }
		f.notice = "Drawing the film, which takes a few seconds…"
	}
	f.write("Exported", func() (string, error) {
		path, err := createNumbered("snapscope-"+name+string(format), usualMode, content)
		if undrawn := shown.Undrawn(format); undrawn != "" {
			path += ". " + undrawn
		}
		return path, err
	})
}

func (f *files) film(names []figure.Name, title string) figure.Film {
	film := figure.Film{Scene: *f.scene(), Names: names, Title: title}
	for _, name := range names {
		film.Zoom = append(film.Zoom, f.state.plots.magnification(name))
	}
	return film
}
