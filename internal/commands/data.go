package commands

import (
	"fmt"

	"github.com/spf13/cobra"

	"snapscope/internal/files/setup"
	sheet "snapscope/internal/files/table"
)

// dataFlag adds --data, whose file [app.readData] reads.
func dataFlag(cmd *cobra.Command, path *string) {
	pathFlag(cmd, path, "data", "", "FILE", "draw the measured snap points of a table, as fit reads it, over the curves")
}

// readData reads a table of measured snap points for the setup, less the columns of free parameters,
// and announces its notices. Without a path there are no data. Unless a flag names the criterion, it
// becomes one by which the table measures.
func (a *app) readData(path string, free ...*setup.Parameter) (*sheet.Data, error) {
	if path == "" {
		return nil, nil
	}
	t, err := sheet.Load(path)
	if err != nil {
		return nil, err
	}
	data, err := t.For(a.setup, free...)
	if err != nil {
		return nil, err
	}
	if data.Rows[0].Timed && len(free) == 0 {
		return nil, fmt.Errorf("%s holds times, which only fit reads; --data draws snap points such as zero1", path)
	}
	a.announce(data.Notices)
	if a.flags.Criterion == "" {
		a.setup.Criterion = data.Criterion(a.setup.Criterion)
	}
	return &data, nil
}
