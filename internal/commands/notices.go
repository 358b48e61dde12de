package commands

import (
	"io"

	"github.com/spf13/cobra"

	"snapscope/internal/notices"
)

func (a *app) noticesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "notices",
		Aliases: []string{"licenses", "licences"},
		Short:   "The licences of the libraries and fonts in this program",
		Example: "  snapscope notices > NOTICES.txt",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			_, err := io.WriteString(a.Stdout, notices.Text())
			return failed(err)
		},
	}
}
