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

func (m *Model) openExport() {
	if m.refuseFiles() {
		return
	}
	m.dialog = &dialog{title: "Export what is on screen"}
	for _, e := range exportFormats {
		m.dialog.items = append(m.dialog.items, item{label: strings.ToUpper(string(e.Format[1:])), detail: e.use, do: func() {
			m.files.export = e.Format
			m.notice = "Exporting when the plots are complete…"
		}})
	}
}

// finishExport writes the figure that was asked for, now that it is complete.
func (m *Model) finishExport() {
	format := m.files.export
	m.files.export = ""
	if format == "" {
		return
	}
	if m.feed.failure() != nil {
		m.notice = "Nothing was exported: these parameters have no answer."
		return
	}
	names := m.state.visible(m.window)
	name := string(m.state.view)
	if len(names) == 1 {
		name = string(names[0])
	}
	f := m.state.plots.figure(m.scene(), names)
	f.Title = m.state.place.step().Title
	content := func(w io.Writer) error { return f.Export(w, format) }
	if format == chart.GIF {
		if figure.Filmable(m.state.setup, names...) != nil {
			m.notice = "Nothing was exported: a film needs a plot that plays, as those of the Motion view do."
			return
		}
		film := m.film(names, f.Title)
		ctx := m.ctx
		engine := m.options.Engine
		content = func(w io.Writer) error { return film.Write(ctx, engine, w) }
		m.notice = "Drawing the film, which takes a few seconds…"
	}
	m.write("Exported", func() (string, error) {
		path, err := createNumbered("snapscope-"+name+string(format), usualMode, content)
		if undrawn := f.Undrawn(format); undrawn != "" {
			path += ". " + undrawn
		}
		return path, err
	})
}

func (m *Model) film(names []figure.Name, title string) figure.Film {
	film := figure.Film{Scene: *m.scene(), Names: names, Title: title}
	for _, name := range names {
		film.Zoom = append(film.Zoom, m.state.plots.magnification(name))
	}
	return film
}
